// Package stark is StarkEx's Pedersen hash and ECDSA.
package stark

import (
	"crypto/hmac"
	"crypto/sha256"
	"errors"
	"math/big"
	"slices"

	starkcurve "github.com/consensys/gnark-crypto/ecc/stark-curve"
	"github.com/consensys/gnark-crypto/ecc/stark-curve/fp"
	"github.com/consensys/gnark-crypto/ecc/stark-curve/fr"
)

func num(b []byte) *big.Int        { return new(big.Int).SetBytes(b) }
func word(n *big.Int) (w [32]byte) { n.FillBytes(w[:]); return w }

func times(p starkcurve.G1Affine, k *big.Int) *starkcurve.G1Jac {
	var q starkcurve.G1Jac
	return q.ScalarMultiplication(q.FromAffine(&p), k)
}

func xOf(p *starkcurve.G1Jac) [32]byte { return new(starkcurve.G1Affine).FromJacobian(p).X.Bytes() }

// Pedersen hashes two big-endian field elements.
func Pedersen(a, b [32]byte) [32]byte {
	var sum starkcurve.G1Jac
	for i, k := range [][]byte{{1}, a[1:], a[:1], b[1:], b[:1]} {
		var p starkcurve.G1Affine
		_, _ = p.X.SetString(pedersenPoints[i][0])
		_, _ = p.Y.SetString(pedersenPoints[i][1])
		sum.AddAssign(times(p, num(k)))
	}
	return xOf(&sum)
}

// PedersenIDs is Pedersen for inputs that repeat.
func PedersenIDs(a, b [32]byte) [32]byte { return Pedersen(a, b) }

// Reduce returns h modulo the curve's order.
func Reduce(h [32]byte) [32]byte { return new(fr.Element).SetBytes(h[:]).Bytes() }

// ValidKey reports whether key is above zero and below the curve's order.
func ValidKey(key *[32]byte) bool { return *key != [32]byte{} && Reduce(*key) == *key }

// PublicKey returns the x coordinate of key·G.
func PublicKey(key *[32]byte) ([32]byte, error) {
	_, g := starkcurve.Generators()
	return xOf(times(g, num(key[:]))), nil
}

func mac(key []byte, parts ...[]byte) []byte {
	h := hmac.New(sha256.New, key)
	h.Write(slices.Concat(parts...))
	return h.Sum(nil)
}

func nonce(key, hash, extra []byte) [32]byte {
	k, v := make([]byte, 32), slices.Repeat([]byte{1}, 32)
	for i := range byte(2) {
		k = mac(k, v, []byte{i}, key, hash, extra)
		v = mac(k, v)
	}
	for {
		v = mac(k, v)
		if c := word(new(big.Int).Rsh(num(v), 4)); ValidKey(&c) {
			return c
		}
		k = mac(k, v, []byte{0})
		v = mac(k, v)
	}
}

func inRange(n *big.Int) bool { return n != nil && n.Sign() > 0 && n.BitLen() <= 251 }

// Sign returns r ‖ s.
func Sign(key *[32]byte, hash [32]byte) ([]byte, error) {
	if hash[0] >= 8 {
		return nil, errors.New("the hash is not below 2^251")
	}
	n := fr.Modulus()
	for try := int64(0); ; try++ {
		k := nonce(key[:], hash[:], big.NewInt(try).Bytes())
		r, _ := PublicKey(&k)
		s := new(big.Int).Mul(num(r[:]), num(key[:]))
		s.Add(s, num(hash[:])).Mul(s, new(big.Int).ModInverse(num(k[:]), n)).Mod(s, n)
		if inRange(num(r[:])) && inRange(new(big.Int).ModInverse(s, n)) {
			return append(r[:], s.FillBytes(make([]byte, 32))...), nil
		}
	}
}

// Verify checks r ‖ s.
func Verify(public, hash [32]byte, signature [64]byte) error {
	n := fr.Modulus()
	r, s := num(signature[:32]), num(signature[32:])
	w := new(big.Int).ModInverse(s, n)
	if hash[0] >= 8 || !inRange(r) || s.Cmp(n) >= 0 || !inRange(w) {
		return errors.New("the signature is out of range")
	}
	var q starkcurve.G1Affine
	var y2 fp.Element
	_, b := starkcurve.CurveCoefficients()
	if q.X.SetBytesCanonical(public[:]) != nil || q.Y.Sqrt(y2.Cube(&q.X).Add(&y2, &q.X).Add(&y2, &b)) == nil {
		return errors.New("the public key is not on the curve")
	}
	_, g := starkcurve.Generators()
	u1, u2 := new(big.Int).Mul(num(hash[:]), w), new(big.Int).Mul(r, w)
	for range 2 {
		if xOf(times(g, u1.Mod(u1, n)).AddAssign(times(q, u2.Mod(u2, n)))) == word(r) {
			return nil
		}
		q.Neg(&q)
	}
	return errors.New("the signature does not match the public key and the hash")
}
