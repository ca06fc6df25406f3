package main

import (
	"github.com/airsign/airsign/internal/appliance"
)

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
