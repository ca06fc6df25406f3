package transport

import (
	"bytes"
	"context"
	"image"
	"time"

	"github.com/airsign/airsign/transport/camera"
	"github.com/airsign/airsign/transport/qr"
)

const (
	retryAfter = time.Second
	// hintAfter is long enough for a hand to steady and a lens to focus.
	hintAfter = 2 * time.Second
	// goneAfter without a code in view means that it was taken away.
	goneAfter = time.Second

	unreadHint = "A code is in view but cannot be read. Move it closer and hold it still, or lower its density on the other screen."
)

// An Update is what [Watch] made of one picture, or else its trouble with the
// camera.
type Update struct {
	// Picture is the receiver's to keep. It is nil if Err is set.
	Picture *image.Gray
	// Outline is the four corners of a code in Picture, readable or not.
	Outline  []image.Point
	Progress Progress
	// Hint is advice, or the reason why a frame was skipped. It is repeated for
	// as long as it should be shown.
	Hint string
	// Err is trouble with the camera, which Watch is about to open again.
	Err error
	// Payload is set when the picture completed one. A payload that stays in
	// view is reported once.
	Payload *Payload
}

// Watch feeds c from a source that [camera.Open] takes, and calls report for
// each picture, on the caller's goroutine. Pictures that pass meanwhile are dropped.
// It goes on after a payload and after trouble. It returns when ctx ends, with
// the camera released.
func Watch(ctx context.Context, source string, c *Collector, report func(Update)) {
	watch(ctx, func() (camera.Camera, error) { return camera.Open(source) }, c, report)
}

func watch(ctx context.Context, open func() (camera.Camera, error), c *Collector, report func(Update)) {
	v := viewer{collector: c}
	for ctx.Err() == nil {
		err := v.follow(ctx, open, report)
		if ctx.Err() != nil {
			return
		}
		report(Update{Progress: c.Progress(), Err: err})
		select {
		case <-ctx.Done():
		case <-time.After(retryAfter):
		}
	}
}

// A viewer remembers what has been in front of the camera.
type viewer struct {
	collector *Collector
	reader    qr.Reader

	lastSeen    time.Time // of any code
	unreadSince time.Time // the start of a run of codes seen but not read
	hint        string
	hintUntil   time.Time
	delivered   *Payload // since the view was last empty
}

// follow reports pictures until the camera fails or ctx ends.
func (v *viewer) follow(ctx context.Context, open func() (camera.Camera, error), report func(Update)) error {
	cam, err := open()
	if err != nil {
		return err
	}
	defer cam.Close() //nolint:errcheck // there is nothing to do about it
	for ctx.Err() == nil {
		picture, err := cam.Frame(ctx)
		if err != nil {
			return err
		}
		result, err := v.reader.Read(picture)
		u := v.consider(result, err == nil, time.Now())
		u.Picture = picture
		report(u)
	}
	return ctx.Err()
}

func (v *viewer) consider(result qr.Result, read bool, now time.Time) Update {
	var u Update
	if result.Seen {
		u.Outline = result.Corners[:]
	}
	// Judged by the clock, since an emptied folder gives no pictures at all.
	if now.Sub(v.lastSeen) >= goneAfter {
		v.delivered = nil
	}
	switch {
	case read:
		v.lastSeen, v.unreadSince = now, time.Time{}
		if v.hint == unreadHint {
			v.hint = ""
		}
		u.Payload = v.collect(result.Text, now)
	case result.Seen:
		v.lastSeen = now
		if v.unreadSince.IsZero() {
			v.unreadSince = now
		} else if now.Sub(v.unreadSince) >= hintAfter {
			v.hint, v.hintUntil = unreadHint, now.Add(hintAfter)
		}
	case now.Sub(v.lastSeen) >= goneAfter:
		v.unreadSince = time.Time{}
	}
	if now.Before(v.hintUntil) {
		u.Hint = v.hint
	}
	u.Progress = v.collector.Progress()
	return u
}

// collect returns the payload that text completes, unless it is old news.
func (v *viewer) collect(text string, now time.Time) *Payload {
	p, done, err := v.collector.Add(text)
	if err != nil {
		v.hint, v.hintUntil = "Skipped: "+err.Error()+".", now.Add(hintAfter)
	}
	if !done || v.delivered != nil && v.delivered.Type == p.Type && bytes.Equal(v.delivered.Data, p.Data) {
		return nil
	}
	v.hint = ""
	v.delivered = &Payload{Type: p.Type, Data: bytes.Clone(p.Data)}
	return &p
}
