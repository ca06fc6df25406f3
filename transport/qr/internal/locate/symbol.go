package locate

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/makiuchi-d/gozxing/qrcode/decoder"
)

// A Symbol is three finder patterns that lie as a QR code's do.
type Symbol struct {
	img view
	// The corner finder, the one to its right and the one below it, with their
	// axes turned to the symbol's.
	finders [3]frame
	span    float64 // modules between the centres of two finders, roughly
	doubt   float64 // 0 for three perfect finders in a perfect square
}

// group returns the likeliest symbols that can be made from finders.
func group(p pyramid, finders []finder) []Symbol {
	const maxSymbols = 6
	var symbols []Symbol
	for _, corner := range finders {
		for _, right := range finders {
			for _, below := range finders {
				if s, ok := join(p, corner, right, below); ok {
					symbols = append(symbols, s)
				}
			}
		}
	}
	slices.SortStableFunc(symbols, func(a, b Symbol) int { return cmp.Compare(a.doubt, b.doubt) })
	return symbols[:min(len(symbols), maxSymbols)]
}

func join(p pyramid, corner, right, below finder) (Symbol, bool) {
	const shortest, longest, mostAskew, mostUneven = 11, 190, 0.3, 0.25
	across, down := right.origin.sub(corner.origin), below.origin.sub(corner.origin)
	if across.cross(down) <= 0 || right.inverted != corner.inverted || below.inverted != corner.inverted {
		return Symbol{}, false
	}
	s := Symbol{finders: [3]frame{corner.turned(across, down), right.turned(across, down), below.turned(across, down)}}
	// Each side, measured in modules from both of its ends.
	top := [2]vec{s.finders[0].modules(right.origin), s.finders[1].modules(corner.origin)}
	left := [2]vec{s.finders[0].modules(below.origin), s.finders[2].modules(corner.origin)}
	askew := max(math.Abs(top[0].y/top[0].x), math.Abs(top[1].y/top[1].x), math.Abs(left[0].x/left[0].y), math.Abs(left[1].x/left[1].y))
	// Perspective stretches one measure by the factor that it shrinks the other.
	width, height := math.Sqrt(-top[0].x*top[1].x), math.Sqrt(-left[0].y*left[1].y)
	uneven := math.Abs(width-height) / min(width, height)
	s.span = (width + height) / 2
	if square := askew < mostAskew && uneven < mostUneven && s.span > shortest && s.span < longest; !square {
		return Symbol{}, false
	}
	s.doubt = askew + uneven + 3 - corner.match - right.match - below.match
	s.img = p.view(min(corner.modulePx(), right.modulePx(), below.modulePx()), corner.inverted)
	return s, true
}

// turned swaps and flips the axes to point most nearly across and down.
func (f frame) turned(across, down vec) frame {
	a, d := f.modules(f.origin.add(across)), f.modules(f.origin.add(down))
	if math.Abs(a.x*d.y) < math.Abs(a.y*d.x) {
		f.right, f.down = f.down, f.right
		a.x, d.y = a.y, d.x
	}
	return frame{f.origin, f.right.times(math.Copysign(1, a.x)), f.down.times(math.Copysign(1, d.y))}
}

// grids yields the symbol's likeliest layouts.
func (s Symbol) grids() iter.Seq[*grid] {
	return func(yield func(*grid) bool) {
		for _, version := range s.versions() {
			layout := s.layout(version)
			layout.align()
			if !yield(layout.grid()) {
				return
			}
		}
		if !yield(s.layout(s.versions()[0]).grid()) {
			return
		}
	}
}

// versions ranks the versions near the one that the span suggests, by how well
// the picture shows the modules that each would fix.
func (s Symbol) versions() []*decoder.Version {
	const kept = 2
	type ranked struct {
		version *decoder.Version
		match   float64
	}
	var ranking []ranked
	for i := range decoder.VERSIONS {
		version := decoder.VERSIONS[i]
		miss := math.Abs(float64(version.GetDimensionForVersion()-7)-s.span) / (4 + 0.1*s.span)
		if miss < 1 {
			ranking = append(ranking, ranked{version, s.layout(version).match() - 0.2*miss})
		}
	}
	slices.SortStableFunc(ranking, func(a, b ranked) int { return cmp.Compare(b.match, a.match) })
	var versions []*decoder.Version
	for _, r := range ranking[:min(len(ranking), kept)] {
		versions = append(versions, r.version)
	}
	return versions
}
