// Package search plans how a team of robots finds anybody on a map's floor, and proves the plan from the map's pixels.
//
// [Solve] makes a [Plan] for a [game.Search], with the strongest [Promise] that it finds. [ReadPlan] proves a plan
// as it reads it, so every Plan keeps its promise.
package search

import (
	"cmp"
	"image"
	"slices"

	"quarry/game"
	"quarry/search/internal/schedule"
)

// A Promise is what a plan guarantees of an intruder who is never in a blind spot.
type Promise string

// The promises, from the strongest.
const (
	Sure   Promise = "sure"   // however it moves, it is seen before the end
	Likely Promise = "likely" // whatever it does, the chance of having seen it rises along a proved curve
	Still  Promise = "still"  // it is seen if it stays put
)

// A Plan is a search's game, and the sweep or tour that keeps a promise in it. It never changes.
type Plan struct {
	game      *game.Search
	promise   Promise
	steps     schedule.Schedule
	blind     schedule.Blind
	timetable *schedule.Timetable

	shortfall   *Shortfall
	addedRobots bool    // the game has more than its files say
	rounds      *rounds // if it is likely
}

// newPlan proves nothing: that is for its caller.
func newPlan(search *game.Search, promise Promise, steps schedule.Schedule, blind schedule.Blind) *Plan {
	blind.Cells = slices.SortedFunc(slices.Values(blind.Cells), func(a, b image.Point) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
	return &Plan{game: search, promise: promise, steps: steps, blind: blind, timetable: steps.Timetable(search)}
}

// Game returns the search that the plan is for.
func (p *Plan) Game() *game.Search { return p.game }

// Promise returns what the plan guarantees.
func (p *Plan) Promise() Promise { return p.promise }

// A Step is one robot's drive along straight legs.
type Step struct {
	Robot int          // its place in the game's list
	Path  []game.Point // from where the robot stands
	// After lists other robots' steps that must be over before this one begins. It waits for its own robot's too.
	After []int
	// Begins and Ends are in seconds, if every robot keeps its speed and turn rate. The promise does not rest on them.
	Begins, Ends float64
}

// Steps returns the sweep or the tour. It may be driven in any order that keeps each step's After, at any pace up
// to the robots' speed. The robots scan once before they begin, and once when all is done.
func (p *Plan) Steps() []Step { return timedSteps(p.steps, p.timetable) }

func timedSteps(given schedule.Schedule, timetable *schedule.Timetable) []Step {
	steps := make([]Step, len(given))
	for i, s := range given {
		steps[i] = Step{s.Robot, slices.Clone(s.Path), slices.Clone(s.After), timetable.Begins[i], timetable.Ends[i]}
	}
	return steps
}

// Seconds is how long the steps take, if every robot keeps its speed and turn rate.
func (p *Plan) Seconds() float64 { return p.timetable.Seconds }

// Metres is how far all robots drive together.
func (p *Plan) Metres() float64 { return p.steps.Metres() }

// Pose returns where a robot is at a time up to [Plan.Seconds], and which way it faces.
func (p *Plan) Pose(robot int, seconds float64) (at game.Point, yaw float64) {
	pose := p.timetable.Pose(robot, seconds)
	return pose.At, pose.Yaw
}

// A Spot is a disc on the floor.
type Spot struct {
	At     game.Point
	Radius float64
}

// BlindSpots cover the floor on which no robot can see the intruder, and at most 0.15 m more.
func (p *Plan) BlindSpots() (spots []Spot) {
	for _, disc := range p.blind.Spots(schedule.GridOf(p.game)) {
		spots = append(spots, Spot(disc))
	}
	return spots
}

// BlindArea is that of the floor on which no robot can see the intruder, in square metres.
func (p *Plan) BlindArea() float64 { return p.blind.Area(schedule.GridOf(p.game)) }

// A Shortfall is what kept a team from a sweep. It is the planner's account, and no proof that there is none.
type Shortfall struct {
	Unseen []game.Rect  // the floor that the best attempt could not clear
	Guards []game.Point // where the robots stood then, to hold what they had cleared
	Enough int          // the smallest team for which a sweep was found, or 0 if there was no time to find one
	// Glimpsed says that no team would do: robots see the unseen floor only through gaps too narrow to hold the intruder for a scan.
	Glimpsed bool
}

// Shortfall says why a plan from [Solve] is not [Sure]. It is nil if the plan is, or comes from a file.
func (p *Plan) Shortfall() *Shortfall { return p.shortfall }
