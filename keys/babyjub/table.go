package babyjub

import (
	"github.com/consensys/gnark-crypto/ecc/bn254/fr"

	"github.com/airsign/airsign/keys/internal/ct"
)

// A term is an affine point made ready for adding: y + x, y − x and 2d·x·y.
type term struct{ plus, minus, product fr.Element }

func identity() extended { return extended{Y: fr.One(), Z: fr.One()} }

func (t *term) set(p *affine) {
	add(&t.plus, &p.Y, &p.X)
	sub(&t.minus, &p.Y, &p.X)
	t.product.Mul(&p.X, &p.Y).Mul(&t.product, &curve().twoD)
}

func (t *term) setIf(bit uint64, u *term) {
	limbs(&t.plus).SetIf(bit, limbs(&u.plus))
	limbs(&t.minus).SetIf(bit, limbs(&u.minus))
	limbs(&t.product).SetIf(bit, limbs(&u.product))
}

func (t *term) negateIf(bit uint64) {
	negated := term{plus: t.minus, minus: t.plus}
	sub(&negated.product, &negated.product, &t.product)
	t.setIf(bit, &negated)
}

// addTo adds t to p in constant time. The formula, and the letters, are from
// Hisil, Wong, Carter and Dawson, "Twisted Edwards Curves Revisited". It is
// complete on this curve because −1 is a square and d is not.
func (t *term) addTo(p *extended) {
	var a, b, c, d, e, f, g, h fr.Element
	sub(&a, &p.Y, &p.X)
	add(&b, &p.Y, &p.X)
	add(&d, &p.Z, &p.Z)
	a.Mul(&a, &t.minus)
	b.Mul(&b, &t.plus)
	c.Mul(&p.T, &t.product)
	sub(&e, &b, &a)
	add(&h, &b, &a)
	sub(&f, &d, &c)
	add(&g, &d, &c)
	p.X.Mul(&e, &f)
	p.Y.Mul(&g, &h)
	p.T.Mul(&e, &h)
	p.Z.Mul(&f, &g)
}

// multiples returns a table for scalars of size bits: row i holds
// d·2^(width·i)·p for each magnitude d from 1 to 2^(width−1).
func multiples(p *affine, size, width int) []term {
	rows, columns := ct.Digits(size, width), 1<<(width-1)
	table := make([]term, rows*columns)
	points, zs := make([]affine, columns), make([]fr.Element, columns)
	unit := *p
	for row := range rows {
		var step term
		step.set(&unit)
		sum := identity()
		for d := range columns {
			step.addTo(&sum)
			points[d], zs[d] = affine{X: sum.X, Y: sum.Y}, sum.Z
		}
		for d, inverse := range fr.BatchInvert(zs) {
			points[d].X.Mul(&points[d].X, &inverse)
			points[d].Y.Mul(&points[d].Y, &inverse)
			table[row*columns+d].set(&points[d])
		}
		unit.FromExtended(sum.Double(&sum))
	}
	return table
}
