//go:build !nogui

package ui

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"github.com/go-gl/glfw/v3.3/glfw"

	_ "github.com/airsign/airsign/ui/internal/english" // keeps Fyne quiet about the locale
)

// runWindow opens a window on the desktop, lets start fill it, and returns once it has been closed
// and its jobs have ended. It must be called on the main goroutine.
func runWindow(start func(*window)) {
	// With no ID, Fyne stores no preferences.
	app.SetMetadata(fyne.AppMetadata{Name: "airsign", Icon: icon(), Migrations: map[string]bool{"fyneDo": true}})
	a := app.NewWithID("")

	// Fyne quits on these signals without closing the window. Once its loop has ended, it runs a
	// posted function on whichever goroutine posts it.
	open, closed := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	post := func(f func()) {
		if open.Err() != nil {
			return
		}
		fyne.Do(func() {
			if open.Err() == nil {
				f()
			}
		})
	}
	w := newWindow(open, a, os.Getenv("FYNE_THEME") == "dark", post, time.Now)
	w.SetOnClosed(closed)

	a.Lifecycle().SetOnStarted(func() {
		w.Resize(fyne.NewSize(640, 400))
		w.CenterOnScreen()
		w.Show()
		w.Resize(fittingSize(w.Canvas().Scale())) // the scale is known only now
		w.CenterOnScreen()
		start(w)
		var tick func()
		tick = func() {
			w.tick()
			time.AfterFunc(tickInterval, func() { post(tick) })
		}
		tick()
	})
	a.Run()
	closed()
	w.jobs.Wait()
}

// fittingSize returns a comfortable size that fits the screen: a line below its edge would count as
// seen. Fyne does not tell the screen's size, so this asks the library under it.
func fittingSize(scale float32) fyne.Size {
	const titleBar = 32
	size := fyne.NewSize(1120, 800)
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return fyne.NewSize(1000, 560)
	}
	_, _, width, height := monitor.GetWorkarea()
	return size.Min(fyne.NewSize(float32(int(float32(width)/scale)), float32(int(float32(height)/scale)-titleBar)))
}
