//go:build !nogui

package ui

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/airsign/airsign/internal/appliance"
	"github.com/airsign/airsign/keys"
	"github.com/airsign/airsign/schemes"
)

// keyFields are what every new key needs.
type keyFields struct {
	name         *entry
	kind, scheme *picker
}

func (s *signer) keyFields() keyFields {
	var kinds []string
	for _, t := range keyTypes {
		kinds = append(kinds, fmt.Sprintf("%s: %s", t.Type, t.use))
	}
	return keyFields{s.entry("Such as treasury"), s.picker(kinds...), s.picker(append([]string{"any venue"}, schemes.Names()...)...)}
}

func (k keyFields) keyType() keys.Type { return keyTypes[k.kind.SelectedIndex()].Type }

func (k keyFields) only() []string {
	if k.scheme.SelectedIndex() == 0 {
		return nil
	}
	return []string{k.scheme.Selected}
}

// named wraps a form's submit in the check of the key's name.
func (s *signer) named(settings appliance.Settings, k keyFields, submit func(name string)) func() {
	return func() {
		if name, err := settings.CheckKeyName(k.name.Text); err != nil {
			s.object(k.name, err)
		} else {
			submit(name)
		}
	}
}

func (s *signer) newKey(settings appliance.Settings) {
	k := s.keyFields()
	s.showForm(form{
		title: "Make a new key", purpose: "It comes from this computer's random source, and goes straight into the vault.",
		fields: []field{{"Name", k.name}, {"Type", k.kind}, {"Signs for", k.scheme}},
		verb:   "Continue", back: s.showKeys,
		submit: s.named(settings, k, func(name string) {
			keyType, only := k.keyType(), k.only()
			s.draftKey(func() (*keys.Secret, error) { return keys.Generate(keyType) }, func() {
				if add := func() { s.addDraft(name, only) }; keyType == keys.Mnemonic {
					s.showMnemonic(add)
				} else {
					add()
				}
			})
		}),
	})
}

func (s *signer) importKey(settings appliance.Settings) {
	k, secret, passphrase := s.keyFields(), s.secretEntry("12 to 24 words, or hex digits"), s.secretEntry("Most mnemonics have none")
	k.kind.OnChanged = func(string) {
		if passphrase.Enable(); k.keyType() != keys.Mnemonic {
			passphrase.take()
			passphrase.Disable()
		}
	}
	s.showForm(form{
		title: "Import a key", purpose: "A key that has been on an online computer is only as safe as that computer was.",
		fields: []field{{"Name", k.name}, {"Type", k.kind}, {"Secret", secret}, {"BIP-39 passphrase", passphrase}, {"Signs for", k.scheme}},
		verb:   "Continue", back: s.showKeys,
		submit: s.named(settings, k, func(name string) {
			keyType, text, extra, only := k.keyType(), secret.Text, passphrase.Text, k.only()
			s.draftKey(func() (*keys.Secret, error) {
				parsed, err := keys.Parse(keyType, text)
				if err != nil || extra == "" {
					return parsed, err
				}
				defer parsed.Wipe()
				return parsed.WithPassphrase(extra)
			}, func() { s.addDraft(name, only) })
		}),
	})
}

// draftKey holds a new secret until the quorum adds it, or the operator goes elsewhere.
func (s *signer) draftKey(produce func() (*keys.Secret, error), then func()) {
	var secret *keys.Secret
	s.work("Preparing the key", func() (err error) {
		if secret, err = produce(); err == nil {
			secret.Public() // slow the first time
		}
		return err
	}, func() {
		s.draft = secret
		then()
	})
}

func (s *signer) dropDraft() {
	if s.draft != nil {
		s.draft.Wipe()
		s.draft = nil
	}
}

func (s *signer) addDraft(name string, only []string) {
	secret := s.draft
	s.propose(change{
		title: "Add the key " + name, verb: "Add the key", done: "The key is added. Make a backup before you rely on it.", back: s.listKeys,
		preview: appliance.Preview{Changes: []string{"Type: " + describeKey(appliance.Key{Type: secret.Type(), Schemes: only}), "Public: " + secret.Public()}},
		apply: func(ceremony *appliance.Session) error {
			_, err := ceremony.AddKey(name, secret, only)
			return err
		},
	})
}

func ethereumKeys(settings appliance.Settings) (names []string) {
	for _, key := range settings.Keys {
		if slices.Contains([]keys.Type{keys.Mnemonic, keys.Secp256k1}, key.Type) {
			names = append(names, key.Name)
		}
	}
	return names
}

func (s *signer) deriveKey(settings appliance.Settings) {
	sources, venues := ethereumKeys(settings), []string{appliance.ForEdgeX, appliance.ForLoopring}
	k, from, venue := s.keyFields(), s.picker(sources...), s.picker("edgeX", "Loopring")
	account, nonce := s.entry("0, the first"), s.entry("0, unless the key was replaced")
	k.name.PlaceHolder = "Such as trading"
	nonce.Disable()
	venue.OnChanged = func(string) {
		if nonce.Enable(); venues[venue.SelectedIndex()] != appliance.ForLoopring {
			nonce.take()
			nonce.Disable()
		}
	}
	s.showForm(form{
		title: "Derive a venue's key", purpose: "This makes the key that the venue's web app would, without anyone seeing or typing it.",
		fields: []field{{"Name", k.name}, {"Venue", venue}, {"From the key", from}, {"Mnemonic's account", account}, {"Loopring's key nonce", nonce}},
		verb:   "Continue", back: s.showKeys,
		submit: s.named(settings, k, func(name string) {
			d := appliance.Derivation{Name: name, From: sources[from.SelectedIndex()], Venue: venues[venue.SelectedIndex()]}
			if index := strings.TrimSpace(account.Text); index != "" && index != "0" {
				d.From += "/" + index
			}
			source, err := settings.Key(d.From)
			if err != nil {
				s.object(account, err)
				return
			}
			n, err := strconv.ParseUint("0"+strings.TrimSpace(nonce.Text), 10, 32)
			if err != nil {
				s.object(nonce, errors.New("the nonce must be a whole number, such as 0 or 1"))
				return
			}
			d.Nonce = uint32(n)
			lines := []string{fmt.Sprintf("From: %s  (%s)", source.Public, source)}
			if d.Venue == appliance.ForLoopring {
				lines = append(lines, fmt.Sprintf("Key nonce: %d", n))
			}
			s.propose(change{
				title: fmt.Sprintf("Derive the key %s for %s", name, venue.Selected), verb: "Derive the key", back: s.listKeys,
				done: "The key is added. Compare its public key with the one that the venue shows.", preview: appliance.Preview{Changes: lines},
				apply: func(ceremony *appliance.Session) error {
					_, err := ceremony.DeriveKey(d)
					return err
				},
			})
		}),
	})
}
