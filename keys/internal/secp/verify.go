package secp

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
)

// firstV is what Ethereum adds to the parity of R's y coordinate to make v.
const firstV = 27

var errMismatch = errors.New("the signature does not match the address and the hash")

// AddressOf returns the address of a public key in SEC 1's uncompressed form.
func AddressOf(public []byte) common.Address {
	return common.BytesToAddress(crypto.Keccak256(public[1:]))
}

// Verify checks r ‖ s ‖ v. It refuses the high s that EIP-2 forbids.
func Verify(address common.Address, digest [32]byte, signature [65]byte) error {
	if v := signature[64]; v != firstV && v != firstV+1 {
		return fmt.Errorf("the signature's v is %d, not 27 or 28", v)
	}
	signature[64] -= firstV
	r, s := new(big.Int).SetBytes(signature[:32]), new(big.Int).SetBytes(signature[32:64])
	if !crypto.ValidateSignatureValues(signature[64], r, s, true) {
		return errors.New("the signature's r or s is out of range; s must be in the lower half")
	}
	public, err := crypto.Ecrecover(digest[:], signature[:])
	if err != nil || AddressOf(public) != address {
		return errMismatch
	}
	return nil
}
