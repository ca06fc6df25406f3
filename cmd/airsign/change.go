package main

import (
	"errors"
	"os"

	"github.com/airsign/airsign/internal/appliance"
	"github.com/airsign/airsign/review"
)

// previewed is for a change that is shown before it is made.
type previewed struct {
	DryRun bool `help:"Only show what would change."`
	confirmation
}

func (f previewed) apply(c *console, preview func(appliance.Settings) (appliance.Preview, error), change func(*appliance.Session) error) error {
	session, settings, err := c.settings()
	if err != nil {
		return err
	}
	shown, err := preview(settings)
	if err != nil {
		return err
	}
	for _, line := range shown.Changes {
		c.printf("%s", line)
	}
	for _, line := range shown.Remarks {
		c.sayf("Note: %s", line)
	}
	if len(shown.Changes) == 0 || f.DryRun {
		return c.done(nil, "Nothing was changed.")
	}
	if err := f.confirm(c, "Go ahead?"); err != nil {
		return err
	}
	if err := c.enterRest(session); err != nil {
		return err
	}
	return c.done(change(session), "Done, and recorded in the journal.")
}

// done reports a change, unless it failed.
func (c *console) done(err error, format string, args ...any) error {
	if err == nil {
		c.sayf(format, args...)
	}
	return err
}

// confirmation is for changes. It asks only a person: a script has said what it wants by running.
type confirmation struct {
	Yes bool `help:"Do not ask first."`
}

func (f confirmation) confirm(c *console, question string) error {
	if f.Yes || !isTerminal(os.Stdin) {
		return nil
	}
	if answer, _ := c.ask(review.Printable(question) + " [y/N] "); !isYes(answer) {
		return errors.New("nothing was changed")
	}
	return nil
}
