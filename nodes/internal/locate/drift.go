package locate

import (
	"math"

	"quarry/internal/geometry"
)

// An Error is how wrong a pose may be, or how much more wrong for each metre driven.
type Error struct{ Metres, Radians float64 }

// A Drift bounds the error of odometry since a pose that was known.
//
// Each piece of the way may be too long or too short, which shifts all that follows along the piece; and it may
// bend, which swings all that follows round it. The bound is the furthest that those shifts can add up to in any
// one direction. So it grows slowly for a robot that stays in one room, and fast for one that drives away.
type Drift struct {
	Rate Error

	initial Error
	origin  geometry.Vec
	pieces  []piece
	last    geometry.Vec // where the pieces end
	driven  float64
}

type piece struct {
	middle geometry.Vec
	length float64
	along  [directions]float64 // the length of its shadow in each direction
}

// directions is how many are tried, in half a turn.
const directions = 12

var compass = func() (units [directions]geometry.Vec) {
	for i := range units {
		units[i] = geometry.Polar(1, math.Pi*float64(i)/directions)
	}
	return units
}()

// Reset begins afresh from a position.
func (d *Drift) Reset(at geometry.Vec, known Error) {
	*d = Drift{Rate: d.Rate, initial: known, origin: at, last: at}
}

// Add takes the next position.
func (d *Drift) Add(at geometry.Vec) {
	const shortest, longest, most = 0.05, 0.2, 512 // noise is no driving
	step := at.Sub(d.last)
	length := step.Len()
	if length < shortest {
		return
	}
	next := piece{middle: d.last.Add(step.Scale(0.5)), length: length}
	for i, unit := range compass {
		next.along[i] = math.Abs(step.Dot(unit))
	}
	d.last, d.driven = at, d.driven+length
	if n := len(d.pieces); n > 0 && d.pieces[n-1].length < longest {
		d.pieces[n-1].merge(&next)
		return
	}
	if len(d.pieces) == most { // the oldest goes into the initial error, as if it had lain at the origin
		old := &d.pieces[0]
		d.initial.Metres += old.length * (d.Rate.Metres + d.Rate.Radians*old.middle.Distance(d.origin))
		d.initial.Radians += old.length * d.Rate.Radians
		d.pieces = d.pieces[1:]
	}
	d.pieces = append(d.pieces, next)
}

func (p *piece) merge(q *piece) {
	p.length += q.length
	p.middle = p.middle.Add(q.middle.Sub(p.middle).Scale(q.length / p.length))
	for i := range p.along {
		p.along[i] += q.along[i]
	}
}

// Driven returns the length of the way since the reset.
func (d *Drift) Driven() float64 { return d.driven }

// Bound returns how wrong the pose may be at a position, which is the latest or near it.
func (d *Drift) Bound(at geometry.Vec) Error {
	var shifts [directions]float64
	if d.Rate != (Error{}) {
		for j := range d.pieces {
			p := &d.pieces[j]
			swing := at.Sub(p.middle).Scale(d.Rate.Radians * p.length)
			for i, unit := range compass {
				shifts[i] += d.Rate.Metres*p.along[i] + math.Abs(swing.Cross(unit))
			}
		}
	}
	furthest, swing := 0.0, at.Sub(d.origin).Scale(d.initial.Radians)
	for i, unit := range compass {
		furthest = max(furthest, shifts[i]+math.Abs(swing.Cross(unit)))
	}
	const higherOrders = 1.05 // and the directions between those tried
	return Error{
		Metres:  d.initial.Metres + higherOrders*furthest + d.Rate.Metres*at.Distance(d.last),
		Radians: d.initial.Radians + d.Rate.Radians*d.driven,
	}
}
