//go:build !nogui

package ui

import (
	"errors"
	"fmt"
	"time"

	"fyne.io/fyne/v2"

	"github.com/airsign/airsign/internal/appliance"
)

// idleTime is long enough to write a mnemonic down, or to fetch a second approver.
const idleTime = 10 * time.Minute

// connect says what is wrong with a vault in the window, as one opened from a menu has no terminal.
func (s *signer) connect() {
	var session *appliance.Session
	s.attempt("Looking for the vault", func(*task) (err error) {
		session, err = appliance.Connect(s.home)
		return err
	}, func(err error) {
		s.session, s.trouble = session, nil
		switch {
		case err == nil:
			s.showUnlock()
		case errors.Is(err, appliance.ErrNoVault):
			s.showWelcome()
		default:
			s.trouble = err
			s.show(page{title: "No access", holdsNotice: true, body: doorstep(
				s.document(heading("The vault cannot be opened", "It is in "+s.home)...), s.notice,
				row([]float32{0}, s.button("Try again", enterKey, s.connect).as(primaryButton)))})
			s.fail(err)
		}
	})
}

func (s *signer) unlocked() bool { return s.session != nil && len(s.session.Roster().Entered) > 0 }

func (s *signer) ifUnlocked(then func()) {
	if s.unlocked() {
		then()
	} else {
		s.showUnlock()
	}
}

func (s *signer) lock() {
	s.session.Lock()
	s.showUnlock()
}

func (s *signer) lockIfIdle() {
	switch {
	case !s.unlocked() || s.busy() || s.now().Sub(s.lastTouch) < idleTime:
	case s.page.public:
		s.session.Lock()
	default:
		s.lock()
		s.say(asideTone, fmt.Sprintf("Locked after %.0f minutes without use. Whatever was open has been dropped.", idleTime.Minutes()))
	}
}

func (s *signer) showUnlock() {
	s.dropDraft()
	clear(s.dealtWith)
	purpose := "Enter your passphrase to scan and review requests."
	if roster := s.session.Roster(); len(roster.Operators) > 1 {
		purpose = fmt.Sprintf("Any one operator can unlock it to review. Signing takes %d of the %d.", roster.Quorum, len(roster.Operators))
	}
	entry := s.passphraseRow(s.session, "Unlock", s.showScan)
	s.show(page{title: "Unlock", holdsNotice: true, focus: entry.passphrase, leave: func() { entry.passphrase.take() },
		body: doorstep(s.document(heading("Unlock the vault", purpose)...), entry.Container, s.notice, s.document(para(smallStyle, "The vault is in "+s.home)))})
}

// doorstep lays out a page that comes before the vault is open.
func doorstep(objects ...fyne.CanvasObject) fyne.CanvasObject {
	return narrow(column(nil, append([]fyne.CanvasObject{space(60), row([]float32{0}, logo(64))}, objects...)...))
}
