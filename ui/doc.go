// Package ui holds airsign's windows.
package ui
