//go:build !nogui

package ui

import (
	"sort"

	"fyne.io/fyne/v2"
)

// bottom returns the first line that is not wholly in view.
func (d *document) bottom() int {
	i, room := d.top, d.Size().Height
	for ; i < len(d.lines) && d.lines[i].height <= room; i++ {
		room -= d.lines[i].height
	}
	return i
}

// topFor returns the top of the page that ends just before a line.
func (d *document) topFor(bottom int) int {
	i, room := bottom, d.Size().Height
	for ; i > 0 && d.lines[i-1].height <= room; i-- {
		room -= d.lines[i-1].height
	}
	return i
}

func (d *document) lastTop() int { return d.topFor(len(d.lines)) }

// linesOf returns the range of a block's lines.
func (d *document) linesOf(block int) (start, end int) {
	from := func(block int) int {
		return sort.Search(len(d.lines), func(i int) bool { return d.lines[i].block >= block })
	}
	return from(block), from(block + 1)
}

func (d *document) scrollTo(top int) {
	d.top = max(0, min(top, d.lastTop()))
	d.raster.Refresh()
}

// reveal scrolls as little as it takes to show some blocks, or the start of them if they are too long.
func (d *document) reveal(first, last int) {
	start, _ := d.linesOf(first)
	_, end := d.linesOf(last)
	d.scrollTo(min(start, max(d.top, d.topFor(end))))
}

// press scrolls for a key, and reports whether it was one for that.
func (d *document) press(name fyne.KeyName) bool {
	top := d.top
	switch name {
	case fyne.KeyEnd:
		d.readOn()
		return true
	case fyne.KeyHome:
		top = 0
	case fyne.KeyUp:
		top--
	case fyne.KeyDown:
		top++
	case fyne.KeyPageUp:
		top = d.topFor(top)
	case fyne.KeyPageDown:
		top = d.bottom()
	default:
		return false
	}
	d.paging = false
	d.scrollTo(top)
	return true
}

func (d *document) Scrolled(e *fyne.ScrollEvent) {
	d.w.touch()
	lines := int(-e.Scrolled.DY / 10)
	switch {
	case e.Scrolled.DY < 0:
		lines = max(lines, 1)
	case e.Scrolled.DY > 0:
		lines = min(lines, -1)
	}
	d.paging = false
	d.scrollTo(d.top + lines)
}

// Dragged moves the scroll bar. What flies past meanwhile does not count as seen.
func (d *document) Dragged(e *fyne.DragEvent) {
	d.w.touch()
	if d.dragging = d.dragging || e.Position.X-e.Dragged.DX >= d.Size().Width-scrollBarWidth; d.dragging {
		d.paging = false
		d.scrollTo(int(float32(d.lastTop()+1) * e.Position.Y / d.Size().Height))
	}
}

func (d *document) DragEnd() {
	d.dragging = false
	d.raster.Refresh()
}

func (d *document) Tapped(e *fyne.PointEvent) {
	d.w.touch()
	if d.tapped == nil || d.w.busy() || e.Position.X >= d.Size().Width-scrollBarWidth {
		return
	}
	for i, y := d.top, e.Position.Y; i < len(d.lines); i++ {
		if y -= d.lines[i].height; y < 0 {
			d.tapped(d.lines[i].block)
			return
		}
	}
}
