// Package qr draws QR codes, and reads them from camera frames and pictures.
//
// Drawing is skip2/go-qrcode's, scaled by whole pixels. Reading has two halves.
// The geometry, in internal/locate, finds a symbol and offers readings of its
// modules, each more laborious than the last. gozxing's bit decoder then takes
// or rejects each reading. Only a reading that passes Reed-Solomon checking
// becomes text, so a mistake in the geometry loses a frame and changes nothing.
//
// Pictures come from a hostile computer. Their size, and the work done on each,
// are bounded, and none causes a panic.
package qr

import (
	"errors"
	"image"

	"github.com/airsign/airsign/transport/qr/internal/locate"
)

var (
	// ErrNotFound means that a picture shows no QR code.
	ErrNotFound = errors.New("no QR code found; show the whole code, with its white border")
	// ErrUnreadable means that a picture shows a QR code that cannot be read.
	ErrUnreadable = errors.New("a QR code is seen but cannot be read; move closer, hold still or lower the density")
)

// maxModules bounds the work on a picture, over all of its readings: about 14
// of the largest version. By then a camera has a fresh frame to offer.
const maxModules = 450_000

// A Result is what a Reader made of one picture.
type Result struct {
	Text    string
	Corners [4]image.Point // clockwise around the code, within the picture's bounds
	Seen    bool           // whether a code was seen, and Corners is set
}

// A Reader reads QR codes. The zero value is ready for use, by one goroutine
// at a time.
type Reader struct {
	locator locate.Locator
}

// Read returns the text of a QR code in img, or ErrNotFound or ErrUnreadable.
// With ErrUnreadable the Result still says where the code is. The outcome
// depends on img alone, and not on earlier pictures.
func (r *Reader) Read(img *image.Gray) (Result, error) {
	if img == nil || img.Rect.Empty() {
		return Result{}, ErrNotFound
	}
	var likeliest Result
	budget := maxModules
	for symbol := range r.locator.Symbols(img) {
		for reading := range symbol.Readings() {
			result := Result{Seen: true}
			for i, corner := range reading.Corners {
				result.Corners[i] = img.Rect.Min.Add(image.Pt(min(max(corner.X, 0), img.Rect.Dx()), min(max(corner.Y, 0), img.Rect.Dy())))
			}
			if text, ok := decode(reading.Dark, reading.Side); ok {
				result.Text = text
				return result, nil
			}
			if !likeliest.Seen {
				likeliest = result
			}
			if budget -= len(reading.Dark); budget < 0 {
				return likeliest, ErrUnreadable
			}
		}
	}
	if likeliest.Seen {
		return likeliest, ErrUnreadable
	}
	return Result{}, ErrNotFound
}
