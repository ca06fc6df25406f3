//go:build !nogui

package ui

import (
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"github.com/airsign/airsign/internal/appliance"
)

func (s *signer) showBackup() {
	blocks := append(heading("Backup", "One encrypted file holds the keys, contacts, assets, policy and history."), rosterBlocks(s.session.Roster())...)
	blocks = append(blocks, labelled("Vault", bodyStyle, s.home),
		para(bodyStyle, "Make a backup after every change, and keep it away from this computer. "+
			"It opens with the passphrases that the operators have today.").toned(asideTone).below(16),
		para(bodyStyle, "To restore one, start airsign on a computer that has no vault. A backup never overwrites one.").toned(asideTone).below(8))
	doc := s.document(blocks...)
	s.showSection(backupSection, page{body: doc, scroll: doc.press, footer: footer(nil, s.button("Save a backup", ctrl(fyne.KeyS), func() {
		s.saveFile("Save a backup", "airsign-"+s.now().UTC().Format(time.DateOnly)+".backup", s.showBackup, s.session.Backup)
	}).as(primaryButton))})
}

func rosterBlocks(r appliance.Roster) []block {
	return []block{
		labelled("Operators", bodyStyle, strings.Join(r.Operators, ", ")).below(16),
		labelled("Quorum", bodyStyle, fmt.Sprintf("%d of %d", r.Quorum, len(r.Operators))),
	}
}

func (s *signer) restore() {
	s.openFile("Restore a backup", s.showWelcome, func(path string) {
		var backup *appliance.Backup
		s.work("Reading the backup", func() (err error) {
			backup, err = appliance.OpenBackup(path)
			return err
		}, func() { s.askToRestore(path, backup) })
	})
}

func (s *signer) askToRestore(path string, backup *appliance.Backup) {
	blocks := append(heading("Restore a backup", path), rosterBlocks(backup.Roster())...)
	blocks = append(blocks, labelled("Into", bodyStyle, s.home),
		para(bodyStyle, "Whatever was signed after this backup was made is not in its history, and does not count toward the day's limits.").toned(warningTone).below(16))
	s.ask(question{title: "Restore", blocks: blocks, gate: backup, yes: "Restore", no: "Cancel", decline: s.showWelcome, approve: func() {
		var session *appliance.Session
		s.work("Restoring the backup", func() (err error) {
			session, err = backup.Restore(s.home)
			return err
		}, func() {
			if s.session = session; session.Roster().Quorum > 1 {
				session.Lock() // a quorum must not linger in the window
			}
			s.ifUnlocked(s.showScan)
			s.say(goodTone, "The backup is restored. "+backup.Outcome)
		})
	}})
}
