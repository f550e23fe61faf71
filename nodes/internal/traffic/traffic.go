// Package traffic plans how robots reach their positions without touching, and says when each may drive.
//
// A [Schedule] is a list of trips that are safe one after another. A [Dispatcher] lets them overlap in
// time: a trip may use whatever floor the earlier ones have finished with. No trip ever waits for a later
// one, so there is no deadlock.
package traffic

import (
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

const (
	// laneMargin is what paths keep between two robots beyond the drivers' rule, for errors of steering.
	laneMargin = 0.06
	// near is how close to its spot a robot with an exact pose must be to stay where it is.
	near = 0.025

	// The distances from rim to wall, beyond the pose's error.
	leastWallGap = 0.015 // leaves so little for errors of steering that the fence may stop the robot
	roomyWallGap = 0.035
	easyWallGap  = 0.1 // more is worth no detour
)

// A Body is a robot that is to be brought to a goal.
type Body struct {
	At, Goal geometry.Vec
	Via      geometry.Path // the line that it should follow, if any
	Radius   float64
	Error    float64 // how wrong its pose may be
	Slack    float64 // how much more it may be wrong by on the way: allowed for where there is room
	Fixed    bool    // it takes no orders, and the others must work round it
	Placed   bool    // its goal is a spot that it was given before, so it has the first choice
	Unguided bool    // Nav2 steers it: it wants its corners as they are, and may leave its path
}

// Near is how close to its spot the body must be to stay where it is.
func (b *Body) Near() float64 { return near + b.Slack/2 }

// wall is the distance from the body's centre to a wall that leaves a given gap.
func (b *Body) wall(gap float64) float64 { return b.Radius + b.Error + b.Slack + gap }

// apart is the least distance between two bodies on their paths.
func apart(a, b *Body) float64 {
	return a.Radius + b.Radius + max(Gap, a.Error+a.Slack+b.Error+b.Slack) + laneMargin
}

// standingApart is the least distance between two spots. Each body stops only near its own.
func standingApart(a, b *Body) float64 { return apart(a, b) + max(a.Near(), b.Near()) + 0.005 }

// A Trip is one body's drive from rest to rest.
type Trip struct {
	Body int
	Path geometry.Path
}

// A Schedule brings each body to its spot. The trips are safe in their order.
type Schedule struct {
	Spots []geometry.Vec
	Trips []Trip
	// Short says that some body found no way past the others or the walls, and parks as near as it can get.
	Short bool
	// Cramped lists the bodies that would have a way, were their poses exact.
	Cramped []int

	bodies []Body
}

// Moves reports whether a body has a trip.
func (c *Schedule) Moves(body int) bool {
	return slices.ContainsFunc(c.Trips, func(t Trip) bool { return t.Body == body })
}

// A Planner plans in one room. It keeps what it has learnt of the floor, and is not safe for use by several goroutines.
type Planner struct {
	room    *geometry.Floor
	graph   *graph // nil if robots may drive anywhere
	lattice *lattice
}

// NewPlanner returns a planner whose robots keep to some edges where they can, if there are any.
func NewPlanner(room *geometry.Floor, edges []layout.Edge) *Planner {
	return &Planner{room: room, graph: newGraph(edges), lattice: newLattice(room)}
}

// Plan finds how the bodies reach their goals. They take turns, go round each other, and step aside. A body
// whose goal is taken, or out of reach, gets a spot as near to it as can be found; so there is always an answer.
func (p *Planner) Plan(bodies []Body) *Schedule {
	p.lattice.trim()
	// Waiting or stepping aside is better than squeezing past.
	if s := p.newScheduler(bodies, roomyWallGap); s.solve() {
		return s.schedule()
	}
	bodies = slices.Clone(bodies)
	for i := range bodies {
		bodies[i].Slack = 0
	}
	s := p.newScheduler(bodies, leastWallGap)
	if s.solve() {
		return s.schedule()
	}
	cramped := s.cramped()
	s.makeDo()
	c := s.schedule()
	c.Short, c.Cramped = true, cramped
	return c
}

// Gap is the least distance between the rims of two robots.
const Gap = layout.Gap
