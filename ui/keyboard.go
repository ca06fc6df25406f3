//go:build !nogui

package ui

import (
	"cmp"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

type key struct {
	name fyne.KeyName
	ctrl bool
}

var (
	noKey      = key{}
	enterKey   = key{name: fyne.KeyReturn}
	spaceKey   = key{name: fyne.KeySpace}
	escapeKey  = key{name: fyne.KeyEscape}
	approveKey = key{name: fyne.KeyReturn, ctrl: true}
)

// plainKey makes the two Enter keys one.
func plainKey(name fyne.KeyName) key {
	if name == fyne.KeyEnter {
		return enterKey
	}
	return key{name: name}
}

func ctrl(name fyne.KeyName) key { return key{plainKey(name).name, true} }

func (k key) String() string {
	name := cmp.Or(map[fyne.KeyName]string{fyne.KeyReturn: "Enter", fyne.KeyEscape: "Esc"}[k.name], string(k.name))
	if k.ctrl {
		return "Ctrl+" + name
	}
	return name
}

// listen has the window take keys while no widget has the focus. The widgets pass them on otherwise.
func (w *window) listen() {
	c := w.Canvas()
	c.SetOnTypedKey(func(e *fyne.KeyEvent) { w.press(plainKey(e.Name)) })
	c.SetOnTypedRune(w.typed)
	names := []fyne.KeyName{fyne.KeyReturn, fyne.KeyEnter}
	for _, char := range "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ" {
		names = append(names, fyne.KeyName(char))
	}
	for _, name := range names {
		c.AddShortcut(&desktop.CustomShortcut{KeyName: name, Modifier: fyne.KeyModifierControl}, func(fyne.Shortcut) { w.press(ctrl(name)) })
	}
}

func (w *window) press(k key) {
	if k == enterKey && w.page.typed != nil && w.deaf() {
		w.typed('\n')
	}
	if !w.heeds() || w.page.press != nil && w.page.press(k) {
		return
	}
	buttons := buttonsIn(w.root)
	if i := slices.IndexFunc(buttons, func(b *button) bool { return b.key == k }); i >= 0 && k != noKey {
		buttons[i].push()
	} else if w.page.scroll != nil && !k.ctrl {
		w.page.scroll(k.name)
	}
}

func buttonsIn(o fyne.CanvasObject) (buttons []*button) {
	switch o := o.(type) {
	case *button:
		buttons = append(buttons, o)
	case *fyne.Container:
		for _, child := range o.Objects {
			if child.Visible() {
				buttons = append(buttons, buttonsIn(child)...)
			}
		}
	}
	return buttons
}

// typed takes text that no entry wanted. People do not type where there is no entry; hand scanners do.
func (w *window) typed(r rune) {
	if r == ' ' && !w.deaf() {
		return
	}
	w.hush()
	if w.page.typed != nil {
		w.page.typed(r)
	}
}

// A hand scanner is a keyboard on which a hostile code can press any key, but it cannot pause within a
// code. So after hush, keys do nothing until there has been none for this long.
const quietTime = 800 * time.Millisecond

func (w *window) hush()      { w.deafUntil = w.now().Add(quietTime) }
func (w *window) deaf() bool { return w.now().Before(w.deafUntil) }

// heeds notes that a key was pressed, and reports whether to act on it.
func (w *window) heeds() bool {
	if w.touch(); w.deaf() {
		w.hush()
		return false
	}
	return !w.busy()
}

// touch notes that someone is at the computer.
func (w *window) touch() { w.lastTouch = w.now() }
