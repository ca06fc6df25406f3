//go:build !nogui

package ui

import (
	"strings"

	"github.com/airsign/airsign/review"
)

// A block is a paragraph of a document.
type block struct {
	label string // stands in a column of its own, which the spans can never reach into
	spans []span
	tone  tone
	space float32 // above
	rule  bool    // above
	box   bool    // has a box to tick
	item  int     // the row of a list that it belongs to, from 1
}

type span struct {
	text  string
	style style
}

// A tone sets a block apart. Those that ask for attention have a sign as well as a colour.
type tone uint8

const (
	plainTone tone = iota
	asideTone
	goodTone
	warningTone
	dangerTone
)

var tones = [...]struct {
	ink, wash ink
	sign      string
}{
	asideTone:   {inkRule, inkPanel, ""},
	goodTone:    {inkAccent, inkAccentWash, "✓"},
	warningTone: {inkWarning, inkWarningWash, "⚠"},
	dangerTone:  {inkDanger, inkDangerWash, "✕"},
}

func para(s style, text string) block { return block{spans: []span{{text, s}}} }

func labelled(label string, s style, text string) block {
	return block{label: label, spans: []span{{text, s}}, space: 3}
}

func (b block) below(space float32) block {
	b.space = space
	return b
}

func (b block) then(s style, text string) block {
	b.spans = append(b.spans[:len(b.spans):len(b.spans)], span{text, s})
	return b
}

func (b block) toned(t tone) block {
	b.tone = t
	return b
}

// paragraphs has a block for each line of a text.
func paragraphs(s style, t tone, text string) (blocks []block) {
	for line := range strings.Lines(review.Printable(text)) {
		blocks = append(blocks, para(s, strings.TrimSuffix(line, "\n")).toned(t))
	}
	return blocks
}

// heading opens a screen with its name and what it is for.
func heading(title, purpose string) []block {
	if purpose == "" {
		return []block{para(titleStyle, title)}
	}
	return []block{para(titleStyle, title), para(mutedStyle, purpose).below(2)}
}

// sentence starts a message with a capital. An error's first word may be a path or a name, so only a
// plain word is changed.
func sentence(text string) string {
	first, _, _ := strings.Cut(text, " ")
	if first == "" || first == "airsign" || strings.Trim(first, "abcdefghijklmnopqrstuvwxyz;,") != "" {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
