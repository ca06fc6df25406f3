// Package appliance is the one ceremony: read, review, approve, record, sign.
//
// Every rule lives here or below, and the window and the command line only call it, so neither can
// skip a check. A Session is a home folder and the operators whose passphrases have been entered. Any
// one of them can review. Signing and every change open the vault with a quorum, check the journal,
// do their work, record it and wipe the secrets again, all under one lock.
package appliance

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/airsign/airsign/keys/vault"
)

// Errors that callers tell apart.
var (
	ErrNoVault    = errors.New("there is no vault")
	ErrPassphrase = vault.ErrPassphrase
	ErrQuorum     = vault.ErrQuorum
	ErrJournal    = errors.New("the journal is not as the quorum left it")
	ErrBusy       = errors.New("the vault is busy: another airsign is writing to it; try again in a moment")
	ErrLocked     = errors.New("the vault is locked; enter a passphrase")
)

// DefaultHome returns the folder that holds the vault unless the user names another.
func DefaultHome() (string, error) {
	config, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("%w; name the vault's folder with --home", err)
	}
	return filepath.Join(config, "airsign"), nil
}

// A Session is safe for concurrent use. Its methods touch the disk or derive keys, so may be slow.
type Session struct {
	store *store
	now   func() time.Time

	mu       sync.Mutex
	roster   *vault.Vault // as last read
	entered  []*vault.Operator
	standing bool
}

// Connect returns a locked session with the vault in a home folder.
func Connect(home string) (*Session, error) {
	s := &Session{store: &store{home: home}, now: time.Now}
	err := s.store.locked(func() (err error) {
		s.roster, _, err = s.store.readVault()
		return err
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Home returns the vault's folder.
func (s *Session) Home() string { return s.store.home }

// A Roster says who can open the vault, and who has.
type Roster struct {
	Operators, Entered []string
	Quorum             int
}

// Missing returns how many more passphrases a signing or a change needs.
func (r Roster) Missing() int { return max(0, r.Quorum-len(r.Entered)) }

// Absent returns the operators whose passphrases have not been entered.
func (r Roster) Absent() []string {
	return slices.DeleteFunc(slices.Clone(r.Operators), func(name string) bool { return slices.Contains(r.Entered, name) })
}

// Roster is quick: it does not touch the disk.
func (s *Session) Roster() Roster {
	s.mu.Lock()
	defer s.mu.Unlock()
	return Roster{Operators: s.roster.Operators(), Entered: names(s.entered), Quorum: s.roster.Quorum()}
}

func names(operators []*vault.Operator) (all []string) {
	for _, op := range operators {
		all = append(all, op.Name())
	}
	return all
}

// Enter takes an operator's passphrase. Without a name, it finds whose it is.
func (s *Session) Enter(name, passphrase string) error {
	var current *vault.Vault
	if err := s.store.locked(func() (err error) { current, _, err = s.store.readVault(); return err }); err != nil {
		return err
	}
	s.remember(current)
	return s.unlock(current, name, passphrase)
}

func (s *Session) unlock(current *vault.Vault, name, passphrase string) error {
	candidates := []string{name}
	if roster := s.Roster(); name == "" {
		candidates = append(roster.Absent(), roster.Entered...)
	}
	op, err := current.Unlock(passphrase, candidates...)
	switch {
	case errors.Is(err, ErrPassphrase) && strings.TrimSpace(passphrase) != passphrase:
		return fmt.Errorf("%w; it starts or ends with a space, which counts", err)
	case errors.Is(err, ErrPassphrase):
		return fmt.Errorf("%w; check Caps Lock and the keyboard's layout, then try again", err)
	case err != nil:
		return err
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	if slices.Contains(names(s.entered), op.Name()) {
		return fmt.Errorf("%w: the passphrase of %s was given twice, and the operators must be different ones", ErrQuorum, op.Name())
	}
	s.entered = append(s.entered, op)
	return nil
}

// Stand lets the passphrases entered so far count for every ceremony, until Lock.
func (s *Session) Stand() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.standing = true
}

// Ceremony returns a session for one signing or change, to be dropped after it. Where there are
// several approvers, it starts with none, so that each enters a passphrase for this very approval.
func (s *Session) Ceremony() *Session {
	s.mu.Lock()
	defer s.mu.Unlock()
	ceremony := &Session{store: s.store, now: s.now, roster: s.roster}
	if s.standing || s.roster.Quorum() == 1 {
		ceremony.entered = slices.Clone(s.entered)
	}
	return ceremony
}

// Lock forgets every passphrase.
func (s *Session) Lock() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.entered, s.standing = nil, false
}

func (s *Session) operators() []*vault.Operator {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.entered)
}

func (s *Session) remember(v *vault.Vault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.roster = v
}
