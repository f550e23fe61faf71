package fleet

import (
	"cmp"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A Robot is what the fleet knows of one robot. It is to be read only.
type Robot struct {
	layout.Robot
	msgs.DriverReport // the latest
	Dropped           bool

	index    int
	node     string
	fleet    uint64 // the fleet's session
	link     wire.Link
	located  msgs.DriverStatus // the latest that had the robot's position
	released releasedDriver
}

// At returns where the robot was last known to be.
func (r *Robot) At() geometry.Vec { return wire.Vec(r.located.Position) }

// Known reports whether the robot's position has ever been known.
func (r *Robot) Known() bool { return r.located.Located }

// Silent reports whether the robot's driver was heard once, and is not now.
func (r *Robot) Silent(now time.Duration) bool { return r.link.Heard() && !r.link.Alive(now) }

// Watched reports whether a person drives the robot directly, so that it takes no orders.
func (r *Robot) Watched() bool { return r.Status.Control == msgs.DriverStatusWatch }

// heard reports whether the latest report was made after the driver had a given message.
func (r *Robot) heard(sequence uint64) bool {
	return r.Status.HeardSession == r.fleet && r.Status.HeardSequence >= sequence
}

// resting reports whether the robot is known to be at rest since a given message.
func (r *Robot) resting(since uint64) bool {
	return r.heard(since) && r.Status.Located && r.Status.AtRest
}

func (r *Robot) linkFault(now time.Duration) msgs.Reason {
	fault := r.link.Fault(now, r.node)
	if fault.Code == msgs.ReasonNodeLost && r.Reason.Code == msgs.ReasonBatteryEmpty {
		fault.Code, fault.Text = r.Reason.Code, fault.Text+": "+r.Reason.Text
	}
	return r.about(fault)
}

func (r *Robot) driverFault() msgs.Reason {
	switch fault := r.Reason; {
	case fault.Code != msgs.ReasonNone:
		fault.Text = r.node + ": " + fault.Text
		return r.about(fault)
	case !r.heard(1):
		return r.about(wire.Reasonf(msgs.ReasonNoAnswer, "waiting for %s to answer", r.node))
	}
	return msgs.Reason{}
}

// about names the robot in a reason, unless that is none or about another.
func (r *Robot) about(reason msgs.Reason) msgs.Reason {
	if reason.Code != msgs.ReasonNone {
		reason.Robot = cmp.Or(reason.Robot, r.Name)
	}
	return reason
}

// A roster is the robots, and finds the cause of a halt among their faults.
type roster struct {
	plan   string
	robots []*Robot
	active []*Robot // those that have not been dropped
}

func newRoster(cfg Config, session uint64) *roster {
	var robots []*Robot
	for i, r := range cfg.Layout.Robots {
		robots = append(robots, &Robot{Robot: r, index: i, node: wire.DriverOf(r.Name), fleet: session, link: wire.Link{Timeout: cfg.Timeout}})
	}
	return &roster{plan: cfg.Plan, robots: robots, active: slices.Clone(robots)}
}

func (t *roster) setDropped(robot int, dropped bool) {
	t.robots[robot].Dropped = dropped
	t.active = slices.DeleteFunc(slices.Clone(t.robots), func(r *Robot) bool { return r.Dropped })
}

// linkFault names a driver that has another plan, or else one that is not there.
func (t *roster) linkFault(now time.Duration) (fault msgs.Reason) {
	for _, r := range t.active {
		if r.link.Alive(now) && r.Status.Plan != t.plan {
			return r.about(wire.Mismatch(r.node, r.Status.Plan, t.plan))
		}
		fault = cmp.Or(fault, r.linkFault(now))
	}
	return fault
}

// driverFault returns the fault that best explains a halt. One robot's trouble often stops the others too, with faults of their own.
func (t *roster) driverFault() (cause msgs.Reason) {
	for _, r := range t.active {
		if fault := r.driverFault(); weight(fault) > weight(cause) {
			cause = fault
		}
	}
	return cause
}

func weight(fault msgs.Reason) int {
	switch {
	case fault.Code == msgs.ReasonNone:
		return 0
	case fault.Code == msgs.ReasonNodeLost || awaitsNode(fault):
		return 1 // it is about another node
	case !fault.Observed:
		return 2
	}
	return 3
}

// awaitsNode reports whether a fault is one that every node has as it starts.
func awaitsNode(fault msgs.Reason) bool {
	return fault.Code == msgs.ReasonNodeMissing || fault.Code == msgs.ReasonNoAnswer
}

// restless returns a robot that is not known to be at rest since a given message, or nil.
func (t *roster) restless(since uint64) *Robot {
	for _, r := range t.active {
		if !r.resting(since) {
			return r
		}
	}
	return nil
}
