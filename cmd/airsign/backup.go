package main

import (
	"errors"

	"github.com/airsign/airsign/internal/appliance"
)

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
