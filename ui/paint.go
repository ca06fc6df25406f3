//go:build !nogui

package ui

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A brush paints on device pixels, from places in Fyne's units.
type brush struct {
	*image.RGBA
	scale  float32
	look   look
	glyphs glyphCache
}

func (b brush) pixel(v float32) int { return int(math.Round(float64(v * b.scale))) }

func (b brush) fill(x, y, width, height float32, i ink) {
	fill(b.RGBA, image.Rect(b.pixel(x), b.pixel(y), b.pixel(x+width), b.pixel(y+height)), b.look.ink(i))
}

func fill(dst *image.RGBA, area image.Rectangle, c color.Color) {
	draw.Draw(dst, area, image.NewUniform(c), image.Point{}, draw.Src)
}

// text paints each character to the right of the one before, whatever it is.
func (b brush) text(r run, baseline float32) {
	t, colour := r.style.face.load(), image.NewUniform(b.look.ink(r.style.ink))
	size, x, y := float32(r.style.size)*b.scale, r.x*b.scale, b.pixel(baseline)
	for _, char := range r.text {
		quarters := int(x*4 + 0.5)
		mask := b.glyphs.mask(glyph{r.style.face, size, char, quarters % 4})
		draw.DrawMask(b.RGBA, mask.Rect.Add(image.Pt(quarters/4, y)), colour, image.Point{}, mask, mask.Rect.Min, draw.Over)
		x += t.advance(char) * size
	}
}

// line paints a line of a block, with its top at y.
func (b brush) line(l line, of block, y, width float32, marked bool) {
	top, height, t := y, l.height, tones[of.tone]
	if l.first {
		top, height = y+l.space, l.height-l.space
	}
	if l.first && of.rule {
		b.fill(0, y+l.space/2, width, 1, inkRule)
	}
	switch {
	case of.item != 0 && marked:
		b.fill(0, top, width, height, inkAccentWash)
		b.fill(0, top, 3, height, inkAccent)
	case of.tone != plainTone:
		b.fill(0, top, width, height, t.wash)
		b.fill(0, top, 3, height, t.ink)
	}
	switch baseline := y + l.baseline; {
	case l.first && of.box:
		b.box(inset, baseline-15, t.ink, marked)
	case l.first:
		b.text(run{inset, t.sign, style{mono, 22, t.ink}}, baseline+1)
	}
	for _, r := range l.runs {
		b.text(r, y+l.baseline)
	}
}

func (b brush) box(x, y float32, i ink, ticked bool) {
	const side, edge = 19, 2
	b.fill(x, y, side, side, i)
	if ticked {
		b.text(run{x + 2, "✔", style{mono, 24, inkPaper}}, y+17)
	} else {
		b.fill(x+edge, y+edge, side-2*edge, side-2*edge, inkPaper)
	}
}

type glyph struct {
	face    face
	size    float32 // in pixels
	char    rune
	quarter int // of a pixel, to the right
}

// A glyphCache is bounded by the fonts, however much text passes through it.
type glyphCache map[glyph]*image.Alpha

func (c glyphCache) mask(g glyph) *image.Alpha {
	if c[g] != nil {
		return c[g]
	}
	sized, _ := opentype.NewFace(g.face.load().Font, &opentype.FaceOptions{Size: float64(g.size), DPI: 72}) // it never fails
	area, shape, from, _, ok := sized.Glyph(fixed.Point26_6{X: fixed.Int26_6(g.quarter * 16)}, g.char)
	if c[g] = image.NewAlpha(area); ok {
		draw.Draw(c[g], area, shape, from, draw.Src)
	}
	return c[g]
}
