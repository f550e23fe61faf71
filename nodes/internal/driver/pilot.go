package driver

import (
	"math"

	"quarry/nodes/internal/nav"
)

const (
	// lead is the delay, in seconds, that the approach to a point allows for.
	lead = 0.5
	// crawl keeps the last centimetre from taking for ever.
	crawl = 0.015
	// A leg is over this close to its end, along the way and across it.
	arrivalAlong  = 0.005
	arrivalAcross = 0.018
	lookAhead     = 0.25
)

// A pilot follows one route, leg by leg, in closed loop.
type pilot struct {
	cfg     *Config
	id      uint64
	leg     nav.Segment
	later   []nav.Vec // the ends of the legs after this one
	rolling bool      // lined up with the leg, and driving along it
	byNav2  bool      // Nav2 has this leg for now
	done    bool
}

func newPilot(cfg *Config, id uint64, route nav.Path) *pilot {
	return &pilot{cfg: cfg, id: id, leg: nav.Segment{From: route[0], To: route[1]}, later: route[2:]}
}

// remaining is the length of the way still to go.
func (p *pilot) remaining(from nav.Vec) float64 {
	length, at := from.Dist(p.leg.To), p.leg.To
	for _, next := range p.later {
		length, at = length+at.Dist(next), next
	}
	return length
}

// steer returns the velocity wanted at a pose.
func (p *pilot) steer(pose nav.Pose, cruise float64) nav.Velocity {
	toRobot := pose.Inverse()
	end := toRobot.Compose(nav.Pose{At: p.leg.To}).At
	aim := toRobot.Compose(nav.Pose{At: p.aim(pose.At)}).At
	level := !p.cfg.Holonomic && p.rolling && end.X < arrivalAlong
	if end.Len() < 2*arrivalAlong || level && end.Len() < arrivalAcross {
		p.nextLeg()
		return nav.Velocity{}
	}
	if p.cfg.Holonomic {
		return nav.Velocity{Linear: nav.Polar(p.approach(end.Len(), cruise), aim.Angle())}
	}

	// Close to the end, noise swings the bearing about: steer as if it were further off.
	const shortestAim, linedUp, astray = 0.1, 0.05, 0.4
	bearing := math.Atan2(aim.Y, max(aim.X, shortestAim))
	if level || math.Abs(bearing) > astray {
		p.rolling = false
	}
	if !p.rolling {
		if math.Abs(aim.Angle()) > max(linedUp, arrivalAlong/aim.Len()) {
			return nav.Velocity{Turn: p.turn(aim.Angle())}
		}
		p.rolling = true
	}
	return nav.Velocity{Linear: nav.Vec{X: p.approach(end.X, cruise)}, Turn: p.turn(bearing)}
}

// aim is a point a little further along the leg: heading for it brings the robot back into its lane.
func (p *pilot) aim(from nav.Vec) nav.Vec {
	back := p.leg.From.Sub(p.leg.To)
	if back.Len() == 0 {
		return p.leg.To
	}
	toGo := from.Sub(p.leg.To).Dot(back) / back.Len()
	return p.leg.To.Add(back.Limit(max(toGo-lookAhead, 0)))
}

func (p *pilot) nextLeg() {
	if p.rolling = false; len(p.later) == 0 {
		p.done = true
		return
	}
	p.leg, p.later = nav.Segment{From: p.leg.To, To: p.later[0]}, p.later[1:]
}

func (p *pilot) approach(distance, cruise float64) float64 {
	return min(cruise, max(stoppable(distance, p.cfg.Acceleration, lead), crawl))
}

func (p *pilot) turn(angle float64) float64 {
	const turnLead = 0.4
	return math.Copysign(min(p.cfg.MaxTurnRate, stoppable(math.Abs(angle), p.cfg.TurnAccel, turnLead)), angle)
}

// stoppable is the greatest speed from which, after a delay, braking ends within a distance.
func stoppable(distance, braking, delay float64) float64 {
	return braking * (math.Sqrt(delay*delay+2*max(distance, 0)/braking) - delay)
}
