// Package locate finds QR symbols in a grey picture and samples their modules.
// It knows a symbol's fixed patterns, and nothing of the data in it.
//
// The picture is never reduced to black and white, since at two pixels to a
// module most of what is known about a position lies in the greys. The steps:
//
//   - pyramid.go halves the picture repeatedly, which averages out noise and moiré.
//   - stripes.go and search.go look along lines for the cross-section of a finder pattern.
//   - finder.go fits a model of the pattern there, giving its place, size and skew.
//   - symbol.go groups finders into symbols and ranks their possible versions.
//   - pairs.go makes do with two finders when the third is missed or hidden.
//   - layout.go maps modules to pixels through the finder and alignment patterns.
//   - grid.go bends that map until it follows the edges between modules.
//   - levels.go evens out the light and undoes blur.
//
// The search for finders costs about the same in every picture of one size.
// The later steps run only where there are finders, and only until the caller
// has a reading that decodes.
package locate

import (
	"image"
	"iter"
)

// A Locator holds buffers that are reused from one picture to the next. The
// zero value is ready for use.
type Locator struct {
	pyramid pyramid
	stripes stripeScanner
	finders []finder
}

// Symbols yields what look like QR symbols in img, the likeliest first.
func (l *Locator) Symbols(img *image.Gray) iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		l.pyramid.build(img)
		l.findFinders()
		for _, group := range []func(pyramid, []finder) []Symbol{triples, pairs} {
			for _, s := range group(l.pyramid, l.finders) {
				if !yield(s) {
					return
				}
			}
		}
	}
}

// A Reading is one attempt at telling a symbol's modules apart. It may be
// mirrored about the diagonal through the corner finder.
type Reading struct {
	Side    int
	Dark    []bool         // by row; valid until the next Reading
	Corners [4]image.Point // relative to the picture's top left
}

// Readings yields attempts at the symbol's modules, the cheapest first.
func (s Symbol) Readings() iter.Seq[Reading] {
	const rounds = 3
	return func(yield func(Reading) bool) {
		for g := range s.grids() {
			if !yield(g.reading(g.levels())) {
				return
			}
			for range rounds {
				g.retime()
				g.retime()
				levels := g.levels()
				if !yield(g.reading(levels)) || !yield(g.reading(g.sharpen(levels))) {
					return
				}
			}
		}
	}
}
