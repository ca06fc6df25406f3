package locate

// levels scales the samples so that, whatever the light nearby, dark modules
// are near -1 and light ones near 1.
func (g *grid) levels() []float64 {
	const wide, narrow = 6, 3
	count := len(g.samples)
	ones := make([]float64, count)
	for i := range ones {
		ones[i] = 1
	}
	// The local mean sorts the modules roughly. It leans towards whichever kind
	// is commoner, so the threshold is halfway between the means of the kinds.
	mean, area := windowSums(g.samples, g.side, wide), windowSums(ones, g.side, wide)
	isDark, darkSamples := make([]float64, count), make([]float64, count)
	for i, sample := range g.samples {
		if mean[i] /= area[i]; sample < mean[i] {
			isDark[i], darkSamples[i] = 1, sample
		}
	}
	all, sum := windowSums(ones, g.side, narrow), windowSums(g.samples, g.side, narrow)
	darks, darkSum := windowSums(isDark, g.side, narrow), windowSums(darkSamples, g.side, narrow)
	levels := make([]float64, count)
	for i, sample := range g.samples {
		const prior = 0.1 // stands in for a kind that is absent nearby
		black := (darkSum[i] + prior*mean[i]) / (darks[i] + prior)
		white := (sum[i] - darkSum[i] + prior*mean[i]) / (all[i] - darks[i] + prior)
		levels[i] = (2*sample - black - white) / max(white-black, 1)
	}
	return levels
}

// sharpen undoes blur, in which each module takes on some of its neighbours.
// It learns the 3×3 filter that best turns the levels into the modules as they
// are now read. Most are read rightly, so the filter mends many of the rest.
func (g *grid) sharpen(levels []float64) []float64 {
	const passes, firstGuess = 3, 0.15
	around := func(i int) (terms [10]float64) {
		x, y := i%g.side, i/g.side
		for n := range 9 {
			terms[n] = 1 // the quiet zone
			if x, y := x+n%3-1, y+n/3-1; x >= 0 && y >= 0 && x < g.side && y < g.side {
				terms[n] = levels[y*g.side+x]
			}
		}
		terms[9] = 1
		return terms
	}
	filter := [10]float64{1: -firstGuess, 3: -firstGuess, 4: 1, 5: -firstGuess, 7: -firstGuess}
	sharp := make([]float64, len(levels))
	for range passes {
		fit := leastSquares{n: len(filter)}
		for i := range levels {
			terms := around(i)
			sharp[i] = 0
			for n, weight := range filter {
				sharp[i] += weight * terms[n]
			}
			fit.add(terms[:], lightness(sharp[i] < 0), 1)
		}
		filter = fit.solve()
	}
	return sharp
}
