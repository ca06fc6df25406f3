package locate

import (
	"cmp"
	"math"
	"slices"
)

// These bound the work on a picture that is full of finder patterns.
const (
	maxFinders = 24
	// A plane may have one fit for so many pixels, within these limits.
	pixelsPerFit, leastFits, mostFits = 200, 2000, 20_000
)

// An effort trades the speed of a search against the finders that it misses.
type effort struct {
	rowStep      int
	leastSwing   int     // in grey levels
	noiseMargin  int     // swing added for each grey level of noise
	edgeToRipple int     // a turn is ripple if the edge before it is this much taller
	widestRing   float64 // in modules; blur widens it, but at 2 any three stripes pass
	diagonals    bool    // whether stripes must show on a diagonal too
}

var (
	// A finder's core is three modules high, so every other row is enough.
	glance = effort{rowStep: 2, leastSwing: 7, noiseMargin: 3, edgeToRipple: 6, widestRing: 1.6, diagonals: true}
	stare  = effort{rowStep: 1, leastSwing: 4, noiseMargin: 2, edgeToRipple: 20, widestRing: 1.9}
)

// search adds to l.finders, and leaves the best of them, best first.
func (l *Locator) search(planes pyramid, e effort) {
	l.stripes.effort = e
	for n := range slices.Backward(planes) {
		l.searchPlane(&planes[n])
	}
	l.prune()
}

func (l *Locator) prune() {
	slices.SortStableFunc(l.finders, func(a, b finder) int { return cmp.Compare(b.match, a.match) })
	l.finders = l.finders[:min(len(l.finders), maxFinders)]
}

func (l *Locator) searchPlane(img *plane) {
	l.stripes.calibrate(img)
	var inRow []stripes
	fitsLeft := min(max(img.width*img.height/pixelsPerFit, leastFits), mostFits)
	for y := 0; y < img.height; y += l.stripes.rowStep {
		inRow = append(inRow[:0], l.stripes.scan(img.row(y))...)
		for _, s := range inRow {
			guess, ok := l.crossCheck(img, vec{s.centre, float64(y) + 0.5}, s)
			if !ok || l.settled(guess) {
				continue
			}
			view := l.pyramid.view(guess.modulePx(), s.inverted)
			if f, ok := refine(view, bestRotation(view, guess)); ok {
				l.keep(f)
			}
			if fitsLeft--; fitsLeft == 0 {
				return
			}
		}
	}
}

// settled reports whether the finder at guess is already fitted so well that
// another start would not do better.
func (l *Locator) settled(guess frame) bool {
	const excellent = 0.9
	return slices.ContainsFunc(l.finders, func(f finder) bool { return f.match >= excellent && f.overlaps(guess) })
}

// keep records f, unless there is a better fit of the same finder.
func (l *Locator) keep(f finder) {
	i := slices.IndexFunc(l.finders, func(old finder) bool { return old.overlaps(f.frame) })
	if i < 0 {
		l.finders = append(l.finders, f)
	} else if f.match > l.finders[i].match {
		l.finders[i] = f
	}
	if len(l.finders) == 2*maxFinders {
		l.prune()
	}
}

// overlaps reports whether two frames are of the same finder.
func (f frame) overlaps(other frame) bool {
	gap, size := f.origin.sub(other.origin), other.modulePx()
	return gap.dot(gap) < 4*size*size && f.modulePx() < 2*size && size < 2*f.modulePx()
}

// crossCheck looks for stripes in the other directions through p. From their
// widths it guesses the finder's place, size and skew, but not its rotation.
func (l *Locator) crossCheck(img *plane, p vec, horizontal stripes) (frame, bool) {
	vertical, ok := l.stripes.across(img, p, 0, 1, horizontal)
	if !ok {
		return frame{}, false
	}
	p.y += vertical.centre
	if centred, ok := l.stripes.across(img, p, 1, 0, horizontal); ok {
		p.x = math.Floor(p.x) + 0.5 + centred.centre
		horizontal = centred
	}
	falling, okFalling := l.stripes.across(img, p, 1, 1, horizontal)
	rising, okRising := l.stripes.across(img, p, 1, -1, horizontal)
	if l.stripes.diagonals && !okFalling && !okRising {
		return frame{}, false
	}
	skew := 0.0
	if okFalling && okRising {
		skew = (falling.module - rising.module) / (falling.module + rising.module)
	}
	width, height := horizontal.module/img.scale, vertical.module/img.scale
	return frame{p.times(1 / img.scale), vec{width, skew * height}, vec{skew * width, height}}, true
}
