// Package secp is Ethereum's ECDSA on secp256k1.
package secp

import (
	"github.com/decred/dcrd/dcrec/secp256k1/v4"
	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
)

// ValidKey reports whether key is above zero and below the curve's order.
func ValidKey(key *[32]byte) bool {
	var k secp256k1.ModNScalar
	defer k.Zero()
	return k.SetBytes(key) == 0 && !k.IsZero()
}

// Address returns the address of a valid key.
func Address(key *[32]byte) common.Address {
	return crypto.PubkeyToAddress(crypto.ToECDSAUnsafe(key[:]).PublicKey)
}

// Sign returns r ‖ s ‖ v.
func Sign(key *[32]byte, digest [32]byte) ([]byte, error) {
	signature, err := crypto.Sign(digest[:], crypto.ToECDSAUnsafe(key[:]))
	if err != nil {
		return nil, err
	}
	signature[64] += 27
	return signature, nil
}
