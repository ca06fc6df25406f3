//go:build !nogui

// Package english tells Fyne that the windows are in English, before it asks the environment.
//
// Fyne does that while its packages are initialised, and logs an error for a locale such as C.UTF-8,
// which would then stand above the output of every command. Go initialises the packages that are ready
// in the order of their paths. This one needs only os, and its path comes before that of the library
// through which Fyne reads the locale.
package english

import "os"

//nolint:gochecknoinits // main would be too late
func init() { _ = os.Setenv("LANGUAGE", "en") }
