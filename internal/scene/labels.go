package scene

import (
	"math"

	"quarry/internal/geometry"
)

// A patch is a box that is taken: its centre, and half its size.
type patch struct{ centre, half geometry.Vec }

// A label is a text that looks for room.
type label struct {
	layer string
	font  Font
	text  string
}

func (l label) half() geometry.Vec { return XY(l.font.Width(l.text)/2+1, l.font.Size/2+0.3) }

func (s *Scene) cover(at geometry.Vec, radius float64) {
	s.taken = append(s.taken, patch{at, XY(radius, radius)})
}

// coverLine takes a line, and a reach on each side of it.
func (s *Scene) coverLine(line geometry.Path, reach float64) {
	const mostSteps = 200
	length := line.Length()
	for along := 0.0; along < length-reach; along += max(4, length/mostSteps) {
		s.cover(line.At(along), reach)
	}
}

// around returns places on the floor for a box, at a clearance from a point, beginning in one heading.
func (s *Scene) around(half, point geometry.Vec, heading, clearance float64) (places []geometry.Vec) {
	for _, eighths := range []float64{0, 1, -1, 2, -2, 3, -3, 4} {
		sin, cos := math.Sincos(heading + eighths*math.Pi/4)
		at := point.Add(XY(cos*(half.X+clearance), sin*(half.Y+clearance)))
		places = append(places, XY(min(max(at.X, half.X+1), s.Size.X-half.X-1), min(max(at.Y, half.Y+1), s.Size.Y-half.Y-1)))
	}
	return places
}

// freest returns the first of the places at which a box covers the least, and how much that is.
func (s *Scene) freest(half geometry.Vec, places []geometry.Vec) (best geometry.Vec, least float64) {
	least = math.Inf(1)
	for _, at := range places {
		covered := 0.0
		for _, other := range s.taken {
			reach, apart := half.Add(other.half), at.Sub(other.centre)
			covered += max(0, reach.X-math.Abs(apart.X)) * max(0, reach.Y-math.Abs(apart.Y))
		}
		if covered < least {
			best, least = at, covered
		}
	}
	return best, least
}

// write sets a label at the freest of the places. One that is bold, or on a wall, has a plate so that it can be read.
func (s *Scene) write(l label, places []geometry.Vec) {
	p, half := s.On(l.layer, LabelLevel), l.half()
	at, _ := s.freest(half, places)
	s.taken = append(s.taken, patch{at, half})
	if l.font.Bold || !s.Sight.Clear(s.Metres(at.Sub(XY(half.X-1, 0))), s.Metres(at.Add(XY(half.X-1, 0))), 0) {
		p.Fill(White.Faded(0.85), Box(at.Sub(half), at.Add(half)))
	}
	p.Write(l.font, at, AlignCentre, l.text)
}

// Label writes a text at a position or, if something is there, beside it.
func (s *Scene) Label(layer string, font Font, position geometry.Vec, text string) {
	l, at := label{layer, font, text}, s.At(position)
	s.write(l, append([]geometry.Vec{at}, s.around(l.half(), at, -math.Pi/2, 2*leastBadge)...))
}
