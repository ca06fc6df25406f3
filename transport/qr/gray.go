package qr

import (
	"image"
	"image/color"
)

// Gray returns the brightness of img, with anything transparent laid over
// white. The result shares its pixels with img if that is grey or YCbCr.
func Gray(img image.Image) *image.Gray {
	switch src := img.(type) {
	case *image.Gray:
		return src
	case *image.YCbCr:
		return &image.Gray{Pix: src.Y, Stride: src.YStride, Rect: src.Rect}
	}
	bounds := img.Bounds()
	dst := image.NewGray(bounds)
	convert := rowConverter(img)
	for y := range bounds.Dy() {
		convert(dst.Pix[y*dst.Stride:][:bounds.Dx()], bounds.Min.X, bounds.Min.Y+y)
	}
	return dst
}

// rowConverter returns a function that fills row from img, starting at (x, y).
// It avoids At, which allocates for every pixel, for the common formats.
func rowConverter(img image.Image) func(row []uint8, x, y int) {
	switch src := img.(type) {
	case *image.Paletted:
		shades := paletteShades(src.Palette)
		return func(row []uint8, x, y int) {
			for i, index := range src.Pix[src.PixOffset(x, y):][:len(row)] {
				row[i] = shades[index]
			}
		}
	case *image.RGBA:
		return func(row []uint8, x, y int) {
			pix := src.Pix[src.PixOffset(x, y):]
			for i := range row {
				p := pix[4*i:][:4]
				row[i] = overWhite(color.RGBA{p[0], p[1], p[2], p[3]}.RGBA())
			}
		}
	case image.RGBA64Image:
		return func(row []uint8, x, y int) {
			for i := range row {
				row[i] = overWhite(src.RGBA64At(x+i, y).RGBA())
			}
		}
	default:
		return func(row []uint8, x, y int) {
			for i := range row {
				row[i] = overWhite(src.At(x+i, y).RGBA())
			}
		}
	}
}

func paletteShades(palette color.Palette) (shades [256]uint8) {
	for i, c := range palette[:min(len(palette), len(shades))] {
		shades[i] = overWhite(c.RGBA())
	}
	return shades
}

// overWhite takes a premultiplied 16-bit colour. The weights are JPEG's.
func overWhite(r, g, b, a uint32) uint8 {
	luma := (19595*r + 38470*g + 7471*b + 1<<15) >> 16
	return uint8(min(luma+0xffff-a, 0xffff) >> 8)
}
