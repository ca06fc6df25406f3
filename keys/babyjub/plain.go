// Package babyjub is Loopring's Poseidon hash and EdDSA.
package babyjub

import (
	"crypto/sha512"
	"errors"
	"math/big"
	"slices"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/consensys/gnark-crypto/ecc/bn254/twistededwards"
	"golang.org/x/crypto/blake2b"
)

type point = twistededwards.PointAffine

func num(b []byte) *big.Int        { return new(big.Int).SetBytes(b) }
func word(n *big.Int) (w [32]byte) { n.FillBytes(w[:]); return w }
func reversed(b []byte) []byte     { b = slices.Clone(b); slices.Reverse(b); return b }
func element(s string) *fr.Element { e, _ := new(fr.Element).SetString(s); return e }
func order() *big.Int              { c := twistededwards.GetEdwardsCurve(); return &c.Order }
func scale() *fr.Element {
	return element("15527681003928902128179717624703512672403908117992798440346960750464748824729")
}

func constants(seed string, n int) []fr.Element {
	out := make([]fr.Element, n)
	h := blake2b.Sum256([]byte(seed))
	for i := range out {
		out[i].SetBytes(reversed(h[:]))
		h = blake2b.Sum256(h[:])
	}
	return out
}

func poseidon(partial int, inputs ...*big.Int) [32]byte {
	t := len(inputs) + 1
	c := constants("poseidon_matrix_0000", 2*t)
	m, state := make([]fr.Element, t*t), make(fr.Vector, t)
	for i := range m {
		m[i].Sub(&c[i/t], &c[t+i%t])
	}
	m = fr.BatchInvert(m)
	for i, input := range inputs {
		state[i].SetBigInt(input)
	}
	for round, constant := range constants("poseidon_constants", 6+partial) {
		for i := range state {
			x := state[i].Add(&state[i], &constant)
			if i == 0 || round < 3 || round >= 3+partial {
				x.Exp(*x, big.NewInt(5))
			}
		}
		next := make(fr.Vector, t)
		for i := range next {
			next[i] = state.InnerProduct(m[i*t:][:t])
		}
		state = next
	}
	return state[0].Bytes()
}

// Poseidon hashes field elements.
func Poseidon(inputs ...*big.Int) [32]byte { return poseidon(53, inputs...) }

// Reduce returns h modulo the field's prime.
func Reduce(h [32]byte) [32]byte { return new(fr.Element).SetBytes(h[:]).Bytes() }

func decode(b []byte) (p point, err error) {
	if p.X.SetBytesCanonical(b[:32]) != nil || p.Y.SetBytesCanonical(b[32:]) != nil {
		return p, errors.New("the point is out of range")
	}
	p.X.Mul(&p.X, scale())
	if !p.IsOnCurve() {
		return p, errors.New("the point is not on the curve")
	}
	if new(point).ScalarMultiplication(&p, big.NewInt(8)).IsZero() {
		return p, errors.New("the point has small order")
	}
	return p, nil
}

func timesBase(k *big.Int) [64]byte {
	p := point{X: *element("16540640123574156134436876038791482806971768689494387082833631921987005038935"), Y: *element("20819045374670962167435360035096875258406992893633759881276124905556507972311")}
	p.X.Mul(&p.X, scale())
	p.ScalarMultiplication(&p, k)
	return [64]byte(append(p.X.Div(&p.X, scale()).Marshal(), p.Y.Marshal()...))
}

// Compress returns y, with bit 255 set if x is above half the prime.
func Compress(x, y *big.Int) (*big.Int, error) {
	if x.Sign() < 0 || y.Sign() < 0 || x.BitLen() > 256 || y.BitLen() > 256 {
		return nil, errors.New("the point is out of range")
	}
	xw, yw := word(x), word(y)
	if _, err := decode(append(xw[:], yw[:]...)); err != nil {
		return nil, err
	}
	if new(fr.Element).SetBigInt(x).LexicographicallyLargest() {
		yw[0] |= 0x80
	}
	return num(yw[:]), nil
}

// ValidKey reports whether key is above zero and below the subgroup's order.
func ValidKey(key *[32]byte) bool { return *key != [32]byte{} && num(key[:]).Cmp(order()) < 0 }

// KeyFromSeed reads seed little-endian, modulo the subgroup's order.
func KeyFromSeed(seed *[32]byte) [32]byte {
	return word(new(big.Int).Mod(num(reversed(seed[:])), order()))
}

// PublicKey returns x ‖ y.
func PublicKey(key *[32]byte) ([64]byte, error) { return timesBase(num(key[:])), nil }

func challenge(r, a, m []byte) *big.Int {
	h := poseidon(52, num(r[:32]), num(r[32:64]), num(a[:32]), num(a[32:]), num(m))
	return num(h[:])
}

// Sign returns R.x ‖ R.y ‖ S.
func Sign(key *[32]byte, public [64]byte, message [32]byte) ([]byte, error) {
	if Reduce(message) != message {
		return nil, errors.New("the hash is out of range")
	}
	wide := sha512.Sum512(append(reversed(key[:]), reversed(message[:])...))
	r := new(big.Int).Mod(num(reversed(wide[:])), order())
	commitment := timesBase(r)
	s := challenge(commitment[:], public[:], message[:])
	s.Mul(s, num(key[:])).Add(s, r).Mod(s, new(big.Int).Lsh(order(), 3))
	return append(commitment[:], s.FillBytes(make([]byte, 32))...), nil
}

// Verify checks R.x ‖ R.y ‖ S.
func Verify(public [64]byte, message [32]byte, signature [96]byte) error {
	a, errA := decode(public[:])
	r, errR := decode(signature[:64])
	s := num(signature[64:])
	sB := timesBase(s)
	left, errS := decode(sB[:])
	if err := errors.Join(errA, errR, errS); err != nil {
		return err
	}
	a.ScalarMultiplication(&a, challenge(signature[:], public[:], message[:]))
	if Reduce(message) != message || s.Cmp(new(big.Int).Lsh(order(), 3)) >= 0 || !a.Add(&a, &r).Equal(&left) {
		return errors.New("the signature does not match the public key and the hash")
	}
	return nil
}
