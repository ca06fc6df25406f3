package main

import (
	"errors"
	"slices"

	"github.com/airsign/airsign/internal/appliance"
)

type initCmd struct {
	Operator []string `help:"An operator's name, once for each. Passphrase files pair with them in order." sep:"none" placeholder:"NAME"`
	Quorum   *int     `help:"How many operators it takes to sign or change anything. Needed where there are several." placeholder:"M"`
	LightKDF bool     `help:"Make passphrases cheap to guess. For tests only." name:"light-kdf"`
}

func (cmd initCmd) Run(c *console) error {
	home, err := c.home()
	if err != nil {
		return err
	}
	if err := appliance.CheckVacant(home); err != nil {
		return err
	}
	if len(cmd.Operator) == 0 {
		cmd.Operator = []string{appliance.DefaultOperator}
	}
	quorum := 1
	switch {
	case len(c.passphraseFiles) > 0 && len(c.passphraseFiles) != len(cmd.Operator):
		return usagef("there are %d operators but %d passphrase files; give --operator and --passphrase-file once for each", len(cmd.Operator), len(c.passphraseFiles))
	case cmd.Quorum != nil:
		quorum = *cmd.Quorum
	case len(cmd.Operator) > 1:
		return usagef("say with --quorum how many of the %d operators it takes to sign", len(cmd.Operator))
	}
	if quorum < 1 || quorum > len(cmd.Operator) {
		return usagef("--quorum must be from 1 to %d, the number of operators", len(cmd.Operator))
	}

	credentials := make([]appliance.Credential, len(cmd.Operator))
	files := slices.Concat(c.passphraseFiles, make([]string, len(cmd.Operator))) // no file means a prompt
	for i, name := range cmd.Operator {
		if credentials[i], err = c.newPassphrase(name, files[i], "--passphrase-file"); err != nil {
			return err
		}
	}
	if _, err := appliance.Create(home, credentials, quorum, cmd.LightKDF); err != nil {
		return err
	}
	c.sayf(`Created a vault in %s, with a quorum of %d of %d. Next, add a key with "airsign key new" or "airsign key import".`, home, quorum, len(credentials))
	return nil
}

type newPassphraseFlag struct {
	NewPassphraseFile string `help:"Read the new passphrase from a file. Without it, airsign prompts." placeholder:"FILE"`
}

func (f newPassphraseFlag) credential(c *console, name string) (appliance.Credential, error) {
	return c.newPassphrase(name, f.NewPassphraseFile, "--new-passphrase-file")
}

const oldBackups = "Old backups still open with the old passphrases: make a new one, and destroy them."

type passphraseCmd struct {
	Operator string `help:"Whose passphrase to change. The default is the first to enter one." placeholder:"NAME"`
	newPassphraseFlag
}

func (cmd passphraseCmd) Run(c *console) error {
	session, err := c.quorum()
	if err != nil {
		return err
	}
	if cmd.Operator == "" {
		cmd.Operator = session.Roster().Entered[0]
	}
	credential, err := cmd.credential(c, cmd.Operator)
	if err != nil {
		return err
	}
	return c.done(session.SetPassphrase(credential), "Changed the passphrase of %s. %s", cmd.Operator, oldBackups)
}

// done reports a change, unless it failed.
func (c *console) done(err error, format string, args ...any) error {
	if err == nil {
		c.sayf(format, args...)
	}
	return err
}

type operatorCmd struct {
	List   operatorListCmd   `cmd:"" help:"List the operators." example:"airsign operator list"`
	Add    operatorAddCmd    `cmd:"" help:"Add an operator." example:"airsign operator add legal"`
	Remove operatorRemoveCmd `cmd:"" help:"Remove an operator." example:"airsign operator remove audit"`
	Quorum operatorQuorumCmd `cmd:"" help:"Change how many operators it takes." example:"airsign operator quorum 3"`
}

type operatorListCmd struct{}

func (operatorListCmd) Run(c *console) error {
	session, err := c.unlock()
	if err != nil {
		return err
	}
	roster := session.Roster()
	for _, name := range roster.Operators {
		c.printf("%s", name)
	}
	c.sayf("It takes %d of these %d to sign or change anything.", roster.Quorum, len(roster.Operators))
	return nil
}

type operatorAddCmd struct {
	Name string `arg:"" help:"The new operator."`
	newPassphraseFlag
}

func (cmd operatorAddCmd) Run(c *console) error {
	session, err := c.quorum()
	if err != nil {
		return err
	}
	credential, err := cmd.credential(c, cmd.Name)
	if err != nil {
		return err
	}
	return c.done(session.AddOperator(credential), "Added the operator %s.", cmd.Name)
}

type operatorRemoveCmd struct {
	Name string `arg:"" help:"The operator."`
}

func (cmd operatorRemoveCmd) Run(c *console) error {
	session, err := c.quorum()
	if err != nil {
		return err
	}
	return c.done(session.RemoveOperator(cmd.Name), "Removed the operator %s. %s", cmd.Name, oldBackups)
}

type operatorQuorumCmd struct {
	M int `arg:"" help:"The new quorum."`
}

func (cmd operatorQuorumCmd) Run(c *console) error {
	session, err := c.quorum()
	if err != nil {
		return err
	}
	return c.done(session.SetQuorum(cmd.M), "The quorum is now %d. Old backups still open with the old quorum.", cmd.M)
}

type backupCmd struct {
	File string `arg:"" help:"A file that does not exist yet."`
}

func (cmd backupCmd) Run(c *console) error {
	session, err := c.unlock()
	if err != nil {
		return err
	}
	return c.done(session.Backup(cmd.File), "Wrote %s, and read it back. It opens with today's passphrases and quorum.", cmd.File)
}

type restoreCmd struct {
	File           string `arg:"" help:"The backup."`
	WithoutJournal bool   `help:"Restore only the keys and settings, from a backup whose journal is damaged."`
}

func (cmd restoreCmd) Run(c *console) error {
	home, err := c.home()
	if err != nil {
		return err
	}
	backup, err := appliance.OpenBackup(cmd.File)
	if err := errors.Join(appliance.CheckVacant(home), err); err != nil {
		return err
	}
	if err := c.enterFirst(backup); err != nil {
		return err
	}
	if err := c.enterRest(backup); err != nil {
		return err
	}
	backup.WithoutJournal = cmd.WithoutJournal
	_, err = backup.Restore(home)
	return c.done(err, "Restored the vault in %s. %s", home, backup.Outcome)
}
