//go:build !linux

package main

func reachDisplay() error { return nil }
