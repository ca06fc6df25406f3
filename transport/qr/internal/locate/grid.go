package locate

import (
	"image"
	"math"
)

// A grid gives every module its own place in the picture.
type grid struct {
	*layout
	centres []vec     // by row
	samples []float64 // the lightness at each centre
	dark    []bool
}

func (l *layout) grid() *grid {
	count := l.side * l.side
	g := &grid{l, make([]vec, count), make([]float64, count), make([]bool, count)}
	residuals := l.residuals()
	for i := range g.centres {
		m := centreOf(i%l.side, i/l.side)
		g.centres[i] = l.flat.pixel(m).add(bend(residuals, m))
	}
	g.sample(0)
	return g
}

// sample measures each module at its centre or, given an aperture, as the mean
// of four points that far along each axis from its centre.
func (g *grid) sample(aperture float64) {
	for i, centre := range g.centres {
		if aperture == 0 {
			g.samples[i] = g.img.at(centre)
			continue
		}
		f := g.flat.frame(centreOf(i%g.side, i/g.side))
		g.samples[i] = 0
		for _, corner := range corners {
			g.samples[i] += g.img.at(centre.add(f.step(corner.times(aperture)))) / 4
		}
	}
}

// retime moves each centre towards the middle of its module, which follows
// wrinkles and lens distortion between the anchors.
//
// It is Gardner's timing detector, from modems, in two dimensions: halfway
// between a dark module and a light one the picture should be halfway between
// them, and its error says which way the grid is off.
func (g *grid) retime() {
	const radius, furthest = 5, 0.25
	moves := make([]vec, len(g.centres))
	for axis, next := range [2]int{1, g.side} {
		errors, energy := make([]float64, len(moves)), make([]float64, len(moves))
		steps := make([]vec, len(moves))
		for i, centre := range g.centres {
			if along := [2]int{i % g.side, i / g.side}[axis]; along == g.side-1 {
				steps[i] = steps[i-next]
				continue
			}
			steps[i] = g.centres[i+next].sub(centre)
			here, there := g.samples[i], g.samples[i+next]
			between := g.img.at(centre.add(steps[i].times(0.5)))
			errors[i] = (there - here) * (between - (here+there)/2)
			energy[i] = (there-here)*(there-here) + 1
		}
		errors = windowSums(windowSums(errors, g.side, radius), g.side, radius)
		energy = windowSums(windowSums(energy, g.side, radius), g.side, radius)
		for i := range moves {
			moves[i] = moves[i].sub(steps[i].times(min(max(errors[i]/energy[i], -furthest), furthest)))
		}
	}
	for i, move := range moves {
		g.centres[i] = g.centres[i].add(move)
	}
	g.sample(0)
}

// reading takes levels below zero as dark.
func (g *grid) reading(levels []float64) Reading {
	for i, level := range levels {
		g.dark[i] = level < 0
	}
	// The decoder would give up on a damaged version number, which is known.
	for at, dark := range fixedModules(g.version) {
		g.dark[at[1]*g.side+at[0]] = dark
	}
	r := Reading{Side: g.side, Dark: g.dark}
	for i, corner := range corners {
		p := g.flat.pixel(corner.add(vec{1, 1}).times(float64(g.side) / 2))
		r.Corners[i] = image.Pt(int(math.Round(p.x)), int(math.Round(p.y)))
	}
	return r
}
