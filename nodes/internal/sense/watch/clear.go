package watch

import (
	"image"
	"math"
	"math/bits"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
)

// clear takes out of a set each cell on which the intruder would have stopped a beam that in fact went on.
// What stopped a beam is never asked, so whatever is taken for noise or for a wall clears nothing.
func (g *Ground) clear(v *view, f floor, unseen tiles.Set) {
	reach := min(g.rules.horizon(), g.rules.Body/v.step)
	window := g.window(squareRound(v.origin, reach))
	for row := window.Min.Y / tiles.Side; row*tiles.Side < window.Max.Y; row++ {
		for column := window.Min.X / tiles.Side; column*tiles.Side < window.Max.X; column++ {
			word, corner := &unseen.Words[unseen.Tile(column, row)], image.Pt(column, row).Mul(tiles.Side)
			if *word == 0 {
				continue
			}
			farthest := g.farthestInTile(v, corner, reach)
			for left := *word; left != 0 && farthest > 0; left &= left - 1 {
				bit := bits.TrailingZeros64(left)
				cell := corner.Add(image.Pt(bit%tiles.Side, bit/tiles.Side))
				arm := g.centre(cell).Sub(v.origin)
				if arm.Dot(arm) < farthest*farthest && g.rules.exposed(v, g.boxOf(cell, f.parts[g.index(cell)])) {
					*word &^= 1 << bit
				}
			}
		}
	}
}

// farthestInTile bounds the distance of a tile's cells that may be cleared, or is 0 if none may. Most lie behind a wall.
func (g *Ground) farthestInTile(v *view, corner image.Point, reach float64) (farthest float64) {
	radius := tiles.Side * g.side / math.Sqrt2
	arm := g.within(corner.Add(image.Pt(tiles.Side/2, tiles.Side/2)), 0, 0).Sub(v.origin)
	distance := length(arm)
	switch {
	case distance > reach+radius:
		return 0
	case distance < 2*(radius+g.rules.Body):
		return reach
	}
	v.around(v.bearing(arm), 1.05*(radius+g.rules.Body)/distance, func(_ float64, b *beam) bool {
		if b.free > farthest {
			farthest = b.free
		}
		return farthest < distance+radius
	})
	if farthest < distance-radius {
		return 0
	}
	return min(farthest, reach)
}

// A span is a range of angles.
type span struct{ low, high float64 }

// exposed reports whether the intruder would have stopped a beam, wherever in a box its centre was.
//
// It shows a laser a strip that is Body wide on each side of its centre, and within Radius of it: two legs, or the two
// halves of one. It can hide only if each strip fits into a gap between the beams that passed.
func (r Rules) exposed(v *view, box geometry.Rect) bool {
	half := box.Size().Scale(0.5)
	centre := box.Min.Add(half)
	arm := centre.Sub(v.origin)
	distance := max(length(arm), geometry.Rounding)
	ahead := arm.Scale(1 / distance)
	deep := half.X*math.Abs(ahead.X) + half.Y*math.Abs(ahead.Y) + v.doubtAt(arm, ahead)
	wide := half.X*math.Abs(ahead.Y) + half.Y*math.Abs(ahead.X) + v.doubtAt(arm, leftOf(ahead))
	if length(centre.Sub(v.body.At))+max(deep, wide) < v.body.Radius+r.Body {
		return true // the robot stands there
	}
	near, far := max(distance-deep, r.Body), length(geometry.Vec{X: distance + deep, Y: wide})
	aside, strip, stance := min(wide/near, math.Pi/2), r.Body/far, max(r.Radius, r.Body)/near
	if stance > 0.3 {
		stance = math.Asin(min(stance, 1))
	}

	var room [8]span
	gaps, last, needed := room[:0], -aside-stance, far+r.depth()
	v.around(v.bearing(arm), aside+stance, func(offset float64, b *beam) bool {
		if b.free >= needed {
			if offset-last > strip {
				gaps = append(gaps, span{last, offset})
			}
			last = offset
		}
		return true
	})
	if aside+stance-last > strip {
		gaps = append(gaps, span{last, aside + stance})
	}
	for i, right := range gaps {
		for _, left := range gaps[i:] {
			if max(right.low+strip, left.low+strip-stance, -aside) <= min(right.high-strip+stance, left.high-strip, aside) {
				return false
			}
		}
	}
	return true
}
