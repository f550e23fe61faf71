package world

import (
	"math"

	"quarry/internal/geometry"
)

// A Walker is somebody as a low laser meets them: two legs, side by side, that swing as they go.
type Walker struct {
	At      geometry.Vec
	Heading float64

	walked float64
}

// AddWalker puts somebody on the floor.
func (w *World) AddWalker(at geometry.Vec) *Walker {
	walker := &Walker{At: at}
	w.Walkers = append(w.Walkers, walker)
	return walker
}

// StepTo moves the walker, who faces the way of the step.
func (p *Walker) StepTo(at geometry.Vec) {
	step := at.Sub(p.At)
	if step.Len() > geometry.Rounding {
		p.At, p.Heading, p.walked = at, step.Angle(), p.walked+step.Len()
	}
}

// Legs lie within 0.18 m of the walker's centre.
func (p *Walker) Legs() [2]geometry.Disc {
	const radius, hip, swing, stride = 0.06, 0.08, 0.08, 1.2
	left := geometry.Vec{X: swing * math.Sin(2*math.Pi*p.walked/stride), Y: hip}.Rotate(p.Heading)
	return [2]geometry.Disc{{At: p.At.Add(left), Radius: radius}, {At: p.At.Sub(left), Radius: radius}}
}

// roundThings appends the bodies and the walkers' legs to a list.
func (w *World) roundThings(discs []geometry.Disc) []geometry.Disc {
	for _, walker := range w.Walkers {
		legs := walker.Legs()
		discs = append(discs, legs[:]...)
	}
	return append(discs, w.Bodies...)
}

func (w *World) distanceToThings(p geometry.Vec) float64 {
	var room [8]geometry.Disc
	distance := math.Inf(1)
	for _, disc := range w.roundThings(room[:0]) {
		distance = min(distance, p.Distance(disc.At)-disc.Radius)
	}
	for _, box := range w.Boxes {
		distance = min(distance, box.Distance(p))
	}
	return distance
}
