package coordinator

import (
	"cmp"
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/wire"
)

// In metres.
const (
	shortestSight = 1.0  // with which a laser is of use
	shortBy       = 0.02 // is no reason for another plan
)

// perception is what the node of that name has said.
type perception struct {
	link   wire.Link
	orders *orderBook
	robots []*fleet.Robot

	msgs.PerceptionReport
	floor     floor
	floorArea float64 // the most that has been unseen
	request   uint64  // the last for the floor
}

// A floor is a FloorReport, unpacked.
type floor struct {
	session, request           uint64
	changes                    uint32
	unseen, neverSeen, blocked []geometry.Rect
}

func (p *perception) take(now time.Duration, m *msgs.PerceptionReport) (news bool) {
	sound := m.UnseenArea >= 0 && m.NeverSeenArea >= 0 && (len(m.Lasers) == len(p.robots) || m.Plan != p.orders.Plan)
	if !sound || !p.link.Accept(now, m.Session, m.Sequence) {
		return false
	}
	p.PerceptionReport, p.floorArea = *m, max(p.floorArea, m.UnseenArea)
	if p.orders.Floor == 0 && (p.floor.session != m.Session || p.floor.changes < m.Obstacles) {
		p.askForFloor()
	}
	return true
}

// askForFloor returns the request that a fresh floor will name, unless it names a later one.
func (p *perception) askForFloor() uint64 {
	p.request = cmp.Or(p.request, p.orders.Session>>1) + 1
	p.orders.Floor = p.request
	return p.request
}

func (p *perception) takeFloor(m *msgs.FloorReport) {
	if m.Session == p.Session && m.Request == p.orders.Floor {
		p.orders.Floor = 0
		p.floor = floor{m.Session, m.Request, m.Obstacles, wire.UnpackRects(m.Unseen), wire.UnpackRects(m.NeverSeen), wire.UnpackRects(m.Blocked)}
	}
}

// current reports whether the latest report is recent, and was made under the present orders.
func (p *perception) current(now time.Duration) bool {
	o := p.orders
	return p.link.Alive(now) && !p.link.Contested(now) && p.Plan == o.Plan && p.Search == o.Search && p.Dismissed == o.Dismissed && p.Learning == o.Learning
}

func (p *perception) fault(now time.Duration) msgs.Reason {
	if why := p.link.Fault(now, wire.Perception); why.Code != msgs.ReasonNone {
		return why
	}
	if p.Plan != p.orders.Plan {
		return wire.Mismatch(wire.Perception, p.Plan, p.orders.Plan)
	}
	for i, r := range p.robots {
		// A driver knows better what is wrong. A start is not refused, since the rest may go on without this robot.
		if trouble := p.laserTrouble(i); trouble != "" && !r.Dropped && !outOfOrder(r.Reason) {
			return msgs.Reason{Code: msgs.ReasonScanStale, Robot: r.Name, Text: "the scans of " + r.Name + " do not count: " + trouble}
		}
	}
	return msgs.Reason{}
}

func (p *perception) laserTrouble(robot int) string {
	switch {
	case robot >= len(p.Lasers):
		return ""
	case p.Lasers[robot].Fault == "" && !(p.Lasers[robot].Reach >= shortestSight):
		return "the laser reaches less than a metre, or its beams are too far apart"
	}
	return p.Lasers[robot].Fault
}

// shortest returns the least reach of the lasers that take part, and whose that is.
func (p *perception) shortest() (reach float64, robot string) {
	reach = math.Inf(1)
	for i, laser := range p.Lasers {
		if !p.robots[i].Dropped && p.laserTrouble(i) == "" && laser.Reach < reach {
			reach, robot = laser.Reach, p.robots[i].Name
		}
	}
	return reach, robot
}

func (p *perception) inView() (points []geometry.Vec) {
	for _, point := range p.InView {
		if geometry.Finite(point.X, point.Y) {
			points = append(points, wire.Vec(point))
		}
	}
	return points
}
