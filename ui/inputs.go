//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// An entry is Fyne's, but leaves the window its keys.
type entry struct {
	widget.Entry
	w *window
}

func (w *window) entry(placeholder string) *entry {
	e := &entry{w: w}
	e.PlaceHolder, e.Wrapping, e.Scroll = placeholder, fyne.TextWrapOff, fyne.ScrollHorizontalOnly
	e.ExtendBaseWidget(e)
	return e
}

func (w *window) secretEntry(placeholder string) *entry {
	e := w.entry(placeholder)
	e.Password = true
	return e
}

// take empties the entry and its undo history, and returns what it held.
func (e *entry) take() string {
	text := e.Text
	e.SetText("")
	return text
}

func (*entry) AcceptsTab() bool { return false }

func (e *entry) TypedRune(r rune) {
	if e.w.heeds() {
		e.Entry.TypedRune(r)
	}
}

func (e *entry) TypedKey(event *fyne.KeyEvent) {
	switch pressed := plainKey(event.Name); {
	case pressed == escapeKey, !e.MultiLine && scrolls(pressed.name), pressed == enterKey && !e.MultiLine && e.OnSubmitted == nil:
		e.w.press(pressed)
	case !e.w.heeds():
	case pressed.name == fyne.KeyHome || pressed.name == fyne.KeyEnd:
		e.Entry.TypedKey(event)
		e.w.press(pressed)
	default:
		e.Entry.TypedKey(event)
	}
}

func (e *entry) TypedShortcut(s fyne.Shortcut) {
	if custom, ok := s.(*desktop.CustomShortcut); ok && custom.Modifier == fyne.KeyModifierControl {
		e.w.press(ctrl(custom.KeyName))
	}
	e.Entry.TypedShortcut(s)
}

func scrolls(name fyne.KeyName) bool {
	return name == fyne.KeyUp || name == fyne.KeyDown || name == fyne.KeyPageUp || name == fyne.KeyPageDown
}

// A picker is Fyne's drop-down list, but leaves the window its keys. Left and Right step through it.
type picker struct {
	widget.Select
	w *window
}

func (w *window) picker(options ...string) *picker {
	p := &picker{w: w}
	p.ExtendBaseWidget(p)
	p.offer(options, 0)
	return p
}

// offer replaces the options, without calling OnChanged.
func (p *picker) offer(options []string, selected int) {
	p.Options, p.Selected = nil, ""
	for i, option := range options {
		if p.Options = append(p.Options, regular.legible(option)); i == selected {
			p.Selected = p.Options[i]
		}
	}
	p.Refresh()
}

func (p *picker) TypedRune(r rune) { p.w.typed(r) }

func (p *picker) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyLeft, fyne.KeyRight, fyne.KeySpace, fyne.KeyUp, fyne.KeyDown:
		if p.w.heeds() {
			p.Select.TypedKey(e)
		}
	default:
		p.w.press(plainKey(e.Name))
	}
}
