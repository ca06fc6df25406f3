package ct

// Digits returns how many digits of the given width a number of size bits has.
// The top digit must be able to take a carry, so it needs a spare bit.
func Digits(size, width int) int { return size/width + 1 }

// Digit returns digit i of x in Booth's signed form: x is the sum of
// ±magnitude·2^(width·i), with each magnitude at most 2^(width−1). Negating a
// curve point is almost free, so this halves a table of multiples.
func (x *Limbs) Digit(i, width int) (magnitude, negative uint64) {
	// A window whose top bit is set borrows 2^width from the window above,
	// which sees that as the bit just below its own.
	window := x.window(width*i, width)
	negative = window >> (width - 1)
	if i > 0 {
		window += x.window(width*i-1, 1)
	}
	digit := window - negative<<width
	return (digit ^ -negative) + negative, negative
}

// window returns width bits of x from bit start, with zeros beyond the end.
func (x *Limbs) window(start, width int) uint64 {
	var w uint64
	limb, shift := uint(start)/64, uint(start)%64
	if limb < 4 {
		w = x[limb] >> shift
	}
	if limb < 3 {
		w |= x[limb+1] << (64 - shift)
	}
	return w & (1<<width - 1)
}
