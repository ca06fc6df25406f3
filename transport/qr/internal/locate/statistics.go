package locate

import "math"

const maxUnknowns = 10

// leastSquares gathers the normal equations of a linear fit with n unknowns.
type leastSquares struct {
	n      int
	normal [maxUnknowns][maxUnknowns]float64 // the upper triangle only
	target [maxUnknowns]float64
}

// add asks that the unknowns, multiplied by terms, sum to value.
func (l *leastSquares) add(terms []float64, value, weight float64) {
	for i, term := range terms {
		term *= weight
		l.target[i] += term * value
		row := l.normal[i][:len(terms)]
		for j := i; j < len(terms); j++ {
			row[j] += term * terms[j]
		}
	}
}

// solve uses Gaussian elimination, which needs no pivoting on normal equations.
// Too few equations give NaN or nonsense, which then fails to match or decode.
func (l leastSquares) solve() (x [maxUnknowns]float64) {
	for i := range l.n {
		for j := i + 1; j < l.n; j++ {
			factor := l.normal[i][j] / l.normal[i][i]
			for k := j; k < l.n; k++ {
				l.normal[j][k] -= factor * l.normal[i][k]
			}
			l.target[j] -= factor * l.target[i]
		}
	}
	for i := l.n - 1; i >= 0; i-- {
		x[i] = l.target[i]
		for j := i + 1; j < l.n; j++ {
			x[i] -= l.normal[i][j] * x[j]
		}
		x[i] /= l.normal[i][i]
	}
	return x
}

// A correlation measures how well samples follow a pattern, whatever their
// brightness and contrast.
type correlation struct{ n, a, b, aa, bb, ab float64 }

func (c *correlation) add(a, b float64) {
	c.n++
	c.a += a
	c.b += b
	c.aa += a * a
	c.bb += b * b
	c.ab += a * b
}

// value is 1 for a perfect match, and 0 for none or for flat samples.
func (c *correlation) value() float64 {
	spread := (c.n*c.aa - c.a*c.a) * (c.n*c.bb - c.b*c.b)
	if spread > 1 {
		return (c.n*c.ab - c.a*c.b) / math.Sqrt(spread)
	}
	return 0
}

// windowSums returns, for each cell of a square, the sum of the cells within
// radius of it.
func windowSums(cells []float64, side, radius int) []float64 {
	sums := make([]float64, len(cells))
	columns := make([]float64, side) // sums over the rows within radius of y
	running := make([]float64, side+1)
	for y := -radius; y < side; y++ {
		if entering := y + radius; entering < side {
			for x, cell := range cells[entering*side:][:side] {
				columns[x] += cell
			}
		}
		if leaving := y - radius - 1; leaving >= 0 {
			for x, cell := range cells[leaving*side:][:side] {
				columns[x] -= cell
			}
		}
		if y < 0 {
			continue
		}
		for x, column := range columns {
			running[x+1] = running[x] + column
		}
		for x := range side {
			sums[y*side+x] = running[min(x+radius+1, side)] - running[max(x-radius, 0)]
		}
	}
	return sums
}
