package keys

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

// The first byte of the stored form. Vaults hold these, so they never change.
const (
	tagSecp256k1 = 1
	tagStark     = 2
	tagBabyJub   = 3
	tagMnemonic  = 4
)

var keyTags = [...]Type{tagSecp256k1: Secp256k1, tagStark: Stark, tagBabyJub: BabyJub}

// MarshalBinary returns the stored form, which is not encrypted: the caller
// should clear it after use. The form is frozen:
//
//	secp256k1   0x01, then the key as 32 big-endian bytes
//	stark       0x02, then the same
//	babyjub     0x03, then the same
//	mnemonic    0x04, a byte n (16, 20, 24, 28 or 32), n bytes of BIP-39 entropy
//	            for the English list, then to the end the passphrase as UTF-8
//	            in NFKD, if there is one
func (s *Secret) MarshalBinary() ([]byte, error) {
	var data []byte
	err := s.use(func(m *material) error {
		if s.kind == Mnemonic {
			data = slices.Concat([]byte{tagMnemonic, byte(len(m.entropy))}, m.entropy, m.passphrase)
		} else {
			data = slices.Concat([]byte{byte(slices.Index(keyTags[:], s.kind))}, m.key[:])
		}
		return nil
	})
	return data, err
}

// Unmarshal reads what [Secret.MarshalBinary] wrote, and keeps no reference to
// data. It is cheap: seeds and public keys are computed on first use.
func Unmarshal(data []byte) (*Secret, error) {
	if len(data) < 2 {
		return nil, errors.New("the stored secret is cut short")
	}
	switch tag, body := data[0], data[1:]; tag {
	case tagSecp256k1, tagStark, tagBabyJub:
		if len(body) != 32 {
			return nil, fmt.Errorf("the stored key has %d bytes, not 32", len(body))
		}
		return newKey(keyTags[tag], (*[32]byte)(body))
	case tagMnemonic:
		return unmarshalMnemonic(int(body[0]), body[1:])
	default:
		return nil, errors.New("the stored secret is of an unknown type; a newer airsign may have written it")
	}
}

func unmarshalMnemonic(n int, rest []byte) (*Secret, error) {
	switch {
	case n < 16 || n > 32 || n%4 != 0:
		return nil, errors.New("the stored mnemonic has a length that BIP-39 does not allow")
	case len(rest) < n:
		return nil, errors.New("the stored mnemonic is cut short")
	case !utf8.Valid(rest[n:]):
		return nil, errors.New("the stored mnemonic's passphrase is not UTF-8")
	default:
		return newMnemonic(rest[:n], rest[n:]), nil
	}
}
