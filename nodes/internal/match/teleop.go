package match

import (
	"cmp"
	"fmt"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// awaitPeople waits for people to bring the robots that take no orders to their starts.
func (m *Match) awaitPeople() (awaited string) {
	for i, r := range m.Fleet.Robots() {
		if !r.Watched() {
			continue
		}
		m.Fleet.Steer(i)
		start := m.state.position(i)
		if _, reach := m.state.endsOfMoves(i); r.At().Distance(start) > reach {
			awaited = cmp.Or(awaited, fmt.Sprintf("a person to drive %s to its start %v", r.Name, geometry.Format(start)))
		}
	}
	return awaited
}

// readMoves lets people drive, one robot at a time, while the other side's
// move is drawn but secret. So neither side can react to the other.
func (m *Match) readMoves(now time.Duration) string {
	moves := m.round.moves
	for i, r := range m.Fleet.Robots() {
		if !m.players.manual(i) || moves[i] >= 0 {
			continue
		}
		m.Fleet.Steer(i)
		if m.Fleet.AtRest() {
			moves[i] = m.readMove(i, r.At(), now-m.began >= m.cfg.Patience)
		} else {
			m.began = now
		}
		if moves[i] < 0 {
			return "a person to drive " + r.Name + " through one move, and stop"
		}
		m.Fleet.Withdraw()
		m.began = now
	}
	m.enter(msgs.StageRevealing)
	return ""
}

// readMove returns the move that a robot at rest has made, or -1 if it may have more to do.
func (m *Match) readMove(robot int, measured geometry.Vec, patienceOver bool) int {
	from := m.state.position(robot)
	at := measured.Sub(wire.Vec(m.state.Robots[robot].Spot)).Add(from)
	ends, reach := m.state.endsOfMoves(robot)
	nearest := 0
	for move, end := range ends {
		if at.Distance(end) < at.Distance(ends[nearest]) {
			nearest = move
		}
	}
	told := at.Distance(ends[nearest]) <= reach
	switch {
	case told && (ends[nearest] != from || patienceOver):
		return nearest
	case patienceOver && at.Distance(from) > reach:
		m.guarantee.breach(untold)
		return nearest
	}
	return -1
}

// endsOfMoves returns where each move takes a robot, and how near to one of
// those points it must stop for there to be no doubt which is meant.
func (b *board) endsOfMoves(robot int) (ends []geometry.Vec, reach float64) {
	const share = 0.4
	arena, from := b.setup.Arena, b.position(robot)
	closest := arena.Grid().Cell
	for move := range arena.Moves(robot, from) {
		end := arena.Destination(robot, from, move)
		for _, other := range append([]geometry.Vec{from}, ends...) {
			if end != other {
				closest = min(closest, end.Distance(other))
			}
		}
		ends = append(ends, end)
	}
	return ends, share * closest
}
