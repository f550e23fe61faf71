package game

import (
	"slices"
	"sync"

	"quarry/game/internal/floor"
	"quarry/internal/input/badinput"
	"quarry/internal/layout"
	"quarry/perception"
)

type (
	// A Point is a position or a step, in metres.
	Point = perception.Point
	// A Rect is a rectangle with sides along the axes.
	Rect = perception.Rect
)

// An Arena is the pursuit game of a .yaml file: robots that move about a
// floor, and pursuers that know only what a network says of where they stand.
// In a lattice game a robot has the same steps everywhere. In a route game it
// drives from place to place along the edges of [Arena.Graph].
//
// Robots are numbered from 0, the pursuers first and the evader last. A
// state's Local is 0, and its Env is each robot's x and y in that order.
//
// A plan names each state by the actions and outcomes that lead to it. So the
// numbering of actions, and the order of [Arena.Start] and of the outcomes of
// [Arena.Step], are part of the plan's format and never change.
type Arena struct {
	ground
	rules     rules
	graph     *Graph // nil in a lattice game
	layout    *layout.Layout
	wholeMap  func() *floor.Floor // see [Arena.useNetwork]
	robots    []Robot
	capture   Capture
	discount  float64
	network   *perception.Network
	files     map[string][]byte
	restoring map[string][]byte // the source that is being read, or nil for files on the disk
	warnings  []string

	prepareMargins, measureTolerance sync.Once
	preparedMargins                  *perception.Margins
	tolerance                        Tolerance
}

// ArenaOf returns the arena that a model is. Any other model has no floor and no robots, and the error says so.
func ArenaOf(m Model) (*Arena, error) {
	arena, ok := m.(*Arena)
	if !ok {
		return nil, badinput.Errorf("only an arena game, from a .yaml file, has a floor and robots")
	}
	return arena, nil
}

// rules is what differs between a lattice game and a route game. The methods
// of [Arena] that pass these on say what they mean.
type rules interface {
	moves(robot int, from Point) int
	mostMoves(robot int) int
	pursuerMoves(pursuer, percept int) int
	displacement(robot int, from Point, move int) Point
	destination(robot int, from Point, move int) Point
	path(robot int, from Point, move int) []Point
	catches(pursuer, evader Point) bool
	step(s State, pursuerAction, evaderAction int) (reward float64, next []Outcome)

	sees(pursuer, evader Point) bool
	classes() int
	className(class int) string
	perceive(pursuer, evader, measuredPursuer, measuredEvader Point) int
	percept(s State) int
	joinPercept(classes []int) int
	splitPercept(percept int) []int
}

// A Robot is one body in an arena. Its slices are shared: do not change them.
type Robot struct {
	Name   string
	Radius float64
	Starts []Point // equally likely
	Moves  []Point // the steps that it may choose from; nil in a route game
	Slip   float64 // the chance that a move leaves it where it was
}

// Capture says when the evader is caught, and what follows.
type Capture struct {
	Radius   float64 // the greatest distance between centres, or 0 if the robots must share a cell or a place
	Reward   float64
	EndsGame bool
}

// Robots returns the pursuers and then the evader.
func (a *Arena) Robots() []Robot { return slices.Clone(a.robots) }

// Pursuers is the number of pursuers, which is also the evader's number.
func (a *Arena) Pursuers() int { return len(a.robots) - 1 }

// Capture returns the rule of capture.
func (a *Arena) Capture() Capture { return a.capture }

// Warnings returns what was amiss in the game's files, but not enough to refuse them.
func (a *Arena) Warnings() []string { return slices.Clone(a.warnings) }

// StateOf returns the state with the robots at the given positions.
func (a *Arena) StateOf(positions []Point) State {
	env := make([]float64, 0, 2*len(positions))
	for _, p := range positions {
		env = append(env, Snap(p.X), Snap(p.Y))
	}
	return State{Env: env}
}

// Positions returns where each robot stands in s, or nil if s is not a state of this game.
func (a *Arena) Positions(s State) []Point {
	if !a.fits(s) {
		return nil
	}
	positions := make([]Point, len(a.robots))
	for robot := range positions {
		positions[robot] = position(s, robot)
	}
	return positions
}

func (a *Arena) fits(s State) bool { return len(s.Env) == 2*len(a.robots) }

func position(s State, robot int) Point { return Point{X: s.Env[2*robot], Y: s.Env[2*robot+1]} }

func snapped(p Point) Point { return Point{X: Snap(p.X), Y: Snap(p.Y)} }

// Captured reports whether any pursuer has caught the evader in s.
func (a *Arena) Captured(s State) bool {
	if !a.fits(s) {
		return false
	}
	for pursuer := range a.Pursuers() {
		if a.rules.catches(position(s, pursuer), position(s, a.Pursuers())) {
			return true
		}
	}
	return false
}

// Discount implements [Model].
func (a *Arena) Discount() float64 { return a.discount }

// RewardRange implements [Model].
func (a *Arena) RewardRange() (least, greatest float64) { return 0, a.capture.Reward }

// ReturnCeiling is the most that the discounted rewards can sum to, from any state.
func (a *Arena) ReturnCeiling() float64 {
	if a.capture.EndsGame {
		return a.capture.Reward
	}
	return a.capture.Reward / (1 - a.discount)
}

// Start implements [Model]: each robot's start is drawn by itself.
func (a *Arena) Start() Belief {
	belief := Belief{{Weight: 1}}
	for _, r := range a.robots {
		places, counts := tally(r.Starts)
		var longer Belief
		for _, particle := range belief {
			for i, p := range places {
				env := append(slices.Clip(particle.State.Env), p.X, p.Y)
				longer = append(longer, Particle{State{Env: env}, particle.Weight * counts[i] / float64(len(r.Starts))})
			}
		}
		belief = longer
	}
	return belief
}

// tally returns the distinct points, and how often each is listed.
func tally(points []Point) (distinct []Point, counts []float64) {
	for _, p := range points {
		if i := slices.Index(distinct, p); i >= 0 {
			counts[i]++
		} else {
			distinct, counts = append(distinct, p), append(counts, 1)
		}
	}
	return distinct, counts
}

// Step implements [Model]. The first outcome is the one in which no robot slips.
func (a *Arena) Step(s State, pursuerAction, evaderAction int) (reward float64, next []Outcome) {
	if !a.fits(s) {
		return 0, nil
	}
	return a.rules.step(s, pursuerAction, evaderAction)
}
