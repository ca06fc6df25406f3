package locate

// levels scales the samples so that, whatever the light within radius, dark
// modules are near -1 and light ones near 1.
func (g *grid) levels(radius int) []float64 {
	count := len(g.samples)
	ones := make([]float64, count)
	for i := range ones {
		ones[i] = 1
	}
	// The local mean sorts the modules roughly. It leans towards whichever kind
	// is commoner, so the threshold is halfway between the means of the kinds.
	mean, area := windowSums(g.samples, g.side, 2*radius), windowSums(ones, g.side, 2*radius)
	isDark, darkSamples := make([]float64, count), make([]float64, count)
	for i, sample := range g.samples {
		if mean[i] /= area[i]; sample < mean[i] {
			isDark[i], darkSamples[i] = 1, sample
		}
	}
	all, sum := windowSums(ones, g.side, radius), windowSums(g.samples, g.side, radius)
	darks, darkSum := windowSums(isDark, g.side, radius), windowSums(darkSamples, g.side, radius)
	levels := make([]float64, count)
	for i, sample := range g.samples {
		const prior = 0.1 // stands in for a kind that is absent nearby
		black := (darkSum[i] + prior*mean[i]) / (darks[i] + prior)
		white := (sum[i] - darkSum[i] + prior*mean[i]) / (all[i] - darks[i] + prior)
		levels[i] = (2*sample - black - white) / max(white-black, 1)
	}
	return levels
}
