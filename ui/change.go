//go:build !nogui

package ui

import "github.com/airsign/airsign/internal/appliance"

// A change is an edit of the vault, for the quorum to see and approve.
type change struct {
	title   string
	preview appliance.Preview
	verb    string
	apply   func(ceremony *appliance.Session) error
	back    func(appliance.Settings) // shows the page to go on from, whatever the outcome
	done    string
}

func (s *signer) propose(c change) {
	blocks := heading(c.title, "This changes the vault, and goes into its history.")
	above := float32(gap)
	for _, line := range c.preview.Changes {
		blocks, above = append(blocks, para(bodyStyle, sentence(line)).below(above)), 3
	}
	for _, remark := range c.preview.Remarks {
		blocks = append(blocks, para(bodyStyle, sentence(remark)).toned(warningTone).below(8))
	}
	ceremony := s.session.Ceremony()
	s.hush() // a hand scanner could have typed its way here
	s.ask(question{
		title: "Approve a change", blocks: blocks, gate: ceremony, yes: c.verb, no: "Cancel",
		decline: func() { s.withSettings(c.back) },
		approve: func() {
			s.attempt("Changing the vault", func(*task) error {
				defer ceremony.Lock()
				return c.apply(ceremony)
			}, func(err error) {
				s.withSettings(func(settings appliance.Settings) {
					if c.back(settings); err != nil {
						s.fail(err)
					} else {
						s.say(goodTone, c.done)
					}
				})
			})
		},
	})
}
