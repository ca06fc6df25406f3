//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"

	"github.com/airsign/airsign/internal/appliance"
)

// A gate opens to passphrases. A session, a ceremony and a backup are gates.
type gate interface {
	Roster() appliance.Roster
	Enter(name, passphrase string) error
}

// A passphraseRow is where an operator picks their name and enters their passphrase.
type passphraseRow struct {
	*fyne.Container
	passphrase *entry
}

func (w *window) passphraseRow(g gate, verb string, entered func()) passphraseRow {
	who, passphrase := w.picker(g.Roster().Absent()...), w.secretEntry("Passphrase")
	setVisible(who, len(g.Roster().Operators) > 1)
	submit := func() {
		if passphrase.Text == "" || who.SelectedIndex() < 0 {
			return
		}
		name, text := g.Roster().Absent()[who.SelectedIndex()], passphrase.take()
		passphrase.Password = true // one operator's peek must not uncover the next one's
		passphrase.Refresh()
		w.say(plainTone, "")
		w.work("Checking the passphrase", func() error { return g.Enter(name, text) }, func() {
			who.offer(g.Roster().Absent(), 0)
			entered()
		})
	}
	passphrase.OnSubmitted = func(string) { submit() }
	who.OnChanged = func(string) { passphrase.take() }
	return passphraseRow{row([]float32{190, rest, 0}, who, passphrase, w.button(verb, enterKey, submit).as(primaryButton)), passphrase}
}
