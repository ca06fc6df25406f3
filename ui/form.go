//go:build !nogui

package ui

import (
	"slices"

	"fyne.io/fyne/v2"
)

// A form is a page of things to fill in. Enter goes to the next entry, and submits from the last.
type form struct {
	title, purpose string
	fields         []field
	verb           string
	submit, back   func()
}

type field struct {
	label string
	input input
}

type input interface {
	fyne.CanvasObject
	fyne.Focusable
}

func (w *window) showForm(f form) {
	const labelWidth = 170
	body := column(nil, w.document(heading(f.title, f.purpose)...), space(0))
	var entries []*entry
	for _, one := range f.fields {
		label := w.document(para(bodyStyle, one.label).below(7))
		body.Add(row([]float32{labelWidth, rest}, label, one.input))
		if e, ok := one.input.(*entry); ok {
			entries = append(entries, e)
		}
	}
	for i, e := range entries {
		e.OnSubmitted = func(string) {
			if next := slices.IndexFunc(entries[i+1:], func(e *entry) bool { return !e.Disabled() }); next >= 0 {
				w.Canvas().Focus(entries[i+1+next])
			} else {
				f.submit()
			}
		}
	}
	body.Add(space(8))
	body.Add(footer(w.back(f.back), w.button(f.verb, enterKey, f.submit).as(primaryButton)))
	body.Add(w.notice)
	w.show(page{title: f.title, body: narrow(body), holdsNotice: true, focus: f.fields[0].input, leave: func() {
		for _, e := range entries {
			e.take()
		}
	}})
}

// object says why a form was not taken, and goes to the input that needs another look.
func (w *window) object(in input, err error) {
	w.fail(err)
	w.Canvas().Focus(in)
}
