//go:build !nogui

package ui

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"

	"github.com/airsign/airsign/transport"
	"github.com/airsign/airsign/transport/camera"
)

// A scanner is the part of a page that takes payloads from a camera and from a hand scanner. The
// page must call tick and typed, and stop when it is left.
type scanner struct {
	*fyne.Container
	w       *window
	cameras *cameras
	found   func(p transport.Payload, typed bool)

	view     *viewfinder
	progress *meter
	status   *document
	choice   *picker
	devices  []camera.Device

	collector transport.Collector
	hand      handScanner
	stop      context.CancelFunc
	waiting   func() // delivers a payload that came while the window was busy

	finished             int // the number of parts of the last payload, while it is in view
	invitation, saying   string
	lastPicture, lastHit time.Time
}

func (w *window) scanner(c *cameras, invitation string, found func(p transport.Payload, typed bool)) *scanner {
	const statusHeight = 58 // fixed, so that the picture does not jump when a hint appears
	s := &scanner{w: w, cameras: c, found: found, invitation: invitation,
		view: newViewfinder(), progress: w.meter(), status: w.document(), choice: w.picker(), lastHit: w.now()}
	s.choice.Hide()
	s.choice.OnChanged = func(string) { s.switchTo(s.devices[s.choice.SelectedIndex()]) }
	s.Container = column(s.view.Raster, s.view.Raster, s.progress.Container, row([]float32{rest, 1}, s.status, space(statusHeight)), s.choice)
	s.tell(plainTone, invitation)
	s.start()
	return s
}

func (s *scanner) start() {
	ctx, cancel := context.WithCancel(s.w.open)
	s.stop = cancel
	post := func(f func()) {
		s.w.post(func() {
			if ctx.Err() == nil {
				f()
			}
		})
	}
	source := s.cameras.chosen
	s.w.jobs.Go(func() {
		s.cameras.inUse.Lock()
		defer s.cameras.inUse.Unlock()
		devices := s.cameras.list()
		source = cmp.Or(source, s.cameras.remembered(devices))
		post(func() { s.offer(devices, source) })
		var behind atomic.Bool
		transport.Watch(ctx, source, &s.collector, func(u transport.Update) {
			if u.Err != nil {
				devices := s.cameras.list() // another may have been plugged in
				post(func() { s.offer(devices, source) })
			}
			// Pictures that the window has no time for are dropped, but never a payload.
			if !behind.Swap(true) || u.Payload != nil {
				post(func() {
					behind.Store(false)
					s.update(u)
				})
			}
		})
	})
}

// offer lets the operator choose a camera, if there is any other than the one in use.
func (s *scanner) offer(devices []camera.Device, source string) {
	s.view.mirror = source == "" || camera.IsDevice(source)
	if source != "" && !slices.ContainsFunc(devices, func(d camera.Device) bool { return d.Path == source }) {
		devices = append([]camera.Device{{Name: source, Path: source}}, devices...)
	}
	if slices.Equal(devices, s.devices) {
		return
	}
	var names []string
	for _, d := range devices {
		names = append(names, d.Name)
	}
	s.devices = devices
	s.choice.offer(names, max(0, slices.IndexFunc(devices, func(d camera.Device) bool { return d.Path == source })))
	setVisible(s.choice, len(devices) > 1)
	s.w.arrange()
}

func (s *scanner) switchTo(device camera.Device) {
	s.stop()
	s.cameras.chosen = device.Path
	s.w.jobs.Go(func() { s.cameras.remember(device) })
	s.start()
}

func (s *scanner) update(u transport.Update) {
	if s.lastPicture = s.w.now(); u.Outline != nil || u.Err != nil {
		s.lastHit = s.w.now()
	}
	if u.Picture != nil || s.view.picture != nil {
		s.view.picture, s.view.outline = u.Picture, u.Outline
		s.view.Refresh()
	}
	// A finished message that stays in view is collected over and over, which is no progress.
	inView := s.w.now().Sub(s.lastHit) < time.Second
	switch {
	case u.Payload != nil:
		s.finished = u.Progress.Need
	case !inView:
		s.finished = 0
	}
	if u.Progress.Need == s.finished {
		u.Progress = transport.Progress{}
	}
	s.showProgress(u.Progress)
	switch {
	case u.Err != nil:
		s.tell(warningTone, u.Err.Error())
	case u.Hint != "":
		s.tell(warningTone, u.Hint)
	case u.Progress.Have > 0 && inView:
		s.tell(plainTone, fmt.Sprintf("Reading: %d of %d parts. Hold still.", u.Progress.Have, u.Progress.Need))
	default:
		s.tell(plainTone, s.invitation)
	}
	if u.Payload != nil {
		s.deliver(*u.Payload, s.hand.active(s.w.now()))
	}
}

func (s *scanner) showProgress(p transport.Progress) {
	s.progress.set(0, float32(p.Have)/float32(max(1, p.Need)))
}

func (s *scanner) tell(t tone, text string) {
	if text != s.saying {
		s.saying = text
		s.status.set(paragraphs(bodyStyle, t, sentence(text))...)
	}
}

func (s *scanner) deliver(p transport.Payload, typed bool) {
	if s.w.busy() {
		s.waiting = func() { s.deliver(p, typed) }
		return
	}
	s.found(p, typed)
}

func (s *scanner) typed(r rune) {
	s.lastHit = s.w.now()
	s.collect(s.hand.add(r, s.w.now()))
}

func (s *scanner) collect(text string) {
	if strings.TrimSpace(text) == "" {
		return
	}
	if !mayBeCode(text) {
		s.w.say(warningTone, "What was typed is not one of airsign's codes. This screen takes typing only from a hand scanner.")
		return
	}
	p, done, err := s.collector.Add(text)
	s.showProgress(s.collector.Progress())
	if err != nil {
		s.w.fail(fmt.Errorf("skipped what the hand scanner typed: %w; check that it uses this keyboard's layout", err))
	} else if done {
		s.deliver(p, true)
	}
}

func (s *scanner) tick() {
	const stale = 2 * time.Second
	if s.view.picture != nil && s.w.now().Sub(s.lastPicture) > stale {
		s.update(transport.Update{Progress: s.collector.Progress()})
	}
	if waiting := s.waiting; waiting != nil {
		s.waiting = nil
		waiting()
		return
	}
	s.collect(s.hand.flush(s.w.now()))
}
