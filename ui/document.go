//go:build !nogui

package ui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
)

// A document shows blocks a page at a time, and knows which lines it has shown.
type document struct {
	widget.BaseWidget
	w      *window
	raster *canvas.Raster
	pixels *image.RGBA
	paper  ink

	marked  func(block int) bool // whether a block is ticked or selected
	tapped  func(block int)
	painted func()

	blocks  []block
	lines   []line
	width   float32 // for which lines were asked
	edition int     // counts those requests, so that a late answer is dropped
	pending bool    // lines are on their way
	seen    []bool  // for each line
	unseen  int

	top      int // the first line in view
	paging   bool
	dragging bool
}

const scrollBarWidth = 14

func (w *window) document(blocks ...block) *document {
	d := &document{w: w, blocks: blocks, paper: inkPaper, pending: true}
	d.raster = canvas.NewRaster(d.paint)
	d.ExtendBaseWidget(d)
	return d
}

func (d *document) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(d.raster) }

func (d *document) set(blocks ...block) {
	d.blocks, d.lines, d.seen, d.top = blocks, nil, nil, 0
	d.reflow(d.width)
}

func (d *document) Resize(size fyne.Size) {
	d.BaseWidget.Resize(size)
	if size.Width != d.width {
		d.reflow(size.Width)
	}
	d.scrollTo(d.top)
}

// heightFor is the height at which all of a short document shows.
func (d *document) heightFor(width float32) (height float32) {
	if width != d.width {
		d.reflow(width)
	}
	for _, l := range d.lines {
		height += l.height
	}
	return height
}

func (d *document) reflow(width float32) {
	const quick = 32 << 10 // bytes that are set within a frame
	d.width, d.pending = width, true
	d.edition++
	if width <= 0 {
		return
	}
	blocks, edition, size := d.blocks, d.edition, 0
	for i := 0; i < len(blocks) && size <= quick; i++ {
		size += len(blocks[i].label)
		for _, s := range blocks[i].spans {
			size += len(s.text)
		}
	}
	if size <= quick {
		d.adopt(typeset(blocks, width-scrollBarWidth))
		return
	}
	// Dragging the window's edge asks for many widths, and only the last is worth setting.
	d.w.after(0, func() {
		if edition != d.edition {
			return
		}
		var lines []line
		d.w.background(func() { lines = typeset(blocks, width-scrollBarWidth) }, func() {
			if edition == d.edition {
				d.adopt(lines)
			}
		})
	})
}

// adopt takes lines for a new width. A block stays seen only if all of it was.
func (d *document) adopt(lines []line) {
	missed, topBlock := make([]bool, len(d.blocks)), 0
	for i, l := range d.lines {
		missed[l.block] = missed[l.block] || !d.seen[i]
		if i == d.top {
			topBlock = l.block
		}
	}
	d.seen, d.unseen = make([]bool, len(lines)), 0
	for i, l := range lines {
		if d.seen[i] = d.lines != nil && !missed[l.block]; !d.seen[i] {
			d.unseen++
		}
	}
	d.lines, d.pending = lines, false
	d.top, _ = d.linesOf(topBlock)
	d.scrollTo(d.top)
}

// read reports whether every line has been on screen.
func (d *document) read() bool { return !d.pending && d.unseen == 0 }

// paint is called by Fyne as it draws a frame, so it alone may count lines as seen.
func (d *document) paint(width, height int) image.Image {
	if area := image.Rect(0, 0, width, height); d.pixels == nil || d.pixels.Rect != area {
		d.pixels = image.NewRGBA(area)
	}
	size := d.Size()
	b := brush{d.pixels, float32(width) / size.Width, d.w.look, d.w.glyphs}
	fill(d.pixels, d.pixels.Rect, b.look.ink(d.paper))
	if d.pending {
		return d.pixels
	}
	bottom, last, right := d.bottom(), d.lastTop(), size.Width
	if last > 0 {
		right -= scrollBarWidth
	}
	for i, y := d.top, float32(0); i <= bottom && i < len(d.lines); i++ {
		l := d.lines[i]
		b.line(l, d.blocks[l.block], y, right, d.marked != nil && d.marked(l.block))
		y += l.height
		if i < bottom && !d.seen[i] && !d.dragging {
			d.seen[i] = true
			d.unseen--
		}
	}
	if last > 0 {
		thumb := max(30, size.Height*float32(len(d.lines)-last)/float32(len(d.lines)))
		b.fill(size.Width-6, 0, 6, size.Height, inkPanel)
		b.fill(size.Width-6, (size.Height-thumb)*float32(d.top)/float32(last), 6, thumb, inkMuted)
	}
	d.w.post(d.afterPaint)
	return d.pixels
}

func (d *document) afterPaint() {
	if d.paging {
		d.readOn()
	}
	if d.painted != nil {
		d.painted()
	}
}

// readOn turns to the first line that has not been seen, and goes on from there after each frame.
func (d *document) readOn() {
	if d.paging = !d.read(); d.paging {
		d.scrollTo(slices.Index(d.seen, false))
	} else if d.top != d.lastTop() {
		d.scrollTo(d.lastTop())
	}
}
