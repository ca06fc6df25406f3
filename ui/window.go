//go:build !nogui

package ui

import (
	"context"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// A window is the frame that every screen shares: a banner, a side panel, the page and a message.
type window struct {
	fyne.Window
	open   context.Context // ends when the window closes
	look   look
	glyphs glyphCache
	post   func(func()) // runs a function on Fyne's thread, later
	now    func() time.Time

	root, aside, menu, body *fyne.Container
	banner, message         *document
	progress                *meter
	notice                  *fyne.Container // the message and the progress
	page                    page
	shownAt                 time.Time
	folder                  string // where the last file was

	jobs                 sync.WaitGroup
	task                 *task
	timers               []timer
	lastTouch, deafUntil time.Time
}

// A page is what a screen puts in the window. All but its title and body may be left out.
type page struct {
	title  string
	body   fyne.CanvasObject
	footer fyne.CanvasObject
	menu   fyne.CanvasObject
	focus  fyne.Focusable

	press  func(key) bool          // comes before the buttons' keys
	scroll func(fyne.KeyName) bool // comes after them
	typed  func(rune)              // takes a hand scanner's text
	tick   func()
	leave  func()
	// holdsNotice means that the body has put the window's notice near what it is about.
	holdsNotice bool
	// public means that the page holds nothing private, so it stays when the vault locks itself.
	public bool
}

// A message that is taller than this scrolls, and leaves the page its room.
const tallestMessage = 104

func newWindow(open context.Context, app fyne.App, dark bool, post func(func()), now func() time.Time) *window {
	w := &window{open: open, look: newLook(dark), glyphs: glyphCache{}, post: post, now: now, lastTouch: now()}
	app.Settings().SetTheme(w.look)
	w.Window = app.NewWindow("airsign")
	w.banner, w.message, w.progress = w.document(), w.document(), w.meter()
	w.notice = container.New(columnLayout{most: tallestMessage}, w.message, w.progress.Container)
	w.progress.Hide()
	w.aside, w.menu, w.body = container.NewStack(), container.NewStack(), container.New(columnLayout{})
	w.banner.Hide()
	w.aside.Hide()

	const asideWidth, menuWidth, widest = 296, 176, 1000
	main := container.New(marginLayout{x: margin, y: 12, widest: widest}, w.body)
	all := container.New(rowLayout{widths: []float32{asideWidth, menuWidth, rest}}, w.aside, w.menu, main)
	w.root = container.New(columnLayout{grow: all}, w.banner, all)
	w.SetPadded(false)
	w.SetContent(w.root)
	w.listen()
	return w
}

// show replaces the page.
func (w *window) show(p page) {
	if w.page.leave != nil {
		w.page.leave()
	}
	w.page, w.shownAt = p, w.now()
	w.SetTitle("airsign: " + p.title)
	if dropDown := w.Canvas().Overlays().Top(); dropDown != nil {
		dropDown.Hide()
	}
	w.Canvas().Unfocus()

	w.notice.Hide()
	w.body.Layout, w.body.Objects = columnLayout{gap: gap, grow: p.body}, []fyne.CanvasObject{p.body}
	if !p.holdsNotice {
		w.body.Objects = append(w.body.Objects, w.notice)
	}
	if p.footer != nil {
		w.body.Objects = append(w.body.Objects, p.footer)
	}
	if w.menu.Hide(); p.menu != nil {
		w.menu.Objects = []fyne.CanvasObject{p.menu}
		w.menu.Show()
	}
	w.arrange()
	if p.focus != nil {
		w.Canvas().Focus(p.focus)
	}
}

// arrange lays the window out again, after something in it has been shown, hidden or rewritten.
func (w *window) arrange() { w.root.Refresh() }

// say shows a message under the page, until the next message or page. Empty text takes it away.
func (w *window) say(t tone, text string) {
	w.message.set(paragraphs(bodyStyle, t, sentence(text))...)
	setVisible(w.notice, text != "")
	w.arrange()
}

func (w *window) fail(err error) { w.say(dangerTone, err.Error()) }

func setVisible(o fyne.CanvasObject, visible bool) {
	switch {
	case visible == o.Visible():
	case visible:
		o.Show()
	default:
		o.Hide()
	}
}

// footer has the way back, if any, on the left, and the ways on at the right.
func footer(back *button, on ...*button) fyne.CanvasObject {
	widths, objects := []float32{rest}, []fyne.CanvasObject{space(0)}
	if back != nil {
		widths, objects = []float32{0, rest}, []fyne.CanvasObject{back, space(0)}
	}
	for _, b := range on {
		widths, objects = append(widths, 0), append(objects, b)
	}
	return row(widths, objects...)
}

func (w *window) back(to func()) *button { return w.button("Back", escapeKey, to) }
