package appliance

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/airsign/airsign/keys"
	"github.com/airsign/airsign/keys/vault"
	"github.com/airsign/airsign/review"
	"github.com/airsign/airsign/schemes"
	"github.com/airsign/airsign/schemes/loopring"
	"github.com/airsign/airsign/transport"
)

// A Key is the public side of a secret in the vault.
type Key struct {
	Name    string       `json:"name"`
	Type    keys.Type    `json:"type"`
	Public  string       `json:"public"`
	Schemes []string     `json:"schemes,omitempty"` // if any, the key signs only for these
	Wallet  *keys.Wallet `json:"wallet,omitempty"`  // of a mnemonic
}

// A KeyRef names a key, or one of a mnemonic's accounts, as NAME or NAME/3.
type KeyRef struct {
	Key
	Account uint32
	Public  string // of that account
	indexed bool   // the account was named, so no other will do
}

func (r KeyRef) String() string {
	if r.Account > 0 {
		return fmt.Sprintf("%s/%d", r.Name, r.Account)
	}
	return r.Name
}

// ErrNoSuchKey matches the error for a name that no key has.
var ErrNoSuchKey = errors.New("there is no key")

// Key looks a key up by NAME, or an account of a mnemonic by NAME/INDEX.
func (s Settings) Key(reference string) (KeyRef, error) {
	name, index, indexed := strings.Cut(reference, "/")
	i := slices.IndexFunc(s.Keys, func(k Key) bool { return strings.EqualFold(k.Name, name) })
	if i < 0 {
		return KeyRef{}, fmt.Errorf(`%w %s; see "airsign key list"`, ErrNoSuchKey, review.Quote(name))
	}
	ref := KeyRef{Key: s.Keys[i], Public: s.Keys[i].Public, indexed: indexed}
	if !indexed {
		return ref, nil
	}
	account, err := strconv.ParseUint(index, 10, 31)
	if err != nil || ref.Wallet == nil {
		return KeyRef{}, fmt.Errorf("%w %s; only a mnemonic has accounts, as NAME/0, NAME/1 and so on", ErrNoSuchKey, review.Quote(reference))
	}
	ref.Account = uint32(account)
	ref.Public, err = ref.Wallet.Address(ref.Account)
	return ref, err
}

// secret returns a key's secret. Whoever asks for a mnemonic's account must wipe it.
func (r KeyRef) secret(open *vault.Open) (*keys.Secret, error) {
	secret := open.Secrets[r.Name]
	switch {
	case secret == nil:
		return nil, vault.ErrDamaged
	case r.Type == keys.Mnemonic:
		return secret.Account(r.Account)
	}
	return secret, nil
}

// AddKey stores a secret, and wipes it. With schemes, the key signs only for those.
func (s *Session) AddKey(name string, secret *keys.Secret, only []string) (key Key, err error) {
	err = s.change(func(st *state, open *vault.Open) (change, error) {
		key, err = st.addKey(open, name, secret, only)
		return change{fmt.Sprintf("Add the %s key %s", key.Type, key.Name), key.describe()}, err
	})
	return key, err
}

// CheckKeyName says why a new key cannot have a name, and returns the name as it would be stored.
func (s Settings) CheckKeyName(name string) (string, error) {
	name, err := cleanName("key", name)
	if err != nil {
		return "", err
	}
	if strings.Contains(name, "/") {
		return "", errors.New("a key's name cannot hold a /, which picks a mnemonic's account")
	}
	if _, err := s.Key(name); err == nil {
		return "", fmt.Errorf("there is already a key %s; choose another name", review.Quote(name))
	}
	return name, nil
}

func (st *state) addKey(open *vault.Open, name string, secret *keys.Secret, only []string) (key Key, err error) {
	if name, err = st.CheckKeyName(name); err != nil {
		return key, err
	}
	key = Key{Name: name, Type: secret.Type(), Public: secret.Public()}
	for _, scheme := range only {
		if scheme = strings.ToLower(strings.TrimSpace(scheme)); !slices.Contains(schemes.Names(), scheme) {
			return key, fmt.Errorf("%s is not a scheme; the schemes are %s", review.Quote(scheme), strings.Join(schemes.Names(), ", "))
		}
		key.Schemes = append(key.Schemes, scheme)
	}
	if key.Type == keys.Mnemonic {
		wallet, err := secret.Wallet()
		if err != nil {
			return key, err
		}
		key.Wallet = &wallet
	}
	st.Keys, open.Secrets[name] = append(st.Keys, key), secret
	return key, nil
}

func (k Key) describe() string {
	if len(k.Schemes) > 0 {
		return fmt.Sprintf("%s, only for %s", k.Public, strings.Join(k.Schemes, ", "))
	}
	return k.Public
}

// The venues whose keys can be derived from an Ethereum key.
const (
	ForLoopring = "loopring"
	ForEdgeX    = "edgex"
)

// A Derivation asks for the key that a venue's web app would derive.
type Derivation struct {
	Name, From, Venue string
	Nonce             uint32 // Loopring's key nonce
	Exchange          string // Loopring's exchange, if not mainnet's
	Schemes           []string
}

// DeriveKey stores a venue's key without anyone seeing it.
func (s *Session) DeriveKey(d Derivation) (key Key, err error) {
	err = s.change(func(st *state, open *vault.Open) (change, error) {
		from, err := st.Key(d.From)
		if err != nil {
			return change{}, err
		}
		if from.Type != keys.Secp256k1 && from.Type != keys.Mnemonic {
			return change{}, fmt.Errorf("%s is a %s key; a venue's key is derived from a secp256k1 key or a mnemonic", from, from.Type)
		}
		source, err := from.secret(open)
		if err != nil {
			return change{}, err
		}
		if from.Type == keys.Mnemonic {
			defer source.Wipe()
		}
		derived, err := d.derive(source)
		if err == nil {
			key, err = st.addKey(open, d.Name, derived, d.Schemes)
		}
		return change{fmt.Sprintf("Derive the key %s for %s from %s", key.Name, d.Venue, from), key.describe()}, err
	})
	return key, err
}

func (d Derivation) derive(source *keys.Secret) (*keys.Secret, error) {
	switch venue := strings.ToLower(d.Venue); {
	case venue == ForLoopring && d.Exchange == "":
		return keys.DeriveLoopring(source, loopring.MainnetExchange, d.Nonce)
	case venue == ForLoopring:
		return keys.DeriveLoopring(source, d.Exchange, d.Nonce)
	case venue != ForEdgeX:
		return nil, fmt.Errorf("a key can be derived for %s or %s, not for %s", ForLoopring, ForEdgeX, review.Quote(d.Venue))
	case d.Nonce != 0 || d.Exchange != "":
		return nil, errors.New("only Loopring's keys take a nonce or an exchange")
	}
	return keys.DeriveEdgeX(source)
}

// RemoveKey deletes a key from the vault. Backups still hold it.
func (s *Session) RemoveKey(name string) error {
	return s.change(func(st *state, open *vault.Open) (change, error) {
		key, err := st.Key(name)
		if err != nil {
			return change{}, err
		}
		if key.indexed {
			return change{}, errors.New("an account cannot be removed on its own, only its whole mnemonic")
		}
		st.Keys = slices.DeleteFunc(st.Keys, func(k Key) bool { return k.Name == key.Name })
		if secret := open.Secrets[key.Name]; secret != nil {
			secret.Wipe()
		}
		delete(open.Secrets, key.Name)
		return change{"Remove the key " + key.Name, key.describe()}, nil
	})
}

// An Export is a secret in the form that importing takes.
type Export struct {
	Secret        string
	HasPassphrase bool // the words alone do not restore the mnemonic
}

// ExportKey gives out a secret, once that is in the journal.
func (s *Session) ExportKey(name string) (Export, error) {
	var export Export
	err := s.change(func(st *state, open *vault.Open) (change, error) {
		key, err := st.Key(name)
		if err != nil {
			return change{}, err
		}
		secret := open.Secrets[key.Name]
		if secret == nil || key.indexed {
			if secret, err = key.secret(open); err != nil {
				return change{}, err
			}
			defer secret.Wipe()
		}
		export = Export{secret.Reveal(), secret.HasPassphrase()}
		return change{"Export the secret of the key " + key.String(), key.Public}, nil
	})
	if err != nil {
		return Export{}, err
	}
	return export, nil
}

// Pairing returns what a browser wallet scans to watch a mnemonic, and the first addresses that the
// wallet should then list.
func (k Key) Pairing() (payload transport.Payload, addresses []string, err error) {
	const shown = 5
	if k.Wallet == nil {
		return payload, nil, fmt.Errorf("%s is a %s key; a browser wallet pairs only with a mnemonic", k.Name, k.Type)
	}
	for i := range uint32(shown) {
		address, err := k.Wallet.Address(i)
		if err != nil {
			return payload, nil, err
		}
		addresses = append(addresses, address)
	}
	data, err := schemes.Pairing(*k.Wallet)
	return transport.Payload{Type: schemes.WalletPairing, Data: data}, addresses, err
}
