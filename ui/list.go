//go:build !nogui

package ui

import (
	"slices"

	"fyne.io/fyne/v2"
)

// A list is a document of rows, of which one is selected.
type list struct {
	*document
	rows, selected int
	open           func(row int) // for Enter or a click; may be nil
}

func (w *window) list(open func(row int)) *list {
	l := &list{document: w.document(), open: open}
	l.marked = func(block int) bool { return l.blocks[block].item == l.selected+1 }
	l.tapped = func(block int) {
		if item := l.blocks[block].item; item > 0 {
			l.choose(item - 1)
			l.openSelected()
		}
	}
	return l
}

// fill shows rows, or else says what to do about there being none.
func (l *list) fill(rows [][]block, ifEmpty string) {
	var blocks []block
	for i, row := range rows {
		for _, b := range row {
			b.item, b.space = i+1, 0
			blocks = append(blocks, b)
		}
	}
	if len(rows) == 0 {
		blocks = paragraphs(bodyStyle, asideTone, ifEmpty)
	}
	l.rows, l.selected = len(rows), 0
	l.set(blocks...)
}

func (l *list) choose(row int) {
	l.selected = max(0, min(row, l.rows-1))
	first := slices.IndexFunc(l.blocks, func(b block) bool { return b.item == l.selected+1 })
	last := first
	for last+1 < len(l.blocks) && l.marked(last+1) {
		last++
	}
	l.reveal(first, last)
}

func (l *list) openSelected() {
	if l.open != nil && l.rows > 0 {
		l.open(l.selected)
	}
}

func (l *list) press(name fyne.KeyName) bool {
	const page = 8
	steps := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page, fyne.KeyHome: -l.rows, fyne.KeyEnd: l.rows,
	}
	if step := steps[name]; step != 0 {
		l.choose(l.selected + step)
		return true
	}
	if name == fyne.KeyReturn {
		l.openSelected()
	}
	return name == fyne.KeyReturn
}
