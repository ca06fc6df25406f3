// Package ui holds airsign's three windows: [Signer], [Send] and [Demo].
//
// The windows are thin. Every rule about what may be signed lives in internal/appliance, and a screen
// only lays out what that returns. The one thing that a window must get right by itself is that the
// operator has seen what they approve.
//
// So text from a request, a file or the vault does not go through Fyne's text widgets, which reorder
// right-to-left text, borrow the system's fonts and cut long words. It becomes blocks (blocks.go),
// which are broken into lines (typeset.go) and painted one character after another from the embedded
// fonts (paint.go). A document (document.go) paints only the page in view, and counts a line as seen
// when it paints it. An approval (approval.go) is offered once every line has been seen, every warning
// ticked and every passphrase entered. Signing and every change to the vault pass through it.
//
// A window shows one page at a time, and each screen's file builds its pages. All state belongs to
// Fyne's thread. Slow work runs elsewhere and hands its result back through work.go, and whatever
// depends on time hangs on one tick, so that tests can supply both the thread and the clock.
//
// The build tag nogui leaves the package empty.
package ui
