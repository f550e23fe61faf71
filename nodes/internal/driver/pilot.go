package driver

import (
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
)

// lead is the delay, in seconds, that the approach to a point allows for, beyond the lag that is measured.
const lead = 0.35

// A pilot follows one route in closed loop. It stops only at sharp corners, which divide the route into
// stretches. The poses that it is given are those at which its commands will take effect.
type pilot struct {
	cfg   *Config
	id    uint64
	route geometry.Path
	// ordered is the route as the fleet gave it, which differs once the robot has rejoined that.
	ordered geometry.Path
	byLegs  bool // every corner ends a stretch

	from, along, to float64 // lengths along the route: the stretch, and the robot on it
	bends           []bend
	course          course
	byNav2          bool    // Nav2 steers for now
	off             float64 // how far from a whole way it has the robot
	ownUntil        float64 // the length along the route at which Nav2 gets it back, or 0
	done            bool

	haltedAt    time.Duration // when a rule first kept the robot from getting past haltedAlong
	haltedAlong float64
}

// A bend limits the speed at some length along the route.
type bend struct{ along, curvature float64 }

func newPilot(cfg *Config, id uint64, route geometry.Path, byLegs bool) *pilot {
	p := &pilot{cfg: cfg, id: id, route: route, ordered: route, byLegs: byLegs}
	p.survey()
	return p
}

// extend takes a longer route that begins with the present one, and reports whether it does.
func (p *pilot) extend(id uint64, route geometry.Path) bool {
	last, length := len(p.ordered)-1, p.ordered.Length()
	if len(route) <= last || !slices.Equal(route[:last], p.ordered[:last]) || route.At(length).Distance(p.ordered[last]) > 1e-6 {
		return false
	}
	if slices.Equal(p.route, p.ordered) {
		p.route = route
	} else {
		p.route = slices.Concat(p.route, route.Between(length, math.Inf(1))[1:])
	}
	p.id, p.ordered, p.done = id, route, false
	p.survey()
	return true
}

// survey finds the end of the stretch, and the bends before it.
func (p *pilot) survey() {
	const spread = 0.12 // the most length over which a lone corner is taken
	p.bends, p.to = nil, 0
	for i := 1; i < len(p.route); i++ {
		before := p.route.Leg(i).Length()
		if p.to += before; p.to <= p.from+geometry.Rounding || i == len(p.route)-1 {
			continue
		}
		corner := math.Abs(p.route.Corner(i))
		if corner >= geometry.SharpCorner || p.byLegs {
			return
		}
		p.bends = append(p.bends, bend{p.to, corner / min((before+p.route.Leg(i+1).Length())/2, spread)})
	}
}

// end is where the stretch ends.
func (p *pilot) end() geometry.Vec { return p.route.At(p.to) }

// rejoin makes the route a straight line from where the robot is, up to some length along it.
func (p *pilot) rejoin(at geometry.Vec, along float64) {
	ordered := p.ordered
	*p = *newPilot(p.cfg, p.id, append(geometry.Path{at}, p.route.Between(along, math.Inf(1))...), p.byLegs)
	p.ordered = ordered
}

// track notes the robot's progress, and returns how far it is from the route.
func (p *pilot) track(at geometry.Vec) (off float64) {
	const window = 0.3 // a route may come back close to itself
	p.along, off = p.route.Project(at, max(p.along-window, p.from), min(p.along+window, p.to))
	return off
}

// remaining is the length of the way still to go.
func (p *pilot) remaining(at geometry.Vec) float64 {
	switch {
	case p.byNav2 && p.byLegs:
		return at.Distance(p.end()) + p.route.Length() - p.to
	case p.byNav2:
		return p.off + p.route.Length() - p.along
	}
	return p.route.Length() - p.along
}

// ahead returns the next part of the stretch.
func (p *pilot) ahead(length float64) geometry.Path {
	return p.route.Between(p.along, min(p.along+length, p.to))
}

// heading is the direction of the stretch at some length along the route, with its corners smoothed.
func (p *pilot) heading(along float64) float64 {
	const half = 0.04
	along = min(max(along, p.from), p.to)
	return p.route.At(min(along+half, p.to)).Sub(p.route.At(max(along-half, p.from))).Angle()
}

// steer returns the velocity wanted at a pose that has been tracked, given the last command and a limit on speed.
func (p *pilot) steer(pose geometry.Pose, last geometry.Velocity, limit float64) geometry.Velocity {
	const arrival, span, preview = 0.003, 0.04, 0.1 // metres, metres and seconds
	left, speed := p.to-p.along, last.Linear.Len()
	if p.done || left <= arrival+speed*speed/(2*p.cfg.Acceleration) {
		p.nextStretch()
		return geometry.Velocity{}
	}
	// Heading for a point a little further on brings the robot back into its lane.
	tangent := p.heading(p.along)
	crossTrack := geometry.Polar(1, tangent).Cross(pose.At.Sub(p.route.At(p.along)))
	p.course.bearing = geometry.Wrap(tangent - math.Atan2(crossTrack, min(max(left, 0.1), 0.25)) - pose.Yaw)
	slowest, _ := p.cfg.slowest()
	p.course.speed = max(min(limit, p.safeSpeed()), slowest)
	soon := p.along + preview*last.Linear.X
	p.course.curvature = geometry.Wrap(p.heading(soon+span)-p.heading(soon-span)) / (2 * span)
	return p.cfg.kinematics().steer(&p.course, last)
}

// retries has a robot that was stopped line up again, and reports false once that has got it nowhere for a while.
func (p *pilot) retries(clock time.Duration) bool {
	const patience, progress = 3 * time.Second, 0.05
	if p.haltedAt == 0 || p.along > p.haltedAlong+progress {
		p.haltedAt, p.haltedAlong = clock, p.along
	}
	p.course.rolling = false
	return clock-p.haltedAt < patience
}

// safeSpeed is the most from which the robot can slow down for the bends, and stop at the end of the stretch.
func (p *pilot) safeSpeed() float64 {
	const share, reach = 0.6, 0.06 // of the limits that a bend may use; metres before and after it
	speed := stoppable(p.to-p.along, p.cfg.Acceleration, lead)
	for _, b := range p.bends {
		if b.along > p.along-reach {
			there := min(share*p.cfg.MaxTurnRate/b.curvature, math.Sqrt(share*p.cfg.Acceleration/b.curvature))
			speed = min(speed, math.Sqrt(there*there+share*2*p.cfg.Acceleration*max(b.along-p.along-reach, 0)))
		}
	}
	return speed
}

func (p *pilot) nextStretch() {
	if p.done = p.to >= p.route.Length()-geometry.Rounding; !p.done {
		p.from, p.along, p.course.rolling = p.to, p.to, false
		p.survey()
	}
}

// stoppable is the greatest speed from which, after a delay, braking ends within a distance.
func stoppable(distance, braking, delay float64) float64 {
	return braking * (math.Sqrt(delay*delay+2*max(distance, 0)/braking) - delay)
}
