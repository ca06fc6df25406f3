//go:build !nogui

package ui

import (
	"errors"

	_ "fyne.io/fyne/v2/app"

	"github.com/airsign/airsign/internal/appliance"
	"github.com/airsign/airsign/internal/demo"
	"github.com/airsign/airsign/transport"
)

var errNoWindow = errors.New("this build has no window; use the command line")

// Signer runs the signer's window.
func Signer(home string, session *appliance.Session, camera string) error { return errNoWindow }

// Send runs the online side's window.
func Send(request transport.Payload, proposal *appliance.Proposal, signers []string, camera string) ([]appliance.Verified, error) {
	return nil, errNoWindow
}

// Demo runs both sides in one window.
func Demo(d *demo.Demo, camera string, verified func([]appliance.Verified)) error { return errNoWindow }
