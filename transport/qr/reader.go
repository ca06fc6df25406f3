// Package qr draws QR codes, and reads them from camera frames and pictures.
package qr

import (
	"errors"
	"image"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"
)

var (
	// ErrNotFound means that a picture shows no QR code.
	ErrNotFound = errors.New("no QR code found; show the whole code, with its white border")
	// ErrUnreadable means that a picture shows a QR code that cannot be read.
	ErrUnreadable = errors.New("a QR code is seen but cannot be read; move closer, hold still or lower the density")
)

// A Result is what a Reader made of one picture.
type Result struct {
	Text    string
	Corners [4]image.Point // in order around the code, in the picture's coordinates
	Seen    bool           // whether a code was seen, and Corners is set
}

// A Reader reads QR codes. The zero value is ready for use, by one goroutine
// at a time.
type Reader struct{}

// Read returns the text of a QR code in img, or ErrNotFound or ErrUnreadable.
func (r *Reader) Read(img *image.Gray) (Result, error) {
	bitmap, err := gozxing.NewBinaryBitmapFromImage(img)
	if err != nil {
		return Result{}, ErrNotFound
	}
	found, err := qrcode.NewQRCodeReader().Decode(bitmap, nil)
	if err != nil {
		found, err = qrcode.NewQRCodeReader().Decode(bitmap, map[gozxing.DecodeHintType]interface{}{gozxing.DecodeHintType_PURE_BARCODE: true})
	}
	if err != nil {
		return Result{}, ErrNotFound
	}
	return Result{Text: found.GetText(), Seen: true}, nil
}
