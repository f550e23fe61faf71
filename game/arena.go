package game

import (
	"slices"
	"sync"

	"quarry/perception"
)

type (
	// A Point is a position or a step, in metres.
	Point = perception.Point
	// A Rect is a rectangle with sides along the axes.
	Rect = perception.Rect
)

// An Arena is the pursuit game of a .yaml file: robots that step about a
// floor, and pursuers that know only what a network says of where they stand.
//
// Robots are numbered from 0, the pursuers first and the evader last. A
// state's Local is 0, and its Env is each robot's x and y in that order.
//
// A plan names each state by the actions and outcomes that lead to it. So the
// numbering of actions, and the order of [Arena.Start] and of the outcomes of
// [Arena.Step], are part of the plan's format and never change.
type Arena struct {
	*floor
	robots   []Robot
	capture  Capture
	discount float64
	network  *perception.Network
	files    map[string][]byte

	prepareMargins, measureTolerance sync.Once
	preparedMargins                  *perception.Margins
	tolerance                        Tolerance
}

// A Robot is one body in an arena. Its slices are shared: do not change them.
type Robot struct {
	Name   string
	Radius float64
	Starts []Point // equally likely
	Moves  []Point // the steps that it may choose from
	Slip   float64 // the chance that a move leaves it where it was
}

// Capture says when the evader is caught, and what follows.
type Capture struct {
	Radius   float64 // the greatest distance between centres, or 0 if the robots must share a cell
	Reward   float64
	EndsGame bool
}

// Robots returns the pursuers and then the evader.
func (a *Arena) Robots() []Robot { return slices.Clone(a.robots) }

// Pursuers is the number of pursuers, which is also the evader's number.
func (a *Arena) Pursuers() int { return len(a.robots) - 1 }

// Capture returns the rule of capture.
func (a *Arena) Capture() Capture { return a.capture }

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
		if a.catches(position(s, pursuer), position(s, a.Pursuers())) {
			return true
		}
	}
	return false
}

func (a *Arena) catches(pursuer, evader Point) bool {
	if a.capture.Radius > 0 {
		return pursuer.Distance(evader) <= a.capture.Radius+hair
	}
	column, row := a.grid.CellAt(pursuer)
	evaderColumn, evaderRow := a.grid.CellAt(evader)
	return column == evaderColumn && row == evaderRow
}

// Destination returns where one of its Moves takes a robot that does not
// slip: nowhere, if it would touch a wall or an obstacle on the way.
func (a *Arena) Destination(robot int, from Point, move int) Point {
	r := &a.robots[robot]
	if to := snapped(from.Add(r.Moves[move])); a.Clear(from, to, r.Radius) {
		return to
	}
	return from
}

// SplitAction returns, for each pursuer, its move in the pursuers' joint
// action. The evader's action is simply its move.
func (a *Arena) SplitAction(action int) (moves []int) {
	for _, r := range a.robots[:a.Pursuers()] {
		moves = append(moves, action%len(r.Moves))
		action /= len(r.Moves)
	}
	return moves
}

// JoinAction undoes [Arena.SplitAction].
func (a *Arena) JoinAction(moves []int) (action int) {
	for pursuer, move := range slices.Backward(moves) {
		action = action*len(a.robots[pursuer].Moves) + move
	}
	return action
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

// PursuerActions implements [Model]: an action is one move for each pursuer.
func (a *Arena) PursuerActions(AgentState) int {
	actions := 1
	for i := range a.Pursuers() {
		actions *= len(a.robots[i].Moves)
	}
	return actions
}

// EvaderActions implements [Model].
func (a *Arena) EvaderActions(State) int { return len(a.robots[a.Pursuers()].Moves) }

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
	if a.Captured(s) {
		if reward = a.capture.Reward; a.capture.EndsGame {
			return reward, nil
		}
	}
	next = []Outcome{{State: State{Env: slices.Clone(s.Env)}, Probability: 1}}
	for robot := range a.robots {
		r, move := &a.robots[robot], evaderAction
		if robot < a.Pursuers() {
			move, pursuerAction = pursuerAction%len(r.Moves), pursuerAction/len(r.Moves)
		}
		from := position(s, robot)
		to := a.Destination(robot, from, move)
		if to == from || r.Slip == 1 {
			continue
		}
		for i := range next { // only those that were there before this robot moved
			if r.Slip > 0 {
				next = append(next, Outcome{State: State{Env: slices.Clone(next[i].State.Env)}, Probability: next[i].Probability * r.Slip})
				next[i].Probability *= 1 - r.Slip
			}
			next[i].State.Env[2*robot], next[i].State.Env[2*robot+1] = to.X, to.Y
		}
	}
	return reward, next
}
