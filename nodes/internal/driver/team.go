package driver

import (
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A team knows where the other robots are. The entry of the driver's own robot stays empty.
type team []peer

type peer struct {
	layout.Robot
	own     bool
	link    wire.Link
	located bool
	braking geometry.Segment
	bound   wire.Bound
}

func newTeam(r *robot) (t team) {
	for i, body := range r.site.Robots {
		t = append(t, peer{Robot: body, own: i == r.Robot, link: wire.Link{Timeout: r.LinkTimeout}})
	}
	return t
}

// OnPeer takes another driver's status.
func (d *Driver) OnPeer(now time.Duration, robot int, s *msgs.DriverStatus) {
	p, at := &d.team[robot], wire.Vec(s.Position)
	if wire.Sound(s) && p.link.Accept(now, s.Session, s.Sequence) {
		p.located, p.braking = s.Located, geometry.Segment{From: at, To: at.Add(geometry.Vec{X: s.Braking.X, Y: s.Braking.Y})}
	}
}

// OnPeerBound takes the bound of another driver.
func (d *Driver) OnPeerBound(robot int, m *msgs.PoseError) {
	d.team[robot].bound.Accept(d.team[robot].link.Session(), m)
}

// fault names a driver that is not heard, and that the fleet has not dropped.
func (t team) fault(now time.Duration, orders []msgs.Order) msgs.Reason {
	for i := range t {
		if t[i].own || i < len(orders) && orders[i].Dropped {
			continue
		}
		if why := t[i].link.Fault(now, wire.DriverOf(t[i].Name)); why != none {
			why.Robot = t[i].Name
			return why
		}
	}
	return none
}

// overlap names a robot that reports this one's position, as two drivers do that read the same frame of tf.
func (t team) overlap(body geometry.Disc) msgs.Reason {
	i := slices.IndexFunc(t, func(p peer) bool { return p.located && p.braking.From.Distance(body.At) < body.Radius })
	if i < 0 {
		return none
	}
	return wire.Reasonf(msgs.ReasonMisconfigured, "the robot is where %s is: give each driver its own pose_topic, base_frame and placed_at", t[i].Name)
}

// forbids names a robot that a way would come too close to, for a body whose pose may be wrong by some metres.
func (t team) forbids(way geometry.Segment, radius, poseError float64) msgs.Reason {
	const margin, rounding = 0.02, 1e-6 // the margin keeps noise from carrying a robot over the limit
	for i := range t {
		p := &t[i]
		limit := radius + p.Radius + max(layout.Gap, poseError+p.bound.Metres) + margin
		if !p.own && way.Distance(p.braking) < min(limit, p.braking.DistanceTo(way.From))-rounding {
			return passing(msgs.ReasonTooClose, "the robot would come too close to "+p.Name)
		}
	}
	return none
}
