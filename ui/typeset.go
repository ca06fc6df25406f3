//go:build !nogui

package ui

import (
	"math"
	"strings"
)

// A line is what a document shows, or does not show, as a whole.
type line struct {
	block    int
	first    bool // of its block
	runs     []run
	space    float32 // the part of the height that lies above the block's background
	baseline float32
	height   float32
}

// A run is legible text in its place.
type run struct {
	x     float32
	text  string
	style style
}

const (
	labelColumn = 124
	inset       = 14 // of text on a background
	signColumn  = 28
	padding     = 6 // above and below text on a background
)

// typeset breaks blocks into lines that fit a width. It drops nothing, and is safe on any goroutine.
func typeset(blocks []block, width float32) (lines []line) {
	for i, b := range blocks {
		left, right := float32(0), width
		backed := b.tone != plainTone || b.item != 0
		if backed {
			left, right = inset, width-inset
		}
		if b.box || tones[b.tone].sign != "" {
			left += signColumn
		}
		label := flow{left: left, x: left, right: labelColumn - gap}
		if b.label != "" {
			label.add(span{b.label, mutedStyle})
			left = labelColumn
		}
		value := flow{left: left, x: left, right: right}
		for _, s := range b.spans {
			value.add(s)
		}
		start := len(lines)
		for row := range max(1, len(label.rows), len(value.rows)) {
			lines = append(lines, newLine(i, append(label.row(row), value.row(row)...)))
		}

		first, last := &lines[start], &lines[len(lines)-1]
		above := b.space
		if backed && (i == 0 || !continues(blocks[i-1], b)) {
			above += padding
		}
		if backed && (i == len(blocks)-1 || !continues(b, blocks[i+1])) {
			last.height += padding
		}
		first.first, first.space = true, b.space
		first.baseline += above
		first.height += above
	}
	return lines
}

// continues reports whether two blocks share one background.
func continues(a, b block) bool { return a.tone == b.tone && a.item == b.item && b.space == 0 }

func newLine(block int, runs []run) line {
	size := smallStyle.size - 1
	for _, r := range runs {
		size = max(size, r.style.size)
	}
	ems := func(n float64) float32 { return float32(math.Round(n * float64(size))) }
	return line{block: block, runs: runs, baseline: ems(1.08), height: ems(1.45)}
}

// A flow fills a column with text.
type flow struct {
	left, right, x float32
	rows           [][]run
}

func (f *flow) row(i int) []run {
	if i >= len(f.rows) {
		return nil
	}
	return f.rows[i]
}

func (f *flow) add(s span) {
	for text := s.style.face.legible(s.text); text != ""; {
		before, hex, after := cutHex(text)
		for word := range strings.SplitAfterSeq(before, " ") {
			f.word(word, s.style)
		}
		if hex != "" {
			f.hex(hex, style{mono, s.style.size - 1, s.style.ink})
		}
		text = after
	}
}

// cutHex finds the first number that is as long as an address, or longer.
func cutHex(text string) (before, hex, after string) {
	const shortest = len("0x") + 40
	for from := 0; ; {
		i := strings.Index(text[from:], "0x")
		if i < 0 {
			return text, "", ""
		}
		start := from + i
		from = len(text) - len(strings.TrimLeft(text[start+2:], "0123456789abcdefABCDEF"))
		if from-start >= shortest {
			return text[:start], text[start:from], text[from:]
		}
	}
}

// hex sets digits in fours, for reading aloud. The gaps are narrower than a space.
func (f *flow) hex(text string, s style) {
	between := s.width(" ") * 0.7
	if f.x > f.left && f.x+s.width(text)+between*float32(len(text)/4) > f.right {
		f.newRow()
	}
	f.word(text[:2], s.in(inkMuted))
	for i := 2; i < len(text); i += 4 {
		f.x += between
		f.word(text[i:min(i+4, len(text))], s)
	}
}

// word keeps a word in one piece, unless it is longer than a row.
func (f *flow) word(text string, s style) {
	if width := s.width(strings.TrimSuffix(text, " ")); text != "" && f.x > f.left && f.x+width > f.right && f.left+width <= f.right {
		f.newRow()
	}
	t, start, x := s.face.load(), 0, f.x
	for i, r := range text {
		advance := t.advance(r) * float32(s.size)
		if r != ' ' && f.x+advance > f.right && f.x > f.left {
			f.put(run{x, text[start:i], s})
			f.newRow()
			start, x = i, f.x
		}
		f.x += advance
	}
	f.put(run{x, text[start:], s})
}

func (f *flow) put(r run) {
	if len(f.rows) == 0 {
		f.rows = append(f.rows, nil)
	}
	if r.text != "" {
		f.rows[len(f.rows)-1] = append(f.rows[len(f.rows)-1], r)
	}
}

func (f *flow) newRow() { f.rows, f.x = append(f.rows, nil), f.left }
