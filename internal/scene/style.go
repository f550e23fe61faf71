package scene

import (
	"image/color"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	_ "gonum.org/v1/plot" // fills the cache of fonts
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A Colour has a name, by which the page's dark theme replaces it. The zero Colour draws nothing.
type Colour struct {
	Name string
	color.NRGBA
}

// RGB returns the opaque colour 0xRRGGBB.
func RGB(name string, rgb uint32) Colour {
	return Colour{name, color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}}
}

// Faded returns c with an opacity from 0 to 1.
func (c Colour) Faded(opacity float64) Colour {
	c.A = uint8(0xff*opacity + 0.5)
	return c
}

// The hues follow Okabe and Ito's set for colour-blind readers. Nothing
// is told by hue alone: robots carry letters, and shades carry numbers.
var (
	PursuerColour = RGB("pursuer", 0xc84f00)
	EvaderColour  = RGB("evader", 0x0072b2)
	BoundColour   = RGB("bound", 0x009e73)
	BeliefColour  = RGB("belief", 0xf0c42a)
	KeepoutColour = RGB("keepout", 0xcc79a7)
	ChanceColour  = RGB("chance", 0xb0d6ee) // that the evader is at a place
	SightColour   = RGB("sight", 0xffdfb8)

	FloorColour = RGB("floor", 0xfafaf8)
	SolidColour = RGB("solid", 0xdde0e4) // all that is not floor
	WallColour  = RGB("wall", 0x59616b)
	LineColour  = RGB("line", 0xd5d8dc)
	GraphColour = RGB("graph", 0xa3abb4)

	White = RGB("card", 0xffffff)
	Ink   = RGB("ink", 0x1f262e)
	Grey  = RGB("grey", 0x5d6670)
)

// A Stroke is a kind of line. Its lengths are in points.
type Stroke struct {
	Colour Colour
	Width  float64
	Dash   float64 // 0 for a solid line
}

// A Font is a kind of text.
type Font struct {
	Size   float64
	Bold   bool
	Colour Colour
}

// Small is the font of what is written on the floor.
var Small = Font{Size: 8.5, Colour: Ink}

// In returns the font in another colour.
func (f Font) In(colour Colour) Font {
	f.Colour = colour
	return f
}

// Face returns the font's letters.
func (f Font) Face() font.Face {
	wanted := font.Font{Typeface: "Liberation", Variant: "Sans"}
	if f.Bold {
		wanted.Weight = xfont.WeightBold
	}
	return font.DefaultCache.Lookup(wanted, vg.Length(f.Size))
}

// Width measures a text.
func (f Font) Width(text string) float64 {
	face := f.Face()
	return float64(face.Width(printable(text)))
}

// Shorten cuts text that is wider than there is room for.
func (f Font) Shorten(text string, room float64) string {
	if f.Width(text) <= room {
		return text
	}
	letters := []rune(text)
	letters = letters[:min(len(letters), int(room))]
	for len(letters) > 1 && f.Width(string(letters)+"…") > room {
		letters = letters[:len(letters)-1]
	}
	return string(letters) + "…"
}

// printable blanks what a user's name may hold and an SVG file may not.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}
