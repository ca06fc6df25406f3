package babyjub

import (
	"crypto/sha512"
	"errors"
	"slices"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"

	"github.com/airsign/airsign/keys/internal/ct"
)

var (
	errKey  = errors.New("a babyjub key must be above zero and below the order of the subgroup")
	errHash = errors.New("the hash is not below the field's prime")
)

// ValidKey reports whether key is above zero and below the subgroup's order L.
func ValidKey(key *[32]byte) bool {
	k := ct.Load(key)
	defer clear(k[:])
	return k.InRange(&subgroupOrder)
}

// KeyFromSeed reads seed little-endian, modulo L, as Loopring derives keys.
func KeyFromSeed(seed *[32]byte) [32]byte {
	var k ct.Limbs
	defer clear(k[:])
	ct.Reduce(&k, seed[:], &subgroupOrder)
	return k.Bytes()
}

// PublicKey returns key·B as x ‖ y.
func PublicKey(key *[32]byte) ([64]byte, error) {
	if !ValidKey(key) {
		return [64]byte{}, errKey
	}
	k := ct.Load(key)
	defer clear(k[:])
	return secretMultiple(&k), nil
}

// Sign returns R.x ‖ R.y ‖ S. public must be what [PublicKey] returned for key:
// the nonce does not depend on it, so signatures of one hash under two
// different values would give the key away.
func Sign(key *[32]byte, public [64]byte, hash [32]byte) ([]byte, error) {
	if !ValidKey(key) {
		return nil, errKey
	}
	if Reduce(hash) != hash {
		return nil, errHash
	}
	var r, s ct.Limbs
	defer clear(r[:])
	nonce(&r, key, &hash)
	commitment := secretMultiple(&r)

	// S = r + key·h, modulo 8L rather than L, as Loopring's SDK has it.
	h := challenge(&commitment, &public, &hash)
	s = ct.Load(key)
	ct.MulMod(&s, &s, littleEndian(&h), &curveOrder)
	ct.AddMod(&s, &s, &r, &curveOrder)
	response := s.Bytes()
	return slices.Concat(commitment[:], response[:]), nil
}

// nonce sets r to SHA-512(key ‖ hash) mod L, with every number little-endian.
func nonce(r *ct.Limbs, key, hash *[32]byte) {
	var input [64]byte
	defer clear(input[:])
	copy(input[:32], hash[:])
	copy(input[32:], key[:])
	slices.Reverse(input[:])
	wide := sha512.Sum512(input[:])
	defer clear(wide[:])
	ct.Reduce(r, wide[:], &subgroupOrder)
}

func challenge(commitment, public *[64]byte, hash *[32]byte) [32]byte {
	state := make(fr.Vector, 6)
	for i, input := range [][]byte{commitment[:32], commitment[32:], public[:32], public[32:], hash[:]} {
		state[i].SetBytes(input)
	}
	return permute(state, challengeRounds)
}
