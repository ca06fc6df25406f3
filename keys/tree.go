package keys

import (
	"github.com/btcsuite/btcd/btcutil/hdkeychain"
	"github.com/btcsuite/btcd/chaincfg"
	"github.com/tyler-smith/go-bip39"
)

type tree struct {
	wallet   Wallet
	external *hdkeychain.ExtendedKey
}

func (t *tree) grow(entropy, passphrase []byte) error {
	words, err := bip39.NewMnemonic(entropy)
	if err != nil {
		return err
	}
	node, err := hdkeychain.NewMaster(bip39.NewSeed(words, string(passphrase)), &chaincfg.MainNetParams)
	if err != nil {
		return err
	}
	for depth, index := range []uint32{hardened + 44, hardened + 60, hardened} {
		if node, err = node.Derive(index); err != nil {
			return err
		}
		if depth == 0 {
			t.wallet.Fingerprint = node.ParentFingerprint()
		}
	}
	public, err := node.ECPubKey()
	if err != nil {
		return err
	}
	t.wallet.PublicKey, t.wallet.ChainCode = public.SerializeCompressed(), node.ChainCode()
	t.wallet.ParentFingerprint = node.ParentFingerprint()
	t.external, err = node.Derive(0)
	return err
}

func (t *tree) account(key *[32]byte, i uint32) error {
	node, err := t.external.Derive(i)
	if err != nil {
		return err
	}
	private, err := node.ECPrivKey()
	if err != nil {
		return err
	}
	private.Key.PutBytes(key)
	return nil
}

func (t *tree) wipe() {
	if t.external != nil {
		t.external.Zero()
	}
}
