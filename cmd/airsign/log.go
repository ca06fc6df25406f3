package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/airsign/airsign/internal/appliance"
	"github.com/airsign/airsign/internal/journal"
	"github.com/airsign/airsign/internal/sheet"
	"github.com/airsign/airsign/review"
	"github.com/airsign/airsign/transport"
)

type logCmd struct {
	List     logListCmd     `cmd:"" default:"withargs" help:"Print the journal. This is the default." example:"airsign log --json"`
	Show     logShowCmd     `cmd:"" help:"Print what the operators were shown for an entry." example:"airsign log show 12"`
	Response logResponseCmd `cmd:"" help:"Print an earlier response again." example:"airsign log response 12 --qr"`
	Verify   logVerifyCmd   `cmd:"" help:"Check the chain of entries and every seal." example:"airsign log verify"`
	Accept   logAcceptCmd   `cmd:"" help:"Record that the quorum knows of damage to the journal, so that signing can go on." example:"airsign log accept"`
}

func (c *console) history() (appliance.History, error) {
	session, err := c.unlock()
	if err != nil {
		return appliance.History{}, err
	}
	return session.History()
}

type logListCmd struct {
	JSON bool `help:"Print one JSON object for each entry." xor:"form"`
	CSV  bool `help:"Print CSV for a spreadsheet." xor:"form"`
}

// Run prints what can be read even of a damaged journal, and then fails.
func (cmd logListCmd) Run(c *console) error {
	history, err := c.history()
	switch {
	case err != nil:
	case cmd.CSV:
		err = sheet.WriteJournal(c.out, history.Entries)
	case cmd.JSON:
		type line struct {
			journal.Entry
			Head string `json:"head"`
		}
		for _, e := range history.Entries {
			if err == nil {
				err = printJSON(c, line{e, e.Head})
			}
		}
	default:
		for _, e := range history.Entries {
			c.printf("%s", describeEntry(e))
		}
	}
	return errors.Join(err, history.Damage)
}

func describeEntry(e journal.Entry) string {
	line := fmt.Sprintf("%5d  %s  %-8s  %s  [%s]", e.Seq, review.Time(e.Time), e.Decision, e.Title, strings.Join(e.Operators, ", "))
	return strings.ReplaceAll(line, "\n", `\n`)
}

type logShowCmd struct {
	Seq uint64 `arg:"" help:"The entry's number."`
}

func (cmd logShowCmd) Run(c *console) error {
	history, err := c.history()
	if err != nil {
		return err
	}
	i := slices.IndexFunc(history.Entries, func(e journal.Entry) bool { return e.Seq == cmd.Seq })
	if i < 0 {
		return errors.Join(fmt.Errorf("there is no entry %d", cmd.Seq), history.Damage)
	}
	c.printf("%s", strings.TrimSpace(describeEntry(history.Entries[i])+"\n\n"+history.Entries[i].Shown))
	return history.Damage
}

type logResponseCmd struct {
	Seq uint64 `arg:"" help:"The entry's number. For a batch, that of any of its entries."`
	QR  bool   `help:"Also show the response as a QR code."`
}

func (cmd logResponseCmd) Run(c *console) error {
	history, err := c.history()
	if err != nil {
		return err
	}
	response, err := history.Response(cmd.Seq)
	if err == nil {
		err = c.printPayload(response)
	}
	if err == nil && cmd.QR {
		err = c.play(os.Stderr, response, transport.DefaultFragment)
	}
	return err
}

type logVerifyCmd struct{}

func (logVerifyCmd) Run(c *console) error {
	history, err := c.history()
	if err != nil || history.Damage != nil {
		return errors.Join(err, history.Damage)
	}
	last := history.Entries[len(history.Entries)-1]
	c.printf("The journal is whole. It ends at entry %d, with the head %s.", last.Seq, last.Head)
	for _, e := range history.Entries {
		if e.Accepts {
			c.printf("At entry %d, the quorum accepted all before it: %s.", e.Seq, e.Shown)
		}
	}
	if last.Seq > history.Sealed {
		c.printf("The entries after %d are rejections or refusals that no quorum has sealed yet.", history.Sealed)
	}
	return nil
}

type logAcceptCmd struct{ confirmation }

func (cmd logAcceptCmd) Run(c *console) error {
	const consequence = "Entries that are lost no longer count toward the limits."
	session, err := c.quorum()
	if err == nil {
		err = cmd.confirm(c, consequence+" Accept the journal as it stands?")
	}
	if err != nil {
		return err
	}
	accepted, err := session.AcceptJournal()
	if errors.Is(err, appliance.ErrNothingToAccept) {
		return c.done(nil, "%v", err)
	}
	return c.done(err, "Recorded that the quorum knows this of the journal: %s. %s", accepted, consequence)
}
