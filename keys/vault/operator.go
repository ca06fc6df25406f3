package vault

import (
	"bytes"
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"unicode/utf8"

	"filippo.io/age"
	"golang.org/x/text/unicode/norm"
)

const (
	maxOperators  = 16
	minPassphrase = 10

	// scrypt's cost, as a power of two. The bound stops a file from asking for more than 1 GiB.
	workFactor      = 18
	lightWorkFactor = 10
	maxWorkFactor   = 20
)

// An Operator is one whose passphrase has been entered.
type Operator struct {
	name      string
	identity  *age.X25519Identity
	authority []byte
}

// Name returns the operator's name.
func (op *Operator) Name() string { return op.name }

// Format prints the name and never the identity, whatever the verb.
func (op *Operator) Format(f fmt.State, _ rune) { fmt.Fprint(f, op.name) }

// Unlock tries a passphrase on the named operators in turn. Each try takes most of a second.
func (v *Vault) Unlock(passphrase string, names ...string) (*Operator, error) {
	for _, name := range names {
		i := v.doc.index(name)
		if i < 0 {
			return nil, v.doc.unknown(name)
		}
		op, err := v.doc.Operators[i].unlock(passphrase)
		if errors.Is(err, ErrPassphrase) {
			continue
		}
		if err != nil {
			return nil, err
		}
		if at, err := v.position(op); err != nil || at != i {
			return nil, ErrDamaged
		}
		return op, nil
	}
	return nil, ErrPassphrase
}

func (d *document) index(name string) int {
	return slices.IndexFunc(d.Operators, func(m member) bool { return strings.EqualFold(m.Name, name) })
}

func (d *document) unknown(name string) error {
	return fmt.Errorf("there is no operator %q; the operators are %s", name, strings.Join(d.names(), ", "))
}

// A lock holds the authority's public key, then the identity as age writes it.
func (m member) unlock(passphrase string) (*Operator, error) {
	key, err := age.NewScryptIdentity(normalise(passphrase))
	if err != nil {
		return nil, ErrPassphrase // it is empty
	}
	key.SetMaxWorkFactor(maxWorkFactor)
	defer releaseScrypt(m.Lock)
	reader, err := age.Decrypt(bytes.NewReader(m.Lock), key)
	if errors.As(err, new(*age.NoIdentityMatchError)) {
		return nil, ErrPassphrase
	}
	plain, err := readAll(reader, err)
	defer clear(plain)
	if err != nil || len(plain) < ed25519.PublicKeySize {
		return nil, ErrDamaged
	}
	identity, err := age.ParseX25519Identity(string(plain[ed25519.PublicKeySize:]))
	if err != nil {
		return nil, ErrDamaged
	}
	return &Operator{m.Name, identity, bytes.Clone(plain[:ed25519.PublicKeySize])}, nil
}

// CheckPassphrase says why a new passphrase will not do.
func CheckPassphrase(passphrase string) error {
	if n := utf8.RuneCountInString(norm.NFC.String(passphrase)); n < minPassphrase {
		return fmt.Errorf("a passphrase needs at least %d characters; several random words are best", minPassphrase)
	}
	return nil
}

func (d *document) enrol(name, passphrase string) (member, *Operator, error) {
	if err := CheckPassphrase(passphrase); err != nil {
		return member{}, nil, err
	}
	identity, err := age.GenerateX25519Identity()
	if err != nil {
		return member{}, nil, err
	}
	key, err := age.NewScryptRecipient(normalise(passphrase))
	if err != nil {
		return member{}, nil, err
	}
	key.SetWorkFactor(d.WorkFactor)
	plain := slices.Concat(d.Authority, []byte(identity.String()))
	defer clear(plain)
	lock, err := encrypt(plain, key)
	releaseScrypt(lock)
	return member{Name: name, Recipient: identity.Recipient().String(), Lock: lock}, &Operator{name, identity, d.Authority}, err
}

// normalise lets a passphrase be typed on another keyboard or system.
func normalise(passphrase string) string { return norm.NFKC.String(passphrase) }

// releaseScrypt hands back the 256 MiB that a full-strength lock takes. Left to the collector, a few
// operators in a row would exhaust a small computer.
func releaseScrypt(lock []byte) {
	if !bytes.Contains(lock, fmt.Appendf(nil, " %d\n", lightWorkFactor)) {
		debug.FreeOSMemory()
	}
}

func encrypt(plain []byte, recipients ...age.Recipient) ([]byte, error) {
	var out bytes.Buffer
	w, err := age.Encrypt(&out, recipients...)
	if err != nil {
		return nil, err
	}
	if _, err := w.Write(plain); err != nil {
		return nil, err
	}
	err = w.Close()
	return out.Bytes(), err
}

func decrypt(sealed []byte, identity age.Identity) ([]byte, error) {
	return readAll(age.Decrypt(bytes.NewReader(sealed), identity))
}

func readAll(r io.Reader, err error) (plain []byte, _ error) {
	if err == nil {
		plain, err = io.ReadAll(r)
	}
	if err != nil {
		return nil, ErrDamaged
	}
	return plain, nil
}

func (d *document) recipients() ([]age.Recipient, error) {
	var all []age.Recipient
	for _, m := range d.Operators {
		recipient, err := age.ParseX25519Recipient(m.Recipient)
		if err != nil {
			return nil, ErrDamaged
		}
		all = append(all, recipient)
	}
	return all, nil
}

// Encrypt returns a writer of an age file that any one of the operators can read.
func (v *Vault) Encrypt(w io.Writer) (io.WriteCloser, error) {
	recipients, err := v.doc.recipients()
	if err != nil {
		return nil, err
	}
	return age.Encrypt(w, recipients...)
}

// Decrypt reads what Vault.Encrypt wrote.
func (op *Operator) Decrypt(r io.Reader) (io.Reader, error) { return age.Decrypt(r, op.identity) }
