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
//   - levels.go evens out the light, and deblur.go undoes blur.
//
// Every picture gets the same quick search for finders. A closer search and
// the later steps run only if it finds some, and only until the caller has a
// reading that decodes, so an empty frame is the cheapest kind.
package locate

import (
	"image"
	"iter"
	"slices"
)

// A Locator holds buffers that are reused from one picture to the next. The
// zero value is ready for use.
type Locator struct {
	pyramid pyramid
	stripes stripeScanner
	finders []finder
	offered []Symbol
}

// Symbols yields what look like QR symbols in img, the likeliest first.
func (l *Locator) Symbols(img *image.Gray) iter.Seq[Symbol] {
	const promising = 0.75 // match of a lone finder
	return func(yield func(Symbol) bool) {
		l.pyramid.build(img)
		l.finders, l.offered = l.finders[:0], l.offered[:0]
		l.search(l.pyramid, glance)
		if !l.offer(yield) || len(l.finders) == 0 || l.finders[0].match < promising {
			return
		}
		// Something is there, so a dearer search is worth its time.
		l.search(l.pyramid, stare)
		l.offer(yield)
	}
}

// offer yields the symbols that the finders make, unless they have had their
// turn, and reports whether yield wants more.
func (l *Locator) offer(yield func(Symbol) bool) bool {
	for _, group := range []func(pyramid, []finder) []Symbol{triples, pairs} {
		for _, s := range group(l.pyramid, l.finders) {
			if slices.Contains(l.offered, s) {
				continue
			}
			if l.offered = append(l.offered, s); !yield(s) {
				return false
			}
		}
	}
	return true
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
	return func(yield func(Reading) bool) {
		for g := range s.grids() {
			if !g.readings(yield) {
				return
			}
		}
	}
}

// readings reports whether yield wants more.
func (g *grid) readings(yield func(Reading) bool) bool {
	if !yield(g.reading(g.levels(4))) {
		return false
	}
	for _, attempt := range []struct {
		radius   int     // in modules, over which the light is taken to be even
		aperture float64 // how far from a module's centre it is sampled
	}{
		{radius: 8},                 // for blur and small modules
		{radius: 5, aperture: 0.25}, // for noise and moiré
		{radius: 2},                 // for glare and shadows
	} {
		g.retime()
		g.retime()
		g.sample(attempt.aperture)
		levels := g.levels(attempt.radius)
		if !yield(g.reading(levels)) || !yield(g.reading(deblur(levels, g.side))) {
			return false
		}
	}
	return true
}
