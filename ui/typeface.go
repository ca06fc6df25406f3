//go:build !nogui

package ui

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/airsign/airsign/review"
)

// A face is one of the fonts that Fyne embeds.
type face uint8

const (
	regular face = iota
	bold
	mono
)

type typeface struct {
	*sfnt.Font
	ascii [utf8.RuneSelf]float32 // advances, in ems
}

var (
	typefaces     [3]typeface
	typefacesOnce sync.Once
)

func (f face) load() *typeface {
	typefacesOnce.Do(func() {
		for i, file := range []fyne.Resource{theme.DefaultTextFont(), theme.DefaultTextBoldFont(), theme.DefaultTextMonospaceFont()} {
			parsed, err := sfnt.Parse(file.Content())
			if err != nil {
				panic("a font that is built in cannot be read: " + err.Error())
			}
			t := &typefaces[i]
			t.Font = parsed
			for r := range t.ascii {
				t.ascii[r] = t.measure(rune(r))
			}
		}
	})
	return &typefaces[f]
}

// measure returns a character's advance in ems, or 0 if the font lacks it.
func (t *typeface) measure(r rune) float32 {
	const em = 1000
	index, err := t.GlyphIndex(nil, r)
	if err != nil || index == 0 {
		return 0
	}
	advance, err := t.GlyphAdvance(nil, index, fixed.I(em), font.HintingNone)
	if err != nil {
		return 0
	}
	return float32(advance) / float32(fixed.I(em))
}

func (t *typeface) advance(r rune) float32 {
	if r < utf8.RuneSelf {
		return t.ascii[r]
	}
	return t.measure(r)
}

// legible escapes whatever a face cannot show truly when characters are set side by side from the
// left: those that it lacks, marks that attach to a neighbour, and scripts that need shaping.
func (f face) legible(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text
	}
	var out strings.Builder
	t := f.load()
	for _, r := range review.Printable(text) {
		if r >= ' ' && t.advance(r) > 0 && !unicode.IsMark(r) && unicode.In(r, unicode.Latin, unicode.Common, unicode.Greek, unicode.Cyrillic) {
			out.WriteRune(r)
		} else {
			out.WriteString(review.EscapeRune(r))
		}
	}
	return out.String()
}

// A style is how a stretch of text is set.
type style struct {
	face face
	size uint8
	ink  ink
}

var (
	titleStyle   = style{bold, 21, inkText}
	amountStyle  = style{bold, 26, inkText}
	partyStyle   = style{regular, 18, inkText}
	headingStyle = style{bold, 15, inkText}
	bodyStyle    = style{regular, 15, inkText}
	mutedStyle   = style{regular, 14, inkMuted}
	codeStyle    = style{mono, 14, inkText}
	smallStyle   = style{regular, 13, inkMuted}
)

func (s style) in(i ink) style {
	s.ink = i
	return s
}

func (s style) width(text string) (ems float32) {
	t := s.face.load()
	for _, r := range text {
		ems += t.advance(r)
	}
	return ems * float32(s.size)
}
