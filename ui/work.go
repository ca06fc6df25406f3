//go:build !nogui

package ui

import (
	"slices"
	"sync/atomic"
	"time"
)

// background runs a job off Fyne's thread, and then done on it. The window outlives its jobs, so
// closing it never cuts a write short.
func (w *window) background(job, done func()) {
	w.jobs.Go(func() {
		job()
		w.post(done)
	})
}

// A task is a job for which the operator waits.
type task struct {
	doing       string
	since       time.Time
	done, total atomic.Int64
	announced   bool
}

func (t *task) report(done, total int) {
	t.done.Store(int64(done))
	t.total.Store(int64(total))
}

func (w *window) busy() bool { return w.task != nil }

// attempt is background for a task. The window takes no input meanwhile.
func (w *window) attempt(doing string, job func(*task) error, done func(error)) {
	t := &task{doing: doing, since: w.now()}
	w.task = t
	var err error
	w.background(func() { err = job(t) }, func() {
		if w.task = nil; t.announced {
			w.progress.Hide()
			w.say(plainTone, "")
		}
		done(err)
	})
}

// work is attempt where a failure only needs saying.
func (w *window) work(doing string, job func() error, done func()) {
	w.attempt(doing, func(*task) error { return job() }, func(err error) {
		if err != nil {
			w.fail(err)
		} else {
			done()
		}
	})
}

// showTask waits a moment, so that quick tasks do not flicker.
func (w *window) showTask() {
	const moment, sweep = 200 * time.Millisecond, 1200 * time.Millisecond
	t := w.task
	if t == nil || w.now().Sub(t.since) < moment {
		return
	}
	if !t.announced {
		t.announced = true
		w.progress.Show()
		w.say(asideTone, t.doing+"…")
	}
	if total := t.total.Load(); total > 1 {
		w.progress.set(0, float32(t.done.Load())/float32(total))
		return
	}
	at := 1.3 * float32(w.now().Sub(t.since)%sweep) / float32(sweep)
	w.progress.set(max(0, at-0.3), min(1, at))
}

type timer struct {
	at time.Time
	do func()
}

// after runs do at the first tick after a delay.
func (w *window) after(delay time.Duration, do func()) {
	w.timers = append(w.timers, timer{w.now().Add(delay), do})
}

// every runs do at the next tick, and then at intervals for as long as the window is open.
func (w *window) every(interval time.Duration, do func()) {
	var again func()
	again = func() {
		do()
		w.after(interval, again)
	}
	w.after(0, again)
}

// whenIdle runs do as soon as no task is in the way.
func (w *window) whenIdle(do func()) {
	if w.busy() {
		w.after(0, func() { w.whenIdle(do) })
	} else {
		do()
	}
}

const tickInterval = 50 * time.Millisecond

func (w *window) tick() {
	timers, now := slices.Clone(w.timers), w.now()
	w.timers = slices.DeleteFunc(w.timers, func(t timer) bool { return !t.at.After(now) })
	for _, t := range timers {
		if !t.at.After(now) {
			t.do()
		}
	}
	w.showTask()
	if w.page.tick != nil {
		w.page.tick()
	}
}
