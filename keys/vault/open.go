package vault

import (
	"crypto/ed25519"
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/airsign/airsign/keys"
)

// Open is a vault that a quorum has opened. Changes last only once they are sealed and stored.
type Open struct {
	Settings []byte
	Secrets  map[string]*keys.Secret

	doc       document
	authority ed25519.PrivateKey
}

// A Credential is a new operator.
type Credential struct{ Name, Passphrase string }

type secrets struct {
	Authority []byte            `json:"authority"` // the seed
	Keys      map[string][]byte `json:"keys"`
}

func (s secrets) wipe() {
	clear(s.Authority)
	for _, key := range s.Keys {
		clear(key)
	}
}

// New starts an empty vault. A light one has passphrases that are cheap to guess, and is for tests.
func New(credentials []Credential, quorum int, light bool) (*Open, []*Operator, error) {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	o := &Open{Secrets: map[string]*keys.Secret{}, authority: private}
	if o.doc = (document{Format: format, Version: version, Authority: public, Quorum: quorum, WorkFactor: workFactor}); light {
		o.doc.WorkFactor = lightWorkFactor
	}
	if err := checkQuorum(quorum, len(credentials)); err != nil {
		return nil, nil, err
	}
	var operators []*Operator
	for i, c := range credentials {
		for _, earlier := range credentials[:i] {
			if normalise(earlier.Passphrase) == normalise(c.Passphrase) {
				return nil, nil, errSharedPassphrase
			}
		}
		op, err := o.add(c)
		if err != nil {
			return nil, nil, err
		}
		operators = append(operators, op)
	}
	return o, operators, nil
}

var errSharedPassphrase = errors.New("two operators cannot have the same passphrase: one person would count as both")

func checkQuorum(quorum, operators int) error {
	if quorum < 1 || quorum > operators {
		return fmt.Errorf("a quorum of %d does not fit %d operators; it must be at least 1, and at most their number", quorum, operators)
	}
	return nil
}

// Open joins the operators' shares. With too few, there is no key to decrypt the secrets with.
func (v *Vault) Open(operators []*Operator) (*Open, error) {
	shares := map[int][]byte{}
	for _, op := range operators {
		i, err := v.position(op)
		if err != nil {
			return nil, err
		}
		if shares[i], err = decrypt(v.doc.Operators[i].Share, op.identity); err != nil {
			return nil, err
		}
		defer clear(shares[i])
	}
	if len(shares) < v.doc.Quorum {
		return nil, fmt.Errorf("%w: this takes the passphrases of %d different operators, and has %d", ErrQuorum, v.doc.Quorum, len(shares))
	}
	plain, err := join(v.doc.Secrets, v.bound, shares)
	defer clear(plain)
	var stored secrets
	if err != nil || json.Unmarshal(plain, &stored) != nil || len(stored.Authority) != ed25519.SeedSize {
		return nil, ErrDamaged
	}
	defer stored.wipe()

	o := &Open{Secrets: map[string]*keys.Secret{}, doc: v.doc, authority: ed25519.NewKeyFromSeed(stored.Authority)}
	o.doc.Operators = slices.Clone(v.doc.Operators)
	for name, data := range stored.Keys {
		if o.Secrets[name], err = keys.Unmarshal(data); err != nil {
			return nil, ErrDamaged
		}
	}
	o.Settings, err = v.Settings(operators[0])
	return o, err
}

// Seal returns the vault file, under a new master key. The anchor is JSON to be signed along with it.
func (o *Open) Seal(anchor []byte) ([]byte, error) {
	stored := secrets{Authority: o.authority.Seed(), Keys: map[string][]byte{}}
	defer stored.wipe()
	recipients, err := o.doc.recipients()
	for name, secret := range o.Secrets {
		if err == nil {
			stored.Keys[name], err = secret.MarshalBinary()
		}
	}
	if err != nil {
		return nil, err
	}
	plain, err := json.Marshal(stored)
	if err != nil {
		return nil, err
	}
	defer clear(plain)

	master, shares, err := split(o.doc.Quorum, len(recipients))
	if err != nil {
		return nil, err
	}
	for i, share := range shares {
		defer clear(share)
		if o.doc.Operators[i].Share, err = encrypt(share, recipients[i]); err != nil {
			return nil, err
		}
	}
	if o.doc.Settings, err = encrypt(o.Settings, recipients...); err != nil {
		return nil, err
	}
	o.doc.Anchor = anchor
	line, err := json.Marshal(o.doc)
	if err != nil {
		return nil, err
	}
	o.doc.Secrets = master.Seal(nil, nil, plain, bound(line))
	if line, err = json.Marshal(o.doc); err != nil {
		return nil, err
	}
	signature := ed25519.Sign(o.authority, append([]byte(signatureContext), line...))
	return fmt.Appendf(nil, "%s\n%s\n", line, hex.EncodeToString(signature)), nil
}

// Attest signs a SHA-256 hash as the authority. A hash is too short to pass for a vault.
func (o *Open) Attest(hash [32]byte) []byte { return ed25519.Sign(o.authority, hash[:]) }

// Wipe overwrites the secrets, as far as Go allows.
func (o *Open) Wipe() {
	clear(o.authority)
	for _, secret := range o.Secrets {
		secret.Wipe()
	}
}
