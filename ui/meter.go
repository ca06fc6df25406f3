//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// A meter is a bar of which a part is filled.
type meter struct {
	*fyne.Container
	from, to float32
}

func (w *window) meter() *meter {
	m := &meter{}
	m.Container = container.New(meterLayout{m}, canvas.NewRectangle(w.look.ink(inkRule)), canvas.NewRectangle(w.look.ink(inkAccent)))
	return m
}

func (m *meter) set(from, to float32) {
	if from != m.from || to != m.to {
		m.from, m.to = from, to
		m.Refresh()
	}
}

type meterLayout struct{ *meter }

func (m meterLayout) Layout(bars []fyne.CanvasObject, size fyne.Size) {
	place(bars[0], 0, 0, size.Width, size.Height)
	place(bars[1], m.from*size.Width, 0, (m.to-m.from)*size.Width, size.Height)
}

func (meterLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, 6) }
