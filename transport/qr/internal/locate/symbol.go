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
	img     view
	finders [3]finder // in the order of seats, with their axes turned to the symbol's
	span    float64   // modules between the centres of two finders, roughly
	doubt   float64   // orders the symbols in one picture, lowest first
}

// seats are the places of a symbol's finders, in spans.
var seats = [3]vec{{0, 0}, {1, 0}, {0, 1}}

// triples returns the symbols that can be made from three of the finders.
func triples(p pyramid, finders []finder) (symbols []Symbol) {
	for _, corner := range finders {
		for _, right := range finders {
			for _, below := range finders {
				if s, ok := join(p, [3]finder{corner, right, below}); ok {
					symbols = append(symbols, s)
				}
			}
		}
	}
	return likeliest(symbols)
}

func likeliest(symbols []Symbol) []Symbol {
	const kept = 4
	slices.SortStableFunc(symbols, func(a, b Symbol) int { return cmp.Compare(a.doubt, b.doubt) })
	return symbols[:min(len(symbols), kept)]
}

func join(p pyramid, f [3]finder) (Symbol, bool) {
	const mostUneven = 0.35
	if f[1].origin.sub(f[0].origin).cross(f[2].origin.sub(f[0].origin)) <= 0 {
		return Symbol{}, false
	}
	top, okTop := measure(f[0], f[1], seats[1])
	left, okLeft := measure(f[0], f[2], seats[2])
	uneven := math.Abs(top.span-left.span) / min(top.span, left.span)
	if !okTop || !okLeft || uneven > mostUneven || top.from.right.dot(left.from.right) < 0.9*top.from.right.dot(top.from.right) {
		return Symbol{}, false
	}
	// Of two good symbols, the larger is the one being held up to the camera.
	size := 0.1 * math.Log(f[1].origin.sub(f[2].origin).length())
	return Symbol{
		img:     p.view(min(f[0].modulePx(), f[1].modulePx(), f[2].modulePx()), f[0].inverted),
		finders: [3]finder{top.from, top.to, left.to},
		span:    (top.span + left.span) / 2,
		doubt:   max(top.askew, left.askew) + uneven - size - f[0].match - f[1].match - f[2].match,
	}, true
}

// A link is two finders of one symbol, with their axes turned to the symbol's.
type link struct {
	from, to    finder
	span, askew float64
}

// measure reports whether b can lie in the given direction from a, in a symbol.
func measure(a, b finder, direction vec) (link, bool) {
	const shortest, longest, mostAskew, mostShrunk = 11, 190, 0.4, 4
	a.frame, b.frame = a.facing(b.origin, direction), b.facing(a.origin, direction.times(-1))
	out, back := a.modules(b.origin), b.modules(a.origin).times(-1)
	there, here := out.dot(direction), back.dot(direction)
	l := link{
		from: a, to: b,
		// Perspective stretches one measure by the factor that it shrinks the other.
		span:  math.Sqrt(there*here) / direction.dot(direction),
		askew: max(math.Abs(out.cross(direction))/there, math.Abs(back.cross(direction))/here),
	}
	alike := a.inverted == b.inverted && max(there, here) < mostShrunk*min(there, here)
	return l, alike && l.askew < mostAskew && l.span > shortest && l.span < longest
}

// facing gives f the quarter turn that puts p most nearly in the direction.
func (f frame) facing(p, direction vec) frame {
	best := f
	for range 3 {
		f.right, f.down = f.down, f.right.times(-1)
		if f.modules(p).dot(direction) > best.modules(p).dot(direction) {
			best = f
		}
	}
	return best
}

// grids yields the symbol's likeliest layouts.
func (s Symbol) grids() iter.Seq[*grid] {
	return func(yield func(*grid) bool) {
		for rank, version := range s.versions() {
			l := s.layout(version)
			aligned := l.align()
			if !yield(l.grid()) {
				return
			}
			// Data may have been taken for an alignment pattern that is hidden.
			if rank == 0 && aligned && !yield(s.layout(version).grid()) {
				return
			}
		}
	}
}

// versions ranks the versions near the one that the span suggests, by how well
// the picture shows the modules that each would fix. Every span that measure
// accepts is near at least one.
func (s Symbol) versions() []*decoder.Version {
	const kept, farBehind = 2, 0.3
	type ranked struct {
		version *decoder.Version
		match   float64
	}
	var ranking []ranked
	for _, version := range decoder.VERSIONS {
		miss := math.Abs(float64(version.GetDimensionForVersion()-7)-s.span) / (4 + 0.1*s.span)
		if miss < 1 {
			ranking = append(ranking, ranked{version, s.layout(version).match() - 0.2*miss})
		}
	}
	slices.SortStableFunc(ranking, func(a, b ranked) int { return cmp.Compare(b.match, a.match) })
	var versions []*decoder.Version
	for _, r := range ranking[:min(len(ranking), kept)] {
		if len(versions) == 0 || r.match > ranking[0].match-farBehind {
			versions = append(versions, r.version)
		}
	}
	return versions
}
