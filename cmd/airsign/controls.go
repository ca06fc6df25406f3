package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/airsign/airsign/internal/appliance"
	"github.com/airsign/airsign/internal/sheet"
	"github.com/airsign/airsign/internal/textfile"
	"github.com/airsign/airsign/schemes/assets"
	"github.com/airsign/airsign/transport"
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

// readFile reads a file, or standard input for -.
func (c *console) readFile(path string) ([]byte, error) {
	if path == "-" {
		return textfile.ReadAll(c.in)
	}
	return textfile.Read(path)
}

type contactCmd struct {
	Add    contactAddCmd    `cmd:"" help:"Add a known recipient." example:"airsign contact add 'Custody, Zürich' 0x5A3452815aD530392C9170eE2fD6003434f2211A"`
	Import contactImportCmd `cmd:"" help:"Add every row of a CSV file with the columns Name and Address, or none." example:"airsign contact import contacts.csv"`
	List   contactListCmd   `cmd:"" help:"List the contacts." example:"airsign contact list"`
	Remove contactRemoveCmd `cmd:"" help:"Remove a contact." example:"airsign contact remove 'Custody, Zürich'"`
}

func (f previewed) addContacts(c *console, contacts ...appliance.Contact) error {
	return f.apply(c,
		func(s appliance.Settings) (appliance.Preview, error) { return s.PreviewContacts(contacts) },
		func(s *appliance.Session) error { return s.AddContacts(contacts) })
}

type contactAddCmd struct {
	Name    string `arg:"" help:"What reviews will call it."`
	Address string `arg:"" help:"An Ethereum address or a STARK key."`
	previewed
}

func (cmd contactAddCmd) Run(c *console) error {
	contact, err := appliance.NewContact(cmd.Name, cmd.Address)
	if err != nil {
		return err
	}
	return cmd.addContacts(c, contact)
}

type contactImportCmd struct {
	File     string `arg:"" help:"The CSV file."`
	Encoding string `help:"The code page of a file that is not UTF-8 or UTF-16, such as windows-1251." placeholder:"NAME"`
	previewed
}

func (cmd contactImportCmd) Run(c *console) error {
	data, err := c.readFile(cmd.File)
	if err != nil {
		return err
	}
	contacts, err := sheet.ReadContacts(data, cmd.Encoding)
	if err != nil {
		return fmt.Errorf("%s: %w", cmd.File, err)
	}
	for _, remark := range contacts.Remarks {
		c.sayf("Note: %s", remark)
	}
	return cmd.addContacts(c, contacts.List...)
}

type contactListCmd struct {
	JSON bool `help:"Print one JSON object for each contact."`
}

func (cmd contactListCmd) Run(c *console) error {
	_, settings, err := c.settings()
	if err != nil || cmd.JSON {
		return errors.Join(err, printJSON(c, settings.Contacts...))
	}
	for _, contact := range settings.Contacts {
		c.printf("%s  %s", contact.Address, contact.Name)
	}
	if len(settings.Contacts) == 0 {
		c.sayf(`There are no contacts yet. Add one with "airsign contact add".`)
	}
	return nil
}

type contactRemoveCmd struct {
	Contact string `arg:"" help:"Its name or its address."`
}

func (cmd contactRemoveCmd) Run(c *console) error {
	session, err := c.quorum()
	if err != nil {
		return err
	}
	return c.done(session.RemoveContact(cmd.Contact), "Removed the contact %s.", cmd.Contact)
}

type assetsCmd struct {
	Import assetsImportCmd `cmd:"" help:"Add the names and decimals in a venue's file or a token list." example:"airsign assets import metadata.json"`
	List   assetsListCmd   `cmd:"" help:"List the assets. With no vault, list the built-in ones." example:"airsign assets list"`
}

func (c *console) readAssets(source string) (*assets.File, error) {
	payload, err := c.read(source)
	if err != nil {
		return nil, err
	}
	if payload.Type != transport.Bytes {
		return nil, fmt.Errorf("%s holds ur:%s, not an asset file", source, payload.Type)
	}
	file, err := assets.ReadFile(payload.Data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source, err)
	}
	return file, nil
}

type assetsImportCmd struct {
	Source string `arg:"" help:"The asset file, as a SOURCE."`
	previewed
}

func (cmd assetsImportCmd) Run(c *console) error {
	file, err := c.readAssets(cmd.Source)
	if err != nil {
		return err
	}
	c.sayf("This is %s.", file.Kind)
	return cmd.apply(c,
		func(s appliance.Settings) (appliance.Preview, error) { return s.PreviewAssets(file) },
		func(s *appliance.Session) error { return s.ImportAssets(file) })
}

type assetsListCmd struct {
	JSON bool `help:"Print one JSON object for each entry."`
}

func (cmd assetsListCmd) Run(c *console) error {
	_, settings, err := c.settings()
	if err != nil && !errors.Is(err, appliance.ErrNoVault) {
		return err
	}
	all := assets.NewTable(settings.Assets).All()
	if cmd.JSON {
		return printJSON(c, all...)
	}
	for _, entry := range all {
		c.printf("%s: %s", entry.Where(), entry.What())
	}
	return nil
}

type policyCmd struct {
	Set  policySetCmd  `cmd:"" help:"Replace the policy with a TOML file." example:"airsign policy set policy.toml"`
	Show policyShowCmd `cmd:"" help:"Print the policy as TOML, and say what it enforces." example:"airsign policy show > policy.toml"`
}

type policySetCmd struct {
	File string `arg:"" help:"The policy."`
	previewed
}

func (cmd policySetCmd) Run(c *console) error {
	data, err := c.readFile(cmd.File)
	if err != nil {
		return err
	}
	return cmd.apply(c,
		func(s appliance.Settings) (appliance.Preview, error) { return s.PreviewPolicy(data) },
		func(s *appliance.Session) error { return s.SetPolicy(data) })
}

type policyShowCmd struct{}

func (policyShowCmd) Run(c *console) error {
	_, settings, err := c.settings()
	if err != nil {
		return err
	}
	rules, err := settings.Rules()
	if text := strings.TrimSpace(settings.Policy); text != "" {
		c.printf("%s", strings.ReplaceAll(text, "\t", " "))
	}
	return c.done(err, "%s", strings.Join(rules, "\n"))
}
