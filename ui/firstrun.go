//go:build !nogui

package ui

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/airsign/airsign/internal/appliance"
)

func (s *signer) showWelcome() {
	intro := append(heading("Welcome to airsign", ""),
		para(bodyStyle, "This computer will hold your keys, and should never touch a network again. Requests come in as QR codes. "+
			"You read what each one does, and only its signature goes back.").below(4),
		para(mutedStyle, "There is no vault in "+s.home+" yet.").below(gap))
	s.show(page{title: "Welcome", body: doorstep(s.document(intro...), space(0), row([]float32{0, 0},
		s.button("Create a vault", enterKey, s.askQuorum).as(primaryButton),
		s.button("Restore a backup", ctrl(fyne.KeyR), s.restore)))})
}

func (s *signer) askQuorum() {
	const mostOperators = 9 // the command line takes more
	upTo := func(n int) (numbers []string) {
		for i := range n {
			numbers = append(numbers, strconv.Itoa(i+1))
		}
		return numbers
	}
	operators, quorum := s.picker(upTo(mostOperators)...), s.picker("1")
	operators.OnChanged = func(string) {
		n := operators.SelectedIndex() + 1
		quorum.offer(upTo(n), n/2) // a majority
	}
	s.showForm(form{
		title: "Who approves?",
		purpose: "Each operator has a passphrase of their own. Any one can review, but signing and every change take the quorum. " +
			"With more operators than the quorum, a lost passphrase does not lose the keys.",
		fields: []field{{"Operators", operators}, {"Quorum", quorum}},
		verb:   "Continue", back: s.showWelcome,
		submit: func() { s.askOperator(nil, operators.SelectedIndex()+1, quorum.SelectedIndex()+1) },
	})
}

// askOperator has a page for each operator, so that the others can look away.
func (s *signer) askOperator(earlier []appliance.Credential, count, quorum int) {
	name, passphrase, again := s.entry(""), s.secretEntry("At least 10 characters"), s.secretEntry("")
	f := form{
		title:   "Choose a passphrase",
		purpose: "Several unrelated words make a good one. Nobody can reset it, so keep a copy somewhere safe.",
		fields:  []field{{"Passphrase", passphrase}, {"The same again", again}},
		verb:    "Create the vault", back: s.askQuorum,
	}
	if count == 1 {
		name.SetText(appliance.DefaultOperator)
	} else {
		f.title, f.fields = fmt.Sprintf("Operator %d of %d", len(earlier)+1, count), append([]field{{"Name", name}}, f.fields...)
		f.purpose = "Choose your passphrase while the others look away. " + f.purpose
	}
	if len(earlier) > 0 {
		f.back = func() { s.askOperator(earlier[:len(earlier)-1], count, quorum) }
	}
	if len(earlier)+1 < count {
		f.verb = "Next operator"
	}
	f.submit = func() {
		c := appliance.Credential{Name: strings.TrimSpace(name.Text), Passphrase: passphrase.Text}
		all := append(slices.Clone(earlier), c)
		switch weak := appliance.CheckPassphrase(c.Passphrase); {
		case c.Name == "" || slices.ContainsFunc(earlier, func(e appliance.Credential) bool { return strings.EqualFold(e.Name, c.Name) }):
			s.object(name, errors.New("each operator needs a name of their own"))
		case weak != nil:
			s.object(passphrase, weak)
		case again.take() != c.Passphrase:
			passphrase.take()
			s.object(passphrase, errors.New("the two passphrases differ; type both again"))
		case len(all) < count:
			s.askOperator(all, count, quorum)
		default:
			s.create(all, quorum)
		}
	}
	s.showForm(f)
}

func (s *signer) create(operators []appliance.Credential, quorum int) {
	var session *appliance.Session
	s.work("Creating the vault", func() (err error) {
		if session, err = appliance.Create(s.home, operators, quorum, s.lightKDF); err != nil || len(operators) == 1 {
			return err
		}
		// A quorum must not linger in the window, so only the last to type stays entered.
		session.Lock()
		return session.Enter(session.Roster().Operators[len(operators)-1], operators[len(operators)-1].Passphrase)
	}, func() {
		s.session = session
		s.listKeys(appliance.Settings{})
		s.say(goodTone, "The vault is ready.")
	})
}
