package game

import "slices"

const (
	// Past so many positions for one robot, its moves are taken to lead to ever new ones.
	mostPositions = 1024
	mostTeams     = 1 << 30
)

// arenaFactors numbers a team by its pursuers' positions, the first pursuer's varying fastest.
type arenaFactors struct {
	arena  *Arena
	robots []*reach
	// For each pursuer, the first that it can change places with, with no change to the game.
	sameAs []int
	plain  bool
}

// A reach is all the positions that a robot can come to.
type reach struct {
	at     []Point
	number map[Point]int
	next   [][]int // by position and move
	slip   float64
}

// Factors implements [Factored].
func (a *Arena) Factors() Factors {
	f, teams := &arenaFactors{arena: a}, 1
	for robot := range a.robots {
		r := a.reachOf(robot)
		if r == nil {
			return nil
		}
		if f.robots = append(f.robots, r); robot == a.Pursuers() {
			break
		}
		if teams *= len(r.at); teams > mostTeams {
			return nil
		}
		f.sameAs = append(f.sameAs, slices.IndexFunc(f.robots, func(other *reach) bool {
			return other.slip == r.slip && slices.Equal(other.at, r.at) && slices.EqualFunc(other.next, r.next, slices.Equal)
		}))
	}
	f.plain = f.isPlain()
	return f
}

// reachOf returns nil if the positions are too many.
func (a *Arena) reachOf(robot int) *reach {
	r := &reach{number: map[Point]int{}, slip: a.robots[robot].Slip}
	meet := func(p Point) {
		if _, known := r.number[p]; !known {
			r.number[p], r.at = 0, append(r.at, p)
		}
	}
	for _, p := range a.robots[robot].Starts {
		meet(p)
	}
	for i := 0; i < len(r.at); i++ { //nolint:intrange // the list grows
		if len(r.at) > mostPositions {
			return nil
		}
		for move := range a.rules.moves(robot, r.at[i]) {
			meet(a.rules.destination(robot, r.at[i], move))
		}
	}
	// In one order whatever the start, so that robots with the same reach can be seen to have it.
	slices.SortFunc(r.at, func(p, q Point) int { return slices.Compare([]float64{p.Y, p.X}, []float64{q.Y, q.X}) })
	for i, p := range r.at {
		r.number[p] = i
	}
	for _, p := range r.at {
		next := make([]int, a.rules.moves(robot, p))
		for move := range next {
			next[move] = r.number[a.rules.destination(robot, p, move)]
		}
		r.next = append(r.next, next)
	}
	return r
}

// follow adds the robot's move to each of ways, as a change of stride for each position.
func (r *reach) follow(ways []Transition, from, move, stride int) []Transition {
	if move >= len(r.next[from]) || r.next[from][move] == from {
		return ways
	}
	return branch(ways, r.slip, (r.next[from][move]-from)*stride, 0)
}

func (f *arenaFactors) pursuers() []*reach { return f.robots[:len(f.robots)-1] }
func (f *arenaFactors) evader() *reach     { return f.robots[len(f.robots)-1] }

func (f *arenaFactors) split(team int) (positions [maxPursuers]int) {
	for i, r := range f.pursuers() {
		positions[i], team = team%len(r.at), team/len(r.at)
	}
	return positions
}

func (f *arenaFactors) join(positions [maxPursuers]int) (team int) {
	for i, r := range slices.Backward(f.pursuers()) {
		team = team*len(r.at) + positions[i]
	}
	return team
}

func (f *arenaFactors) Parts() (teams, places int) {
	teams = 1
	for _, r := range f.pursuers() {
		teams *= len(r.at)
	}
	return teams, len(f.evader().at)
}

func (f *arenaFactors) State(team, place int) State {
	env, positions := make([]float64, 0, 2*len(f.robots)), f.split(team)
	for i, r := range f.pursuers() {
		env = append(env, r.at[positions[i]].X, r.at[positions[i]].Y)
	}
	return State{Env: append(env, f.evader().at[place].X, f.evader().at[place].Y)}
}

func (f *arenaFactors) Locate(s State) (team, place int, ok bool) {
	if !f.arena.fits(s) {
		return 0, 0, false
	}
	var positions [maxPursuers]int
	for i, r := range f.pursuers() {
		if positions[i], ok = r.number[position(s, i)]; !ok {
			return 0, 0, false
		}
	}
	place, ok = f.evader().number[position(s, len(f.robots)-1)]
	return f.join(positions), place, ok
}

func (f *arenaFactors) MovePursuers(team, action int) []Transition {
	ways, positions, stride := []Transition{{team, 1}}, f.split(team), 1
	percept := 0 // which in a lattice game does not change how actions are numbered
	if f.arena.graph != nil {
		percept = f.arena.Percept(f.State(team, 0))
	}
	for i, r := range f.pursuers() {
		moves := f.arena.rules.pursuerMoves(i, percept)
		ways = r.follow(ways, positions[i], action%moves, stride)
		action, stride = action/moves, stride*len(r.at)
	}
	return ways
}

func (f *arenaFactors) MoveEvader(place, action int) []Transition {
	return f.evader().follow([]Transition{{place, 1}}, place, action, 1)
}

// Blocked gives the moves that meet a pursuer head on, in a route game.
func (f *arenaFactors) Blocked(from, to int) (moves [][2]int) {
	if f.arena.graph == nil {
		return nil
	}
	before, after := f.split(from), f.split(to)
	for i, r := range f.pursuers() {
		origin, reached := f.evader().number[r.at[after[i]]]
		goal, reachable := f.evader().number[r.at[before[i]]]
		if reached && reachable && origin != goal {
			moves = append(moves, [2]int{origin, goal})
		}
	}
	return moves
}

func (f *arenaFactors) Representative(team int) int {
	positions := f.split(team)
	for i, kind := range f.sameAs {
		for j := i + 1; j < len(f.sameAs); j++ {
			if f.sameAs[j] == kind && positions[j] < positions[i] {
				positions[i], positions[j] = positions[j], positions[i]
			}
		}
	}
	return f.join(positions)
}

// Members returns where a team's pursuers stand, by the evader's places. It returns nil unless this is a plain chase:
// all robots drive on one graph and never slip, a capture ends the game, and the network tells all places apart.
func (f *arenaFactors) Members(team int) []int {
	if !f.plain {
		return nil
	}
	positions := f.split(team)
	return positions[:len(f.sameAs)]
}

func (f *arenaFactors) isPlain() bool {
	r, onGraph := f.arena.rules.(*routes)
	return onGraph && f.arena.capture.EndsGame && len(slices.Compact(slices.Sorted(slices.Values(r.class)))) == len(r.class) &&
		!slices.ContainsFunc(f.robots, func(robot *reach) bool { return robot.slip > 0 || !slices.Equal(robot.at, f.evader().at) })
}
