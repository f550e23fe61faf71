package traffic

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// A Dispatcher says how far each body may drive, as schedules go on. The zero value has none.
type Dispatcher struct {
	pending []*run // in their order, those under way included
}

// A run is a trip that has not ended. Its numbers are lengths along the path.
type run struct {
	Trip
	body           Body
	length, driven float64
	free           float64 // no earlier trip has any more need of the floor up to here
	granted        float64

	at       geometry.Vec
	astray   bool // it has left its path
	recalled bool // it stands for one that has
}

// Add takes on a schedule. Its bodies must begin where the trips so far will leave them.
func (d *Dispatcher) Add(c *Schedule) {
	for _, t := range c.Trips {
		d.pending = append(d.pending, &run{Trip: t, body: c.bodies[t.Body], length: t.Path.Length()})
	}
}

// LastTrip returns the path of the last trip that a body has yet to end, or nil.
func (d *Dispatcher) LastTrip(body int) geometry.Path {
	for _, r := range slices.Backward(d.pending) {
		if r.Body == body {
			return r.Path
		}
	}
	return nil
}

// Waiting returns the body whose trip comes first, or false once all have arrived.
func (d *Dispatcher) Waiting() (body int, ok bool) {
	if len(d.pending) == 0 {
		return 0, false
	}
	return d.pending[0].Body, true
}

func (d *Dispatcher) next(body int) int {
	return slices.IndexFunc(d.pending, func(r *run) bool { return r.Body == body })
}

// Report takes a body's position, and whether it has driven all that it was granted. It reports whether that ends a trip.
func (d *Dispatcher) Report(body int, at geometry.Vec, stopped bool) (ended bool) {
	const window = 0.3 // a path may come back close to itself
	i := d.next(body)
	if i < 0 || d.pending[i].granted == 0 {
		return false
	}
	r := d.pending[i]
	r.driven, _ = r.Path.Project(at, r.driven, min(r.driven+window, r.granted))
	r.watch(at)
	if ended = stopped && r.granted == r.length; ended {
		d.pending = slices.Delete(d.pending, i, i+1)
	}
	return ended
}

// Grant returns the part of its trip that a body may drive, from the trip's start, if that is more than before.
func (d *Dispatcher) Grant(body int) geometry.Path {
	const step = 0.04
	i := d.next(body)
	if i < 0 || d.endangered(i) {
		return nil
	}
	r := d.pending[i]
	if r.recalled {
		r.recalled = false
		return r.Path.Between(0, r.granted)
	}
	if r.granted == r.length {
		return nil
	}
	needed := make([]geometry.Path, i)
	for j, earlier := range d.pending[:i] {
		needed[j] = earlier.rest()
	}
	taken := func(at geometry.Vec) bool {
		for j, earlier := range d.pending[:i] {
			if needed[j].DistanceTo(at) < apart(&r.body, &earlier.body)+r.body.wander()+earlier.body.wander()-geometry.Rounding {
				return true
			}
		}
		return false
	}
	for r.free < r.length && !taken(r.Path.At(r.free+step)) {
		r.free = min(r.free+step, r.length)
	}
	if r.free < r.length && !r.worthGranting() {
		return nil
	}
	r.granted = r.free
	return r.Path.Between(0, r.granted)
}

// rest is the part of the path that the body may still be on.
func (r *run) rest() geometry.Path {
	const behind = 0.05
	return r.Path.Between(r.driven-behind, math.Inf(1))
}

// worthGranting reports whether to give the body a path that stops short. For Nav2
// that is a new goal, so it gets one only when it needs it, and with room to keep its speed.
func (r *run) worthGranting() bool {
	const worthwhile, room = 0.4, 1.2
	return r.free >= r.granted+worthwhile && (!r.body.Unguided || r.granted < r.driven+room && r.free >= r.driven+room)
}
