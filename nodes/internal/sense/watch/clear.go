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
				if arm.Dot(arm) < farthest*farthest && g.clears(v, arm, f.parts[g.index(cell)]) {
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

// clears is exposed, for a cell whose centre is given from the origin. It spares most cells the whole test: they lie deep in the view, or in a shadow.
func (g *Ground) clears(v *view, arm geometry.Vec, room parts) bool {
	distance := length(arm)
	blur := g.side/math.Sqrt2 + v.mostDoubt + distance*v.mostTurn
	if distance > 1+blur {
		least, most := v.extremes(v.bearing(arm), 1.02*(g.rules.stance()+blur)/(distance-blur))
		far := distance + 1.1*blur
		switch {
		case most < distance-blur:
			return false
		case least >= far+g.rules.depth() && far*v.step < g.rules.Body:
			return true
		}
	}
	return g.exposed(v, arm, room)
}

// extremes returns how far the shortest and the longest beam within an angle of a bearing passed, or bounds on those.
func (v *view) extremes(bearing, within float64) (least, most float64) {
	first, last := int((bearing-within)/v.step), int((bearing+within)/v.step)
	if bearing < within || last >= len(v.beams)-1 {
		return 0, math.Inf(1)
	}
	least = math.Inf(1)
	for i := first; i <= last; i++ {
		free := v.beams[i].free
		if free < least {
			least = free
		}
		if free > most {
			most = free
		}
	}
	return least, most
}

// A span is a range of angles, or of distances.
type span struct{ low, high float64 }

func (s span) grown(by float64) span { return span{s.low - by, s.high + by} }

// exposed reports whether the intruder would have stopped a beam, wherever in some parts of a cell its centre was.
//
// It shows a laser a strip that is Body wide on each side of its centre: two legs, or the two halves of a disc.
// It can hide only if each strip fits into a gap between the beams that passed.
func (g *Ground) exposed(v *view, arm geometry.Vec, room parts) bool {
	r, distance := g.rules, length(arm)
	if length(v.origin.Add(arm).Sub(v.body.At))+g.side/2+v.mostDoubt < v.body.Radius+r.Body || distance == 0 {
		return true // the robot stands there
	}
	ahead := arm.Scale(1 / distance)
	deep := g.extent(room, ahead).grown(v.doubtAt(arm, ahead))
	wide := g.extent(room, leftOf(ahead)).grown(v.doubtAt(arm, leftOf(ahead)))
	near := max(distance+deep.low, r.Body)
	far := length(geometry.Vec{X: distance + deep.high, Y: max(-wide.low, wide.high)})
	aside := span{max(min(wide.low/near, wide.low/far), -math.Pi/2), min(max(wide.high/near, wide.high/far), math.Pi/2)}
	strip, stance := r.Body/far, r.stance()/near
	if stance > 0.3 {
		stance = math.Asin(min(stance, 1))
	}
	var buffer [8]span
	gaps := v.gaps(buffer[:0], v.bearing(arm), aside.grown(stance), far+r.depth(), strip)
	for i, right := range gaps {
		for _, left := range gaps[i:] {
			if max(right.low+strip, left.low+strip-stance, aside.low) <= min(right.high-strip+stance, left.high-strip, aside.high) {
				return false
			}
		}
	}
	return true
}

// gaps appends the parts of a window round a bearing that are wider than a strip, and in which no beam passed a distance.
func (v *view) gaps(gaps []span, bearing float64, window span, distance, strip float64) []span {
	last, middle := window.low, (window.low+window.high)/2
	v.around(bearing+middle, window.high-middle, func(offset float64, b *beam) bool {
		if b.free >= distance {
			if middle+offset-last > strip {
				gaps = append(gaps, span{last, middle + offset})
			}
			last = middle + offset
		}
		return true
	})
	if window.high-last > strip {
		gaps = append(gaps, span{last, window.high})
	}
	return gaps
}
