//go:build !nogui

package ui

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// showMnemonic shows the draft's words, and goes on once the operator has proved to have them.
func (s *signer) showMnemonic(confirmed func()) {
	const columns = 4
	words := strings.Fields(s.draft.Reveal())
	blocks := heading(fmt.Sprintf("Write down these %d words", len(words)),
		"They are the key. Whoever has them can spend, so use paper and take no photograph. They are not shown again.")
	rows := len(words) / columns
	for r := range rows {
		b := block{space: 14}
		for i := r; i < len(words); i += rows {
			b = b.then(style{mono, 14, inkMuted}, fmt.Sprintf("%2d ", i+1)).then(style{mono, 18, inkText}, fmt.Sprintf("%-10s", words[i]))
		}
		blocks = append(blocks, b)
	}
	doc := s.document(blocks...)
	buttons := footer(s.button("Cancel", escapeKey, s.showKeys),
		s.button("I have written them down", enterKey, func() { s.confirmMnemonic(words, confirmed) }).as(primaryButton))
	s.show(page{title: "New mnemonic", body: narrow(column(doc, doc, buttons)), scroll: doc.press, leave: func() { doc.set() }})
}

func (s *signer) confirmMnemonic(words []string, confirmed func()) {
	const asked = 4
	positions := rand.Perm(len(words))[:asked]
	slices.Sort(positions)
	f := form{title: "Check what you wrote", purpose: "Type these words from your paper.", verb: "Continue", back: func() { s.showMnemonic(confirmed) }}
	answers := make([]*entry, asked)
	for i, position := range positions {
		answers[i] = s.entry("")
		f.fields = append(f.fields, field{fmt.Sprintf("Word %d", position+1), answers[i]})
	}
	f.submit = func() {
		for i, position := range positions {
			if !strings.EqualFold(strings.TrimSpace(answers[i].Text), words[position]) {
				s.object(answers[i], fmt.Errorf("that is not word %d; check your paper, or go back to see the words again", position+1))
				return
			}
		}
		confirmed()
	}
	s.showForm(f)
}
