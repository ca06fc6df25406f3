package qr

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"iter"

	"golang.org/x/image/bmp"
)

const maxPixels = 40_000_000

var (
	// ErrNotPicture means that a file is in none of the formats Pictures reads.
	ErrNotPicture = errors.New("not a PNG, JPEG, GIF or BMP picture")
	// ErrTooLarge means that a picture would take too much memory or work.
	// The error that wraps it names the limit.
	ErrTooLarge = errors.New("the picture is too large")

	errCutShort = errors.New("it is cut short")
)

// A format is a kind of picture file. They are listed here, and not taken from
// image.Decode, so that an import elsewhere cannot add a parser.
type format struct {
	name   string
	config func(io.Reader) (image.Config, error)
	// frames decodes a file whose size has passed the limit.
	frames func(data []byte, size image.Config, yield func(*image.Gray) bool) error
}

func sniff(head []byte) (format, bool) {
	has := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case has("\x89PNG"):
		return format{"PNG", png.DecodeConfig, still(checkPNG, png.Decode)}, true
	case has("\xff\xd8\xff"):
		return format{"JPEG", jpeg.DecodeConfig, still(checkJPEG, jpeg.Decode)}, true
	case has("GIF87a"), has("GIF89a"):
		return format{"GIF", gif.DecodeConfig, gifFrames}, true
	case has("BM") && len(head) >= 10 && string(head[6:10]) == "\x00\x00\x00\x00":
		// Text may start with "BM" too, but has no reserved zeros after it.
		return format{"BMP", bmp.DecodeConfig, still(checkBMP, bmp.Decode)}, true
	}
	return format{}, false
}

// IsPicture reports whether a file that starts with head is in a format that
// Pictures reads. Ten bytes are enough.
func IsPicture(head []byte) bool {
	_, ok := sniff(head)
	return ok
}

// Pictures yields the picture in a PNG, JPEG or BMP file, or each frame of a
// GIF as a viewer would show it. Every picture is the caller's to keep. An
// error ends the sequence.
func Pictures(data []byte) iter.Seq2[*image.Gray, error] {
	return func(yield func(*image.Gray, error) bool) {
		f, ok := sniff(data)
		if !ok {
			yield(nil, ErrNotPicture)
			return
		}
		err := f.read(data, func(img *image.Gray) bool { return yield(img, nil) })
		if errors.Is(err, ErrTooLarge) {
			yield(nil, err)
		} else if err != nil {
			yield(nil, fmt.Errorf("the %s picture is damaged or of an unusual kind (%w); save or copy it again", f.name, err))
		}
	}
}

func (f format) read(data []byte, yield func(*image.Gray) bool) error {
	size, err := f.config(bytes.NewReader(data))
	if err != nil {
		return err
	}
	if size.Width <= 0 || size.Height <= 0 {
		return errors.New("it has no pixels")
	}
	if size.Width > maxPixels/size.Height {
		return fmt.Errorf("%w: %d×%d pixels is over the limit of %d megapixels; crop it or scale it down",
			ErrTooLarge, size.Width, size.Height, maxPixels/1_000_000)
	}
	return f.frames(data, size, yield)
}

// still makes the frames function of a format that holds one picture.
func still(check func([]byte, image.Config) error, decode func(io.Reader) (image.Image, error)) func([]byte, image.Config, func(*image.Gray) bool) error {
	return func(data []byte, size image.Config, yield func(*image.Gray) bool) error {
		if err := check(data, size); err != nil {
			return err
		}
		img, err := decode(bytes.NewReader(data))
		if err != nil {
			return err
		}
		yield(Gray(img))
		return nil
	}
}
