package coordinator

import (
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/search"
)

// A drive takes the robots through a list of steps. Each begins as soon as those that it waits for are over.
type drive struct {
	fleet *fleet.Fleet
	game  *game.Search
	floor *geometry.Floor
	steps []search.Step
	over  []bool
	lanes []lane // of each robot
}

// A lane is one robot's steps that are not over.
type lane struct {
	queue   []int
	driven  float64       // metres along the first
	given   int           // how many of them its route covers
	route   geometry.Path // as it was ordered
	refused bool          // its driver found that too tight
}

func newDrive(f *fleet.Fleet, g *game.Search, steps []search.Step) *drive {
	d := &drive{fleet: f, game: g, floor: g.Layout().Floor, steps: steps, over: make([]bool, len(steps)), lanes: make([]lane, len(f.Robots()))}
	for i, step := range steps {
		if steps[i].Path = slices.Compact(step.Path); len(steps[i].Path) < 2 { // a route has a leg, though a step need not
			steps[i].Path = append(steps[i].Path, steps[i].Path[0].Add(geometry.Vec{X: 0.001}))
		}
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
		hold := d.fleet.Orders().Hold
		tight := hold.Code == msgs.ReasonFence || hold.Code == msgs.ReasonTooClose
		l.given, l.refused = 0, l.refused || tight && hold.Robot == d.game.Robots[robot].Name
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
		if !arrived && !d.rejoin(robot) {
			return false
		}
		l.route, l.given = d.fit(robot, 0), 1
	}
	for l.given < len(l.queue) && d.mayBegin(l.queue[l.given]) && l.leadsInto(d.path(l.queue[l.given])) {
		l.route = slices.Concat(l.route, d.fit(robot, l.given)[1:])
		l.given++
	}
	if l.given > given {
		l.refused = false
		d.fleet.Drive(robot, l.route)
	}
	return true
}

// rejoin cuts a step down to what a robot that was halted has left of it, unless the robot is far from that.
func (d *drive) rejoin(robot int) bool {
	const rolledOn, lastBit, onIt, beside, merging = 0.3, 0.01, 0.12, 0.35, 0.25
	l, at := &d.lanes[robot], d.fleet.Robots()[robot].At()
	step := &d.steps[l.queue[0]]
	whole := d.path(l.queue[0])
	last := max(whole.Length()-lastBit, 0)
	along, off := whole.Project(at, min(l.driven, last), min(l.driven+rolledOn, last))
	step.Begins += (step.Ends - step.Begins) * along / (last + lastBit)
	step.Path, l.driven = whole.Between(along, math.Inf(1)), 0
	if off > onIt || l.refused {
		step.Path = slices.Concat(geometry.Path{at}, whole.Between(min(along+merging, last), math.Inf(1)))
	}
	return off <= beside
}

// fit returns the way of one of a robot's next steps, eased if its driver has refused it or is likely to.
func (d *drive) fit(robot, place int) geometry.Path {
	l, robots := &d.lanes[robot], d.fleet.Robots()
	step := &d.steps[l.queue[place]]
	if !l.refused && robots[robot].PoseError.Metres < d.game.Robots[robot].Tolerance {
		return step.Path
	}
	e := easer{floor: d.floor, robot: robots[robot]}
	if place == 0 { // later, the others will be elsewhere
		e.others = robots
	}
	step.Path = e.ease(step.Path)
	if place+1 < len(l.queue) {
		d.path(l.queue[place+1])[0] = step.Path[len(step.Path)-1]
	}
	return step.Path
}

// leadsInto reports whether the route may go on into a step. Where the robot must stop anyway it does not, so that the orders stay short.
func (l *lane) leadsInto(step geometry.Path) bool {
	const mostPoints = 200
	corner := geometry.Path{l.route[len(l.route)-2], step[0], step[1]}.Corner(1)
	return len(l.route)+len(step) <= mostPoints && math.Abs(corner) < geometry.SharpCorner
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
