package scene

import (
	"image/color"

	"quarry/game"
)

// The four hues follow Okabe and Ito's set for colour-blind readers. Nothing
// is told by hue alone: robots carry letters, and shades carry numbers.
var (
	PursuerColour = color.NRGBA{R: 0xc8, G: 0x4f, B: 0x00, A: 0xff}
	EvaderColour  = color.NRGBA{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}
	BoundColour   = color.NRGBA{R: 0x00, G: 0x9e, B: 0x73, A: 0xff}
	BeliefColour  = color.NRGBA{R: 0xf0, G: 0xc4, B: 0x2a, A: 0xff}

	FloorColour = color.NRGBA{R: 0xfa, G: 0xfa, B: 0xf8, A: 0xff}
	LineColour  = color.NRGBA{R: 0xd5, G: 0xd8, B: 0xdc, A: 0xff}
	WallColour  = color.NRGBA{R: 0x59, G: 0x61, B: 0x6b, A: 0xff}

	// Of a route game.
	SolidColour  = color.NRGBA{R: 0xdd, G: 0xe0, B: 0xe4, A: 0xff} // all that is not floor
	GraphColour  = color.NRGBA{R: 0xa3, G: 0xab, B: 0xb4, A: 0xff}
	ChanceColour = color.NRGBA{R: 0xb0, G: 0xd6, B: 0xee, A: 0xff} // that the evader is at a place
	SightColour  = color.NRGBA{R: 0xff, G: 0xdf, B: 0xb8, A: 0xff}
)

// RobotColour returns the colour of a robot's side.
func RobotColour(arena *game.Arena, robot int) color.NRGBA {
	if robot == arena.Pursuers() {
		return EvaderColour
	}
	return PursuerColour
}

// Faded returns c with an opacity from 0 to 1.
func Faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(0xff*opacity + 0.5)
	return c
}
