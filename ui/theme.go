//go:build !nogui

package ui

import (
	_ "embed"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
)

//go:embed icon.svg
var iconSVG []byte

func icon() fyne.Resource { return fyne.NewStaticResource("airsign.svg", iconSVG) }

func logo(side float32) fyne.CanvasObject {
	picture := canvas.NewImageFromResource(icon())
	picture.SetMinSize(fyne.NewSquareSize(side))
	return picture
}

// An ink is a colour by its purpose.
type ink uint8

const (
	inkText ink = iota
	inkMuted
	inkAccent
	inkWarning
	inkDanger
	inkPaper
	inkPanel
	inkRule
	inkAccentWash
	inkWarningWash
	inkDangerWash
)

// inks holds each colour for the light theme and the dark one.
var inks = [...][2]uint32{
	inkText:        {0x16201e, 0xe9eeec},
	inkMuted:       {0x586562, 0x9ba9a5},
	inkAccent:      {0x0b6b5d, 0x55cdb5},
	inkWarning:     {0x8a4b00, 0xf5bb55},
	inkDanger:      {0xb3261e, 0xff8f85},
	inkPaper:       {0xffffff, 0x131817},
	inkPanel:       {0xf2f5f4, 0x1c2322},
	inkRule:        {0xd3dad8, 0x36413f},
	inkAccentWash:  {0xdff1ec, 0x173630},
	inkWarningWash: {0xfff2d6, 0x382b11},
	inkDangerWash:  {0xfde9e7, 0x3d1d1a},
}

// A look is airsign's Fyne theme.
type look struct {
	fyne.Theme
	dark bool
}

func newLook(dark bool) look { return look{theme.DefaultTheme(), dark} }

func (l look) ink(i ink) color.RGBA {
	rgb := inks[i][0]
	if l.dark {
		rgb = inks[i][1]
	}
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

func (l look) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	switch name {
	case theme.ColorNameForeground:
		return l.ink(inkText)
	case theme.ColorNamePlaceHolder:
		return l.ink(inkMuted)
	case theme.ColorNamePrimary:
		return l.ink(inkAccent)
	case theme.ColorNameBackground:
		return l.ink(inkPaper)
	case theme.ColorNameInputBackground, theme.ColorNameMenuBackground, theme.ColorNameOverlayBackground:
		return l.ink(inkPanel)
	case theme.ColorNameInputBorder, theme.ColorNameDisabled, theme.ColorNameSeparator:
		return l.ink(inkRule)
	case theme.ColorNameFocus, theme.ColorNameSelection:
		return l.ink(inkAccentWash)
	}
	if l.dark {
		return l.Theme.Color(name, theme.VariantDark)
	}
	return l.Theme.Color(name, theme.VariantLight)
}

func (l look) Size(name fyne.ThemeSizeName) float32 {
	if name == theme.SizeNameInputRadius {
		return cornerRadius
	}
	return l.Theme.Size(name)
}

// The measures that all screens share.
const (
	margin       = 24
	gap          = 10
	cornerRadius = 7
)
