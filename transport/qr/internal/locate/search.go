package locate

import (
	"cmp"
	"math"
	"slices"
)

// These bound the work on a picture that is full of finder patterns.
const (
	maxFitsPerPlane = 1000
	maxFinders      = 24
)

// findFinders leaves the best finder patterns in l.finders.
func (l *Locator) findFinders() {
	l.finders = l.finders[:0]
	for n := range slices.Backward(l.pyramid) {
		l.searchPlane(&l.pyramid[n])
	}
	slices.SortStableFunc(l.finders, func(a, b finder) int { return cmp.Compare(b.match, a.match) })
	l.finders = l.finders[:min(len(l.finders), maxFinders)]
}

func (l *Locator) searchPlane(img *plane) {
	l.stripes.calibrate(img)
	var inRow []stripes
	fits := 0
	// A finder's core is three modules high, so every other row is enough.
	for y := 0; y < img.height; y += 2 {
		inRow = append(inRow[:0], l.stripes.scan(img.row(y))...)
		for _, s := range inRow {
			p := vec{s.centre, float64(y) + 0.5}
			guess, ok := l.crossCheck(img, p, s)
			if !ok || l.known(guess) {
				continue
			}
			view := l.pyramid.view(guess.modulePx(), s.inverted)
			if f, ok := refine(view, bestRotation(view, guess)); ok && !l.known(f.frame) {
				l.finders = append(l.finders, f)
			}
			if fits++; fits == maxFitsPerPlane {
				return
			}
		}
	}
}

func (l *Locator) known(guess frame) bool {
	return slices.ContainsFunc(l.finders, func(f finder) bool { return f.overlaps(guess) })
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
	if !okFalling && !okRising {
		return frame{}, false
	}
	skew := 0.0
	if okFalling && okRising {
		skew = (falling.module - rising.module) / (falling.module + rising.module)
	}
	width, height := horizontal.module/img.scale, vertical.module/img.scale
	return frame{p.times(1 / img.scale), vec{width, skew * height}, vec{skew * width, height}}, true
}
