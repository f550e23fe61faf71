package driver

import (
	"math"

	"quarry/internal/geometry"
)

// A kinematics is a kind of base.
type kinematics interface {
	// feasible returns what the base can make of a velocity.
	feasible(geometry.Velocity) geometry.Velocity
	// steer returns the velocity that keeps it to a course, given the last command.
	steer(c *course, last geometry.Velocity) geometry.Velocity
}

// A course is where a pilot wants to go next.
type course struct {
	bearing   float64 // from the robot's heading
	curvature float64 // of the route just ahead
	speed     float64
	rolling   bool // the base has lined up, and is driving along
}

func (c *Config) kinematics() kinematics {
	if c.Holonomic {
		return holonomic{}
	}
	return differential{c}
}

// A holonomic base moves in any direction without turning.
type holonomic struct{}

func (holonomic) feasible(v geometry.Velocity) geometry.Velocity { return v }

func (holonomic) steer(c *course, _ geometry.Velocity) geometry.Velocity {
	return geometry.Velocity{Linear: geometry.Polar(c.speed, c.bearing)}
}

// A differential base turns on the spot, and then drives ahead.
type differential struct{ *Config }

func (differential) feasible(v geometry.Velocity) geometry.Velocity {
	v.Linear.Y = 0
	return v
}

func (d differential) steer(c *course, last geometry.Velocity) geometry.Velocity {
	const linedUp, astray = 0.03, 0.6
	const gain = 3.0 // rad/s for each radian of error
	if !c.rolling || math.Abs(c.bearing) >= astray {
		turn := d.turnBy(c.bearing, last.Turn, linedUp)
		c.rolling = turn == 0
		if !c.rolling {
			return geometry.Velocity{Turn: turn}
		}
	}
	slowest, _ := d.slowest()
	speed := max(c.speed*min(1, 1.3*(1-math.Abs(c.bearing)/astray)), slowest)
	return geometry.Velocity{Linear: geometry.Vec{X: speed}, Turn: d.pulsed(last.Linear.X*c.curvature+gain*c.bearing, last.Turn)}
}

// turnBy returns the rate at which to turn on the spot by an angle, or 0 once braking will end close enough.
func (c *Config) turnBy(angle, last, enough float64) float64 {
	const turnLead = 0.25
	if math.Abs(angle-last*math.Abs(last)/(2*c.TurnAccel)) < enough {
		return 0
	}
	_, slowest := c.slowest()
	return math.Copysign(max(min(c.MaxTurnRate, stoppable(math.Abs(angle), c.TurnAccel, turnLead)), slowest), angle)
}

// pulsed turns a rate that the motors may ignore into short turns at one that they obey.
func (c *Config) pulsed(wanted, last float64) float64 {
	const on, off = 0.3, 0.15 // shares of the slowest rate
	_, slowest := c.slowest()
	if size := math.Abs(wanted); size > on*slowest || size > off*slowest && wanted*last > 0 {
		return math.Copysign(min(max(size, slowest), c.MaxTurnRate), wanted)
	}
	return 0
}
