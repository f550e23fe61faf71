package referee

import (
	"fmt"
	"math"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// place brings the robots to their starts, and waits for people to bring those that take no orders.
func (r *Referee) place() string {
	awaited := r.settle()
	for i := range r.drivers {
		status, robot := &r.drivers[i].status, &r.state.Robots[i]
		if status.Control != msgs.DriverStatusWatch {
			continue
		}
		set(r, &robot.Steer, true)
		start := wire.Vec(robot.Destination)
		if _, reach := r.endsOfMoves(i); awaited == "" && wire.Vec(status.Position).Distance(start) > reach {
			awaited = fmt.Sprintf("a person to drive %s to its start %v", robot.Name, start)
		}
	}
	return awaited
}

// readMoves lets people drive, one robot at a time, while the other side's
// move is drawn but secret. So neither side can react to the other.
func (r *Referee) readMoves(now time.Duration) string {
	for i := range r.drivers {
		if !r.manual(i) || r.moves[i] >= 0 {
			continue
		}
		robot := &r.state.Robots[i]
		set(r, &robot.Steer, true)
		if r.restless() != "" {
			r.began = now
		} else {
			r.moves[i] = r.readMove(i, now-r.began >= r.cfg.Patience)
		}
		if r.moves[i] < 0 {
			return "a person to drive " + robot.Name + " through one move, and stop"
		}
		r.withdraw()
		r.began = now
	}
	return ""
}

// readMove returns the move that a robot at rest has made, or -1 if it may have more to do.
func (r *Referee) readMove(i int, patienceOver bool) int {
	robot := &r.state.Robots[i]
	from := wire.Vec(robot.Position)
	at := wire.Vec(r.drivers[i].status.Position).Sub(wire.Vec(robot.Spot)).Add(from)
	ends, reach := r.endsOfMoves(i)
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
		r.breach(untold)
		return nearest
	}
	return -1
}

// endsOfMoves returns where each move takes a robot, and how near to one of
// those points it must stop for there to be no doubt which is meant.
func (r *Referee) endsOfMoves(i int) (ends []geometry.Vec, reach float64) {
	const share = 0.4
	from := wire.Vec(r.state.Robots[i].Position)
	for move := range r.setup.Arena.Moves(i, game.Point(from)) {
		ends = append(ends, geometry.Vec(r.setup.Arena.Destination(i, game.Point(from), move)))
	}
	closest := r.setup.Arena.Grid().Cell
	for j, end := range ends {
		for _, other := range append([]geometry.Vec{from}, ends[:j]...) {
			if end != other {
				closest = math.Min(closest, end.Distance(other))
			}
		}
	}
	return ends, share * closest
}
