package ct

import "math/bits"

// AddMod sets z to x + y mod m, for m below 2^255 and a sum below 2m.
func AddMod(z, x, y, m *Limbs) {
	s0, carry := bits.Add64(x[0], y[0], 0)
	s1, carry := bits.Add64(x[1], y[1], carry)
	s2, carry := bits.Add64(x[2], y[2], carry)
	s3, _ := bits.Add64(x[3], y[3], carry)

	d0, borrow := bits.Sub64(s0, m[0], 0)
	d1, borrow := bits.Sub64(s1, m[1], borrow)
	d2, borrow := bits.Sub64(s2, m[2], borrow)
	d3, borrow := bits.Sub64(s3, m[3], borrow)

	keepSum := -borrow
	z[0] = d0 ^ keepSum&(d0^s0)
	z[1] = d1 ^ keepSum&(d1^s1)
	z[2] = d2 ^ keepSum&(d2^s2)
	z[3] = d3 ^ keepSum&(d3^s3)
}

// SubMod sets z to x − y mod m, for x and y below m.
func SubMod(z, x, y, m *Limbs) {
	d0, borrow := bits.Sub64(x[0], y[0], 0)
	d1, borrow := bits.Sub64(x[1], y[1], borrow)
	d2, borrow := bits.Sub64(x[2], y[2], borrow)
	d3, borrow := bits.Sub64(x[3], y[3], borrow)

	// Masking first keeps the additions in one carry chain.
	wrapped := -borrow
	m0, m1, m2, m3 := m[0]&wrapped, m[1]&wrapped, m[2]&wrapped, m[3]&wrapped
	d0, carry := bits.Add64(d0, m0, 0)
	d1, carry = bits.Add64(d1, m1, carry)
	d2, carry = bits.Add64(d2, m2, carry)
	d3, _ = bits.Add64(d3, m3, carry)
	z[0], z[1], z[2], z[3] = d0, d1, d2, d3
}

// MulMod sets z to x·y mod m, for x below m, m below 2^255 and y any
// little-endian number. It doubles and adds a bit at a time. That takes
// microseconds, but unlike Montgomery's method it allows an even modulus.
func MulMod(z, x *Limbs, y []byte, m *Limbs) {
	var product, term Limbs
	for i := 8*len(y) - 1; i >= 0; i-- {
		mask := -uint64(y[i/8] >> (i % 8) & 1)
		term[0], term[1], term[2], term[3] = x[0]&mask, x[1]&mask, x[2]&mask, x[3]&mask
		AddMod(&product, &product, &product, m)
		AddMod(&product, &product, &term, m)
	}
	*z = product
	clear(product[:])
	clear(term[:])
}

// Reduce sets z to y mod m, for 1 < m < 2^255 and y any little-endian number.
func Reduce(z *Limbs, y []byte, m *Limbs) {
	MulMod(z, &Limbs{1}, y, m)
}
