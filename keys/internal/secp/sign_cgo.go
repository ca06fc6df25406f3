//go:build cgo

package secp

import "github.com/ethereum/go-ethereum/crypto/secp256k1"

// sign skips go-ethereum's crypto.Sign, which takes the key as a big.Int.
func sign(key, digest *[32]byte) ([]byte, error) {
	return secp256k1.Sign(digest[:], key[:])
}
