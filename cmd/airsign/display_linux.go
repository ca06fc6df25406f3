package main

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// reachDisplay knocks on the X server's socket, since the toolkit crashes when nobody is there.
func reachDisplay() error {
	display := os.Getenv("DISPLAY")
	host, rest, _ := strings.Cut(display, ":")
	if host != "" && host != "unix" {
		return fmt.Errorf("the display %s is reached over a network, and airsign cannot use one", display)
	}
	number, _, _ := strings.Cut(rest, ".")
	for _, path := range []string{"@/tmp/.X11-unix/X" + number, "/tmp/.X11-unix/X" + number} {
		socket, err := unix.Socket(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
		if err != nil {
			return err
		}
		// The socket stays open: a server resets when its last client leaves, and would drop the window's.
		if unix.Connect(socket, &unix.SockaddrUnix{Name: path}) == nil {
			return nil
		}
		_ = unix.Close(socket)
	}
	return fmt.Errorf("the display %s does not answer", display)
}
