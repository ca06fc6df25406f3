//go:build !nogui

package ui

import (
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// A button shows the key that presses it. Unlike Fyne's, it hands keys that are not its own on to the
// window, so that they work wherever the focus is.
type button struct {
	widget.DisableableWidget
	w      *window
	label  string
	key    key
	kind   buttonKind
	action func()
	// deliberate means that Enter and Space never press it, even if it has the focus.
	deliberate       bool
	focused, hovered bool
}

type buttonKind uint8

const (
	plainButton   buttonKind = iota
	primaryButton            // the one obvious next step
	dangerButton
	menuButton
	currentButton // the menu's button for the page that is showing
)

func (w *window) button(label string, k key, action func()) *button {
	b := &button{w: w, label: label, key: k, action: action}
	b.ExtendBaseWidget(b)
	return b
}

func (b *button) as(kind buttonKind) *button {
	b.kind = kind
	return b
}

func (b *button) setLabel(label string) {
	b.label = label
	b.Refresh()
}

func (b *button) enable(on bool) {
	if on {
		b.Enable()
	} else {
		b.Disable()
	}
}

// A click that comes this soon after a new page was meant for the old one. Sign stands where Open did,
// so a double click would otherwise approve what nobody has read.
const strayClick = 600 * time.Millisecond

func (b *button) Tapped(*fyne.PointEvent) {
	if b.kind == menuButton || b.w.now().Sub(b.w.shownAt) >= strayClick {
		b.push()
	}
}

func (b *button) push() {
	if b.w.touch(); !b.Disabled() && !b.w.busy() {
		b.action()
	}
}

func (b *button) TypedKey(e *fyne.KeyEvent) {
	pressed := plainKey(e.Name)
	if (pressed == enterKey || pressed == spaceKey) && !b.deliberate && !b.w.deaf() {
		b.push()
	} else {
		b.w.press(pressed)
	}
}

func (b *button) TypedRune(r rune)               { b.w.typed(r) }
func (b *button) FocusGained()                   { b.focused = true; b.Refresh() }
func (b *button) FocusLost()                     { b.focused = false; b.Refresh() }
func (b *button) MouseIn(*desktop.MouseEvent)    { b.hovered = true; b.Refresh() }
func (b *button) MouseOut()                      { b.hovered = false; b.Refresh() }
func (b *button) MouseMoved(*desktop.MouseEvent) {}

func (b *button) CreateRenderer() fyne.WidgetRenderer {
	r := &buttonRenderer{
		b:     b,
		ring:  &canvas.Rectangle{CornerRadius: cornerRadius + 3, StrokeWidth: 2},
		shape: &canvas.Rectangle{CornerRadius: cornerRadius, StrokeWidth: 1},
		label: &canvas.Text{TextSize: 14},
		hint:  &canvas.Text{TextSize: 11},
	}
	r.Refresh()
	return r
}

type buttonRenderer struct {
	b           *button
	ring, shape *canvas.Rectangle
	label, hint *canvas.Text
}

func (r *buttonRenderer) MinSize() fyne.Size {
	const height = 38
	width := r.label.MinSize().Width + 2*inset
	if r.hint.Text != "" {
		width += r.hint.MinSize().Width + gap
	}
	return fyne.NewSize(float32(int(width)+1), height)
}

func (r *buttonRenderer) Layout(size fyne.Size) {
	place(r.ring, -3, -3, size.Width+6, size.Height+6)
	place(r.shape, 0, 0, size.Width, size.Height)
	place(r.label, inset, 0, r.label.MinSize().Width, size.Height)
	hint := r.hint.MinSize().Width
	place(r.hint, size.Width-inset-hint, 1, hint, size.Height)
}

func (r *buttonRenderer) Refresh() {
	b, look := r.b, r.b.w.look
	face, edge, text, hint := inkPaper, inkRule, inkText, inkMuted
	switch {
	case b.Disabled():
		face, edge, text = inkPanel, inkPanel, inkMuted
	case b.kind == primaryButton:
		face, edge, text, hint = inkAccent, inkAccent, inkPaper, inkAccentWash
	case b.kind == dangerButton:
		edge, text, hint = inkDanger, inkDanger, inkDanger
	case b.kind == menuButton:
		face, edge = inkPanel, inkPanel
	case b.kind == currentButton:
		face, edge, text = inkAccentWash, inkAccentWash, inkAccent
	}
	if b.hovered && !b.Disabled() {
		edge = inkMuted
	}
	r.shape.FillColor, r.shape.StrokeColor, r.ring.StrokeColor = look.ink(face), look.ink(edge), color.Transparent
	if b.focused {
		r.ring.StrokeColor = look.ink(inkAccent)
	}
	r.label.Text, r.label.Color, r.label.TextStyle.Bold = b.label, look.ink(text), b.kind != menuButton
	r.hint.Text, r.hint.Color = b.key.String(), look.ink(hint)
	r.Layout(b.Size())
	for _, o := range r.Objects() {
		o.Refresh()
	}
}

func (r *buttonRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.ring, r.shape, r.label, r.hint}
}

func (*buttonRenderer) Destroy() {}
