// Package ct is the arithmetic that must not branch on its operands.
//
// gnark-crypto multiplies field elements in branch-free assembly, but its Add,
// Sub and Neg test whether to reduce, and it has no field for the order of Baby
// Jubjub. This package fills those gaps. Its sums are also faster on public
// values, since such a branch is mispredicted half the time.
//
// No branch or memory address here depends on the value of a [Limbs]. A "bit"
// is a uint64 that is 0 or 1, which stands in for a secret bool.
package ct

import (
	"encoding/binary"
	"math/bits"
)

// Limbs is a 256-bit number, least significant limb first. gnark-crypto's
// field elements have the same layout, so pointers to them convert.
type Limbs [4]uint64

// Load reads a big-endian number.
func Load(b *[32]byte) (x Limbs) {
	for i := range x {
		x[i] = binary.BigEndian.Uint64(b[24-8*i:])
	}
	return x
}

// Bytes returns x big-endian.
func (x *Limbs) Bytes() (b [32]byte) {
	for i, limb := range x {
		binary.BigEndian.PutUint64(b[24-8*i:], limb)
	}
	return b
}

// Equal returns the bit a == b.
func Equal(a, b uint64) uint64 {
	_, borrow := bits.Sub64(a^b, 1, 0)
	return borrow
}

// InRange reports whether 0 < x < m. Only the answer leaks.
func (x *Limbs) InRange(m *Limbs) bool {
	var below uint64
	for i := range x {
		_, below = bits.Sub64(x[i], m[i], below)
	}
	return below&^Equal(x[0]|x[1]|x[2]|x[3], 0) == 1
}

// SetIf sets x to y if bit is 1, and reads and writes the same memory if it is 0.
func (x *Limbs) SetIf(bit uint64, y *Limbs) {
	mask := -bit
	x[0] ^= mask & (x[0] ^ y[0])
	x[1] ^= mask & (x[1] ^ y[1])
	x[2] ^= mask & (x[2] ^ y[2])
	x[3] ^= mask & (x[3] ^ y[3])
}
