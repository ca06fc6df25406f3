package main

import (
	"strings"

	"github.com/airsign/airsign/internal/appliance"
)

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
