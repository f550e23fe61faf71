package coordinator

import (
	"fmt"
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/wire"
)

// How robots behave round a sighting, in metres and m/s.
const (
	slowWithin = 2.0
	slowSpeed  = 0.1
	lookAhead  = 0.6
	berth      = 0.35 // from a robot's rim to the middle of a sighting
)

// caution keeps the robots away from what has been sighted, and knows when a way is blocked.
type caution struct {
	fleet *fleet.Fleet
	team  []game.Searcher

	ahead    []geometry.Vec // for each robot, where it was last about to drive
	sighting *obstruction   // that a robot was about to drive at
	held     time.Duration  // for how long the fleet has been held up at the place
	heldAt   obstruction
	reviewed time.Duration
}

type obstruction struct {
	robot int
	at    geometry.Vec
}

func (c *caution) fault() msgs.Reason {
	if c.sighting == nil {
		return msgs.Reason{}
	}
	name := c.team[c.sighting.robot].Name
	return msgs.Reason{Code: msgs.ReasonObstacle, Robot: name, Text: fmt.Sprintf("somebody or something is in the way of %s, at %s", name, geometry.Format(c.sighting.at))}
}

// forget is for when the robots have been given other ways.
func (c *caution) forget() { c.sighting, c.held = nil, 0 }

// review sets each robot's speed, and notes any sighting that one is about to drive at.
func (c *caution) review(inView []geometry.Vec) {
	near := func(p geometry.Vec, distance float64) bool {
		return slices.ContainsFunc(inView, func(at geometry.Vec) bool { return at.Distance(p) < distance })
	}
	if c.sighting != nil && !near(c.sighting.at, berth) {
		c.sighting = nil
	}
	if c.ahead == nil {
		c.ahead = make([]geometry.Vec, len(c.team))
	}
	for i, r := range c.fleet.Robots() {
		speed := c.team[i].Speed
		if near(r.At(), slowWithin) {
			speed = min(speed, slowSpeed)
		}
		c.fleet.LimitSpeed(i, speed)
		way := c.wayAhead(i)
		if len(way) == 0 {
			continue
		}
		c.ahead[i] = way[len(way)-1]
		for _, at := range inView {
			const closer = 0.02
			if way.DistanceTo(at) < min(r.Radius+berth, way[0].Distance(at)-closer) {
				c.sighting = &obstruction{i, at}
				c.fleet.Withdraw()
			}
		}
	}
}

// wayAhead returns the next part of a robot's route, if it has one.
func (c *caution) wayAhead(robot int) geometry.Path {
	remaining, ordered := c.fleet.Remaining(robot)
	if !ordered || remaining == 0 {
		return nil
	}
	var route geometry.Path
	for _, p := range c.fleet.Orders().Orders[robot].Route {
		route = append(route, wire.Vec(p))
	}
	along := max(route.Length()-remaining, 0)
	if math.IsInf(remaining, 1) {
		along, _ = route.Project(c.fleet.Robots()[robot].At(), 0, route.Length())
	}
	return route.Between(along, along+lookAhead)
}

// blocked returns the robot that has been held up in one place for too long, and where it was about to drive.
func (c *caution) blocked(worldTime time.Duration) (o obstruction, blocked bool) {
	const samePlace = 0.2
	elapsed, orders := worldTime-c.reviewed, c.fleet.Orders()
	c.reviewed = worldTime
	robot := slices.IndexFunc(c.team, func(r game.Searcher) bool { return r.Name == orders.Hold.Robot })
	inTheWay := slices.Contains([]uint16{msgs.ReasonObstacle, msgs.ReasonFence, msgs.ReasonTooClose}, orders.Hold.Code)
	if !inTheWay || robot < 0 || !orders.Running {
		return o, false
	}
	at := c.fleet.Robots()[robot].At()
	if c.held == 0 || robot != c.heldAt.robot || at.Distance(c.heldAt.at) > samePlace {
		c.heldAt, c.held, elapsed = obstruction{robot, at}, 0, 1
	}
	c.held += elapsed
	patience := 2 * time.Second // for somebody to step aside
	if orders.Hold.Code != msgs.ReasonObstacle {
		patience = 1250 * time.Millisecond // a driver refuses a route for half a second, so this is its third try
	}
	return obstruction{robot, c.ahead[robot]}, c.held > patience
}
