package coordinator

import (
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/nodes/internal/fleet"
	"quarry/search"
)

// A drive takes the robots through a list of steps. Each begins as soon as those that it waits for are over.
type drive struct {
	fleet *fleet.Fleet
	steps []search.Step
	over  []bool
	lanes []lane // of each robot
}

// A lane is one robot's steps that are not over.
type lane struct {
	queue  []int
	driven float64       // metres along the first
	given  int           // how many of them its route covers
	route  geometry.Path // as it was ordered
}

func newDrive(f *fleet.Fleet, steps []search.Step) *drive {
	d := &drive{fleet: f, steps: steps, over: make([]bool, len(steps)), lanes: make([]lane, len(f.Robots()))}
	for i, step := range steps {
		d.lanes[step.Robot].queue = append(d.lanes[step.Robot].queue, i)
	}
	return d
}

func (d *drive) path(step int) geometry.Path { return d.steps[step].Path }

func (d *drive) finished() bool {
	return !slices.ContainsFunc(d.lanes, func(l lane) bool { return len(l.queue) > 0 })
}

// advance notes how far the robots have come, and orders them on. It reports false if one is too far from its way to take it up.
func (d *drive) advance() bool {
	for robot := range d.lanes {
		d.track(robot)
	}
	for robot := range d.lanes {
		if !d.fleet.Held() && !d.order(robot) {
			return false
		}
	}
	return true
}

func (d *drive) track(robot int) {
	l := &d.lanes[robot]
	remaining, ordered := d.fleet.Remaining(robot)
	if !ordered {
		l.given = 0
	}
	for l.given > 0 {
		later := 0.0
		for _, step := range l.queue[1:l.given] {
			later += d.path(step).Length()
		}
		if remaining > later {
			l.driven = max(l.driven, d.path(l.queue[0]).Length()+later-remaining)
			return
		}
		d.over[l.queue[0]] = true
		l.queue, l.given, l.driven = l.queue[1:], l.given-1, 0
	}
}

func (d *drive) mayBegin(step int) bool {
	return !slices.ContainsFunc(d.steps[step].After, func(earlier int) bool { return !d.over[earlier] })
}

func (d *drive) order(robot int) bool {
	l := &d.lanes[robot]
	given := l.given
	if given == 0 {
		_, arrived := d.fleet.Remaining(robot)
		if len(l.queue) == 0 || !d.mayBegin(l.queue[0]) || !arrived && !d.fleet.Resting(robot) {
			return true
		}
		l.route, l.given = slices.Clone(d.path(l.queue[0])), 1
		if !arrived && !l.rejoin(d.fleet.Robots()[robot].At()) {
			return false
		}
	}
	for l.given < len(l.queue) && d.mayBegin(l.queue[l.given]) && l.extend(d.path(l.queue[l.given])) {
		l.given++
	}
	if l.given > given {
		d.fleet.Drive(robot, l.route)
	}
	return true
}

// rejoin cuts the route down to what a robot that was halted has left of it, unless the robot is far from that.
func (l *lane) rejoin(at geometry.Vec) bool {
	const rolledOn, lastBit, onIt, beside = 0.3, 0.01, 0.12, 0.35
	last := max(l.route.Length()-lastBit, 0)
	along, off := l.route.Project(at, min(l.driven, last), min(l.driven+rolledOn, last))
	l.route = l.route.Between(along, math.Inf(1))
	if off > onIt {
		l.route = append(geometry.Path{at}, l.route...)
	}
	return off <= beside
}

// extend adds a step to the route. Where the robot must stop anyway it does not, so that the orders stay short.
func (l *lane) extend(step geometry.Path) bool {
	const mostPoints = 200
	longer := slices.Concat(l.route, step[1:])
	if len(longer) > mostPoints || math.Abs(longer.Corner(len(l.route)-1)) >= geometry.SharpCorner {
		return false
	}
	l.route = longer
	return true
}

// secondsLeft is by the steps' own times, from the robot that is furthest behind them.
func (d *drive) secondsLeft() (seconds float64) {
	reached, end := math.Inf(1), 0.0
	for _, l := range d.lanes {
		if len(l.queue) > 0 {
			first := d.steps[l.queue[0]]
			reached = min(reached, first.Begins+(first.Ends-first.Begins)*l.driven/max(d.path(l.queue[0]).Length(), geometry.Rounding))
			end = max(end, d.steps[l.queue[len(l.queue)-1]].Ends)
		}
	}
	return max(end-reached, 0)
}

// meets reports whether any way that is yet to be driven comes within its robot's radius, and a margin, of some obstacle.
func (d *drive) meets(obstacles *geometry.Floor, margin float64) bool {
	for robot, l := range d.lanes {
		from, rim := l.driven, d.fleet.Robots()[robot].Radius+margin
		for _, step := range l.queue {
			way := d.path(step).Between(from, math.Inf(1))
			for i := 1; i < len(way); i++ {
				if !obstacles.Keeps(way.Leg(i), min(rim, obstacles.Clearance(way[i-1])-geometry.Rounding)) {
					return true
				}
			}
			from = 0
		}
	}
	return false
}
