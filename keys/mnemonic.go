package keys

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tyler-smith/go-bip39"
	"golang.org/x/text/unicode/norm"
)

func newMnemonic(entropy, passphrase []byte) *Secret {
	return newSecret(Mnemonic, &material{entropy: bytes.Clone(entropy), passphrase: bytes.Clone(passphrase)})
}

func parseMnemonic(text string) (*Secret, error) {
	words, numbers := splitMnemonic(text)
	ordered, numberingErr := orderWords(words, numbers)
	if numberingErr == nil {
		words = ordered
	}
	// A typing slip such as a zero for an o also upsets the numbering, and is
	// the more useful thing to report.
	for i, word := range words {
		if _, known := bip39.GetWordIndex(word); !known {
			return nil, fmt.Errorf("word %d is not in BIP-39's English list", i+1)
		}
	}
	if n := len(words); n < 12 || n > 24 || n%3 != 0 {
		return nil, fmt.Errorf("a mnemonic has 12, 15, 18, 21 or 24 words, not %d", n)
	}
	if numberingErr != nil {
		return nil, numberingErr
	}
	entropy, err := bip39.EntropyFromMnemonic(strings.Join(words, " "))
	if err != nil { // not wrapped: go-bip39's errors may quote a word
		return nil, errors.New("the mnemonic has a bad checksum: a word is wrong or the words are out of order")
	}
	defer clear(entropy)
	return newMnemonic(entropy, nil), nil
}

// splitMnemonic returns the words and the numbers in text, each in the order
// written. Punctuation separates like a space, so "1.", "(1)" and "#1" all number.
func splitMnemonic(text string) (words []string, numbers []int) {
	text = strings.Map(func(r rune) rune {
		if invisible(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(text))

	separator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for field := range strings.FieldsFuncSeq(text, separator) {
		word := strings.TrimLeft(field, "0123456789")
		if digits := field[:len(field)-len(word)]; digits != "" {
			// Overflow gives the largest int, which orderWords refuses.
			number, _ := strconv.Atoi(digits)
			numbers = append(numbers, number)
		}
		if word != "" {
			words = append(words, word)
		}
	}
	return words, numbers
}

// orderWords puts the i-th word at the place that the i-th number names.
func orderWords(words []string, numbers []int) ([]string, error) {
	if len(numbers) == 0 {
		return words, nil
	}
	if len(numbers) != len(words) {
		return nil, fmt.Errorf("the mnemonic has %d words but %d numbers; number every word or none", len(words), len(numbers))
	}
	ordered := make([]string, len(words))
	for i, number := range numbers {
		if number < 1 || number > len(words) {
			return nil, fmt.Errorf("the words' numbers do not run from 1 to %d", len(words))
		}
		if ordered[number-1] != "" {
			return nil, fmt.Errorf("two words have the number %d", number)
		}
		ordered[number-1] = words[i]
	}
	return ordered, nil
}

// WithPassphrase returns the same words under a BIP-39 passphrase, in place of
// any that they had. An empty passphrase is none. Every passphrase gives a
// valid wallet, so spaces and letter case count, and only the addresses can
// show a typing slip.
func (s *Secret) WithPassphrase(p string) (*Secret, error) {
	var protected *Secret
	err := s.use(func(m *material) error {
		if s.kind != Mnemonic {
			return fmt.Errorf("only a mnemonic takes a passphrase; this is a %s key", s.kind)
		}
		if !utf8.ValidString(p) {
			return errors.New("the mnemonic's passphrase is not UTF-8")
		}
		passphrase := norm.NFKD.AppendString(nil, p)
		defer clear(passphrase)
		protected = newMnemonic(m.entropy, passphrase)
		return nil
	})
	return protected, err
}

// HasPassphrase reports whether the secret is a mnemonic with a BIP-39
// passphrase, so that its words alone do not restore it.
func (s *Secret) HasPassphrase() bool {
	var has bool
	_ = s.use(func(m *material) error {
		has = len(m.passphrase) > 0
		return nil
	})
	return has
}
