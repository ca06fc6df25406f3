package locate

import (
	"math"
	"sync"
)

// A finder is one of the three nested squares at a symbol's corners. Its frame
// has its origin at the centre, and axes that are right up to quarter turns.
type finder struct {
	frame
	inverted bool
	match    float64 // correlation with the model
}

// hidden reports whether f was not seen, but inferred from two others.
func (f finder) hidden() bool { return f.match == 0 }

// The terms of the finder model. Around a good guess the picture is close to
// a weighted sum of them, and the weights say how to improve the guess.
const (
	termBrightness = iota
	termPattern
	termShiftX
	termShiftY
	termRightX
	termRightY
	termDownX
	termDownY
	termBlur   // these two are fitted so that they are not
	termSpread // mistaken for a change of size
	termCount
)

type modelPoint struct {
	at    vec
	terms [termCount]float64
}

// finderModel samples the terms twice a module, out into the light border.
var finderModel = sync.OnceValues(func() (points []modelPoint, fit leastSquares) {
	const blur, small = 0.4, 0.01
	fit.n = termCount
	for y := -3.75; y < 4; y += 0.5 {
		for x := -3.75; x < 4; x += 0.5 {
			here := finderLightness(x, y, blur, 0)
			dx := (finderLightness(x+small, y, blur, 0) - finderLightness(x-small, y, blur, 0)) / (2 * small)
			dy := (finderLightness(x, y+small, blur, 0) - finderLightness(x, y-small, blur, 0)) / (2 * small)
			p := modelPoint{vec{x, y}, [termCount]float64{
				termBrightness: 1, termPattern: here,
				termShiftX: dx, termRightX: dx * x, termDownX: dx * y,
				termShiftY: dy, termRightY: dy * x, termDownY: dy * y,
				termBlur:   (finderLightness(x, y, blur+small, 0) - here) / small,
				termSpread: (finderLightness(x, y, blur, small) - here) / small,
			}}
			points = append(points, p)
			fit.add(p.terms[:], 0, 1)
		}
	}
	return points, fit
})

// finderLightness is an ideal finder, from 0 to 1, under a Gaussian blur and
// with its dark parts grown by spread. All lengths are in modules.
func finderLightness(x, y, blur, spread float64) float64 {
	square := func(half float64) float64 {
		band := func(t float64) float64 {
			return (math.Erf((t+half)/(blur*math.Sqrt2)) - math.Erf((t-half)/(blur*math.Sqrt2))) / 2
		}
		return band(x) * band(y)
	}
	return 1 - square(3.5+spread) + square(2.5-spread) - square(1.5+spread)
}

// refine improves a guess by Gauss-Newton steps (the Lucas-Kanade method), and
// reports whether it ends at a finder.
func refine(img view, f finder) (finder, bool) {
	const maxSteps, settled, hopeless, good = 8, 0.03, 0.45, 0.65
	if f.match < hopeless {
		return finder{}, false
	}
	points, blank := finderModel()
	for range maxSteps {
		fit := blank
		for i := range points {
			value := img.at(f.pixel(points[i].at))
			for term, weight := range &points[i].terms {
				fit.target[term] += weight * value
			}
		}
		w := fit.solve()
		gain := 1 / w[termPattern]
		shift := vec{w[termShiftX], w[termShiftY]}.times(gain)
		right := vec{w[termRightX], w[termRightY]}.times(gain)
		down := vec{w[termDownX], w[termDownY]}.times(gain)
		moved := shift.length() + 3*right.length() + 3*down.length()
		if sane := gain > 0 && moved < 3; !sane {
			return finder{}, false
		}
		f.frame = frame{f.origin.sub(f.step(shift)), f.right.sub(f.step(right)), f.down.sub(f.step(down))}
		if moved < settled {
			break
		}
	}
	f.match = finderMatch(img, f.frame, 1)
	return f, f.match >= good
}

// bestRotation tries a guess at every angle.
func bestRotation(img view, guess frame) finder {
	const turns = 6
	best := finder{inverted: img.inverted, match: -1}
	for turn := range turns {
		sin, cos := math.Sincos(math.Pi / 2 * float64(turn) / turns)
		// A line through a turned square is longer than the square's side.
		size := max(sin, cos)
		turned := frame{guess.origin, guess.step(vec{cos, sin}).times(size), guess.step(vec{-sin, cos}).times(size)}
		if match := finderMatch(img, turned, sparsely); match > best.match {
			best.frame, best.match = turned, match
		}
	}
	return best
}

// bestShift tries a guess at every place within a few modules.
func bestShift(img view, guess frame) finder {
	const reach, step = 6, 0.75
	best := finder{inverted: img.inverted, match: -1}
	for y := -float64(reach); y <= reach; y += step {
		for x := -float64(reach); x <= reach; x += step {
			moved := frame{guess.pixel(vec{x, y}), guess.right, guess.down}
			if match := finderMatch(img, moved, sparsely); match > best.match {
				best.frame, best.match = moved, match
			}
		}
	}
	return best
}

const sparsely = 5 // enough of the model to compare guesses by

// finderMatch correlates the picture with every nth point of the model.
func finderMatch(img view, f frame, nth int) float64 {
	points, _ := finderModel()
	var c correlation
	for i := 0; i < len(points); i += nth {
		c.add(points[i].terms[termPattern], img.at(f.pixel(points[i].at)))
	}
	return c.value()
}
