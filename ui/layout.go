//go:build !nogui

package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// Fyne's layouts ask for a minimum size without giving a width, so wrapped text would push the window
// off the screen. These give the width first, and never ask the window to grow.

// A wrapper's height depends on its width.
type wrapper interface {
	heightFor(width float32) float32
}

func heightFor(o fyne.CanvasObject, width float32) float32 {
	if w, ok := o.(wrapper); ok {
		return w.heightFor(width)
	}
	if c, ok := o.(*fyne.Container); ok {
		if column, ok := c.Layout.(columnLayout); ok {
			return column.height(c.Objects, width)
		}
	}
	return o.MinSize().Height
}

func place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	if c, ok := o.(*fyne.Container); ok && c.Size() == fyne.NewSize(width, height) {
		c.Layout.Layout(c.Objects, c.Size()) // its children may have changed, though its size has not
		return
	}
	o.Resize(fyne.NewSize(width, height))
}

type columnLayout struct {
	gap  float32
	grow fyne.CanvasObject // takes the height that is left; may be nil
	most float32           // the greatest height of any other, if not 0
}

// column stacks objects, of which grow takes the height that is left.
func column(grow fyne.CanvasObject, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(columnLayout{gap: gap, grow: grow}, objects...)
}

func (c columnLayout) heightOf(o fyne.CanvasObject, width float32) float32 {
	if c.most > 0 {
		return min(c.most, heightFor(o, width))
	}
	return heightFor(o, width)
}

func (c columnLayout) height(objects []fyne.CanvasObject, width float32) (total float32) {
	for _, o := range objects {
		switch {
		case !o.Visible():
		case o == c.grow:
			total += c.gap
		default:
			total += c.heightOf(o, width) + c.gap
		}
	}
	return max(0, total-c.gap)
}

func (c columnLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	y := float32(0)
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		var height float32
		if o == c.grow {
			height = max(0, size.Height-c.height(objects, size.Width))
		} else {
			height = c.heightOf(o, size.Width)
		}
		place(o, 0, y, size.Width, height)
		y += height + c.gap
	}
}

func (columnLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// A rowLayout has a width for each object. Those of width 0 take their own, and the one of width
// rest takes what is left.
type rowLayout struct {
	gap    float32
	widths []float32
}

const rest = -1

func row(widths []float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(rowLayout{gap, widths}, objects...)
}

func (r rowLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	widths, left := make([]float32, len(objects)), size.Width+r.gap
	for i, o := range objects {
		if widths[i] = r.widths[i]; widths[i] == 0 {
			widths[i] = o.MinSize().Width
		}
		if o.Visible() {
			left -= max(0, widths[i]) + r.gap
		}
	}
	x := float32(0)
	for i, o := range objects {
		if widths[i] == rest {
			widths[i] = max(0, left)
		}
		if o.Visible() {
			place(o, x, 0, widths[i], size.Height)
			x += widths[i] + r.gap
		}
	}
}

func (rowLayout) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	for _, o := range objects {
		size.Height = max(size.Height, o.MinSize().Height)
	}
	return size
}

// A marginLayout keeps its object off the edges, and in the middle if it would be wider than widest.
type marginLayout struct{ x, y, widest float32 }

func (m marginLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	width := max(0, size.Width-2*m.x)
	if m.widest > 0 {
		width = min(width, m.widest)
	}
	place(objects[0], float32(int(size.Width-width)/2), m.y, width, max(0, size.Height-2*m.y))
}

func (marginLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func narrow(o fyne.CanvasObject) *fyne.Container {
	return container.New(marginLayout{y: margin / 2, widest: 620}, o)
}

// panel puts an object on the darker background, with room around it.
func (w *window) panel(o fyne.CanvasObject) *fyne.Container {
	return container.NewStack(canvas.NewRectangle(w.look.ink(inkPanel)), container.New(marginLayout{x: 12, y: 14}, o))
}

// space is nothing to look at, and at least so high.
func space(height float32) fyne.CanvasObject {
	nothing := canvas.NewRectangle(color.Transparent)
	nothing.SetMinSize(fyne.NewSize(0, height))
	return nothing
}
