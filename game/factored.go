package game

// Factored is a [Model] whose state may be made of two parts that move by themselves: the
// pursuers' and the evader's. The solver then stores no transitions, and takes far larger games.
type Factored interface {
	// Factors returns nil if the parts are too many to number.
	Factors() Factors
}

// Factors describes a game by its parts. A team is one value of the pursuers' part, and a
// place one of the evader's. Both are numbered from 0, and every pair of them is a state.
//
// The description must agree with the model's Step, which still defines the game and is
// what a plan is proved against. So the reward, and whether the game ends, depend on the state alone;
// the pursuer's actions on the team alone; the evader's on the place alone; and no outcome has a signal.
// The methods must be pure, and safe to call from several goroutines.
type Factors interface {
	// Parts returns how many teams and places there are.
	Parts() (teams, places int)

	// State joins a team and a place.
	State(team, place int) State

	// Locate undoes State. It reports false for anything else.
	Locate(s State) (team, place int, ok bool)

	// MovePursuers returns the teams to which an action may lead. Their probabilities sum to 1.
	MovePursuers(team, action int) []Transition

	// MoveEvader returns the places to which an action may lead. Their probabilities sum to 1.
	MoveEvader(place, action int) []Transition

	// Blocked returns the evader's moves, each from one place to another, that fail
	// when the pursuers go from one team to another. The evader then stays where it was.
	Blocked(from, to int) [][2]int

	// Representative returns the same team for all teams that differ only in which
	// pursuer is which, where that changes nothing. Returning team itself is always right.
	Representative(team int) int
}

// A Transition is one way in which a part may change.
type Transition struct {
	To          int
	Probability float64
}
