//go:build !nogui

package main

import (
	"github.com/airsign/airsign/ui"
)

const hasWindows = true

var (
	signerWindow = ui.Signer
	sendWindow   = ui.Send
	demoWindow   = ui.Demo
)
