//go:build !nogui

package ui

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/airsign/airsign/transport"
	"github.com/airsign/airsign/transport/qr"
)

// A codeView shows a QR code as large as fits, with a whole number of device pixels to a module.
type codeView struct {
	*canvas.Raster
	code *qr.Code
}

func (w *window) codeView(paper ink) *codeView {
	v := &codeView{}
	v.Raster = canvas.NewRaster(func(width, height int) image.Image {
		img := image.NewRGBA(image.Rect(0, 0, width, height))
		fill(img, img.Rect, w.look.ink(paper))
		if v.code != nil {
			paintCode(img, v.code)
		}
		return img
	})
	v.ScaleMode = canvas.ImageScalePixels
	return v
}

func (v *codeView) set(code *qr.Code) {
	v.code = code
	v.Refresh()
}

func paintCode(dst *image.RGBA, code *qr.Code) {
	modules, size := code.Modules(), dst.Rect.Size()
	scale := min(size.X, size.Y) / modules
	origin := size.Sub(image.Pt(modules, modules).Mul(scale)).Div(2)
	fill(dst, image.Rect(0, 0, modules*scale, modules*scale).Add(origin), color.White)
	bits := code.Image(1)
	for y := range modules {
		for x := range modules {
			if red, _, _, _ := bits.At(x, y).RGBA(); red == 0 {
				draw.Draw(dst, image.Rect(x*scale, y*scale, (x+1)*scale, (y+1)*scale).Add(origin), image.Black, image.Point{}, draw.Src)
			}
		}
	}
}

var (
	densities = [...]struct {
		name     string
		fragment int
	}{{"normal", transport.DefaultFragment}, {"low", 100}, {"lowest", 50}, {"high", 400}, {"highest", 800}}
	speeds = [...]int{5, 2, 10} // frames a second
)

// A player shows a payload as an animated code. Its page must call tick.
type player struct {
	*codeView
	w         *window
	payload   transport.Payload
	animation *transport.Animation

	density, speed, frame int
	paused, drawing       bool
	due                   time.Time
	beside                []fyne.CanvasObject // hidden while the code fills the screen
}

func (w *window) player(payload transport.Payload, paper ink) (*player, error) {
	animation, err := transport.Animate(payload, densities[0].fragment)
	return &player{codeView: w.codeView(paper), w: w, payload: payload, animation: animation}, err
}

func (p *player) tick() {
	if still := p.frame > 0 && (p.paused || p.animation.Count() == 1); still || p.drawing || p.w.now().Before(p.due) {
		return
	}
	animation, frame := p.animation, p.frame
	p.drawing, p.due = true, p.w.now().Add(time.Second/time.Duration(speeds[p.speed])-tickInterval/2)
	p.frame++
	var code *qr.Code
	var err error
	p.w.background(func() { code, err = animation.Code(frame) }, func() {
		if p.drawing = false; err != nil {
			p.paused = true
			p.w.fail(err)
			return
		}
		p.set(code)
	})
}

func (p *player) nextDensity() {
	density := (p.density + 1) % len(densities)
	animation, err := transport.Animate(p.payload, densities[density].fragment)
	if err != nil {
		p.w.fail(err)
		return
	}
	p.density, p.animation, p.frame = density, animation, 0
}

// controls returns the buttons for a camera that cannot keep up, and hides beside when asked to fill
// the screen.
func (p *player) controls(beside ...fyne.CanvasObject) (density, speed, pause, fill *button) {
	p.beside = beside
	relabel := func() {
		density.setLabel("Density: " + densities[p.density].name)
		speed.setLabel(fmt.Sprintf("Speed: %d a second", speeds[p.speed]))
		pause.setLabel(map[bool]string{false: "Pause", true: "Play"}[p.paused])
	}
	density = p.w.button("", ctrl(fyne.KeyD), func() { p.nextDensity(); relabel() })
	speed = p.w.button("", ctrl(fyne.KeyF), func() { p.speed = (p.speed + 1) % len(speeds); relabel() })
	pause = p.w.button("", ctrl(fyne.KeyP), func() { p.paused = !p.paused; relabel() })
	relabel()
	return density, speed, pause, p.w.button("Fill the screen", plainKey(fyne.KeyF11), func() { p.fillScreen(true) })
}

func (p *player) fillScreen(on bool) {
	if on == p.w.FullScreen() {
		return
	}
	for _, o := range p.beside {
		setVisible(o, !on)
	}
	p.w.SetFullScreen(on)
	if p.w.say(plainTone, ""); on {
		p.w.say(plainTone, "Press Esc to go back.")
		p.w.after(2*time.Second, func() {
			if p.w.FullScreen() {
				p.w.say(plainTone, "")
			}
		})
	}
}

func (p *player) press(k key) bool {
	leaving := p.w.FullScreen() && (k == escapeKey || k.name == fyne.KeyF11)
	if leaving {
		p.fillScreen(false)
	}
	return leaving
}

// page shows the code with something beside it.
func (p *player) page(title string, side fyne.CanvasObject, sideWidth float32) page {
	return page{title: title, body: row([]float32{rest, sideWidth}, p.Raster, side),
		press: p.press, tick: p.tick, leave: func() { p.fillScreen(false) }}
}
