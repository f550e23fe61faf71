// Package factored lays out a game whose state is the pursuers' part and the evader's. It keeps the
// moves of each part and a few numbers for each state, and makes a block's stage whenever it is asked for.
package factored

import (
	"errors"
	"sync"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
)

// Past these, a game is left to the general solver, which keeps only the states that its search meets.
const (
	mostStates    = 1 << 22
	mostTeamMoves = 1 << 22

	bytesPerState = 160 // with its record in the plan
)

// A Game is a factored game, and the space that is made from it.
type Game struct {
	*space.Space
	factors game.Factors

	Places int
	// A case is a place together with one of the evader's actions there. Those with the same effect are one case.
	Cases     []Case
	FirstCase []int32   // by place, and the end
	Edges     []Edge    // in the order of their cases
	firstEdge []int32   // by case, and the end
	caseOf    [][]int32 // by place and action, counted from the place's first

	// The searches see one orbit for all the teams that differ only in which pursuer is which.
	Orbits   []*Orbit
	teams    []*team // those that can be reached, in the order in which they were found
	teamByID map[int]*team

	catalogue
	rooted     map[game.AgentState]bool
	rootFrames []int
}

// A Case is a place and an action of the evader.
type Case struct{ Place, Action int32 }

// An Edge is one way in which the evader's move may turn out.
type Edge struct {
	Case, From, To int32
	Probability    float64
}

// An Orbit stands for the teams that play alike.
type Orbit struct {
	Number  int
	first   *team
	Actions []Action
	// For each of the first team's actions, by the model's number, the place in Actions of the one with the same effect.
	actionOf []int

	// By place:
	Gains, Corners []float64
	Settled, ends  []bool
	// By case:
	Strategy []float64

	once   sync.Once
	blocks *orbitBlocks
}

// An Action is one of the pursuer's, standing for all with the same effect.
type Action struct {
	Number int
	Moves  []Move
}

// A Move is one way in which the pursuers' action may turn out.
type Move struct {
	To          *Orbit
	Probability float64
	Blocked     []int32 // the edges that leave the evader where it was
}

// A team is one value of the pursuers' part.
type team struct {
	id, number int // in the model, and in Game.teams
	orbit      *Orbit
	actions    []teamAction
	sameAs     []int // for each action, the first with the same effect
	folded     []int // for each action, the number of its orbit's action
}

// A teamAction leads to a team for each move of its orbit's action.
type teamAction struct {
	number, ofOrbit int32
	to              []*team
}

// New lays out a game by its parts, as yet without corners or blocks. It returns nil if the model has no
// parts, if they are too many for the budget, or if the pursuers may not know their own.
func New(m game.Model, b *budget.Budget) (*Game, error) {
	parted, ok := m.(game.Factored)
	if !ok {
		return nil, nil
	}
	factors := parted.Factors()
	if factors == nil {
		return nil, nil
	}
	if teams, places := factors.Parts(); teams < 1 || places < 1 || teams > mostStates/places || !b.HasRoomFor(bytesPerState*int64(teams*places)) {
		return nil, nil
	}
	g, err := build(m, factors, b)
	if err == nil && !g.orbitsAreEven() {
		g, err = build(m, everyTeamApart{factors}, b)
	}
	if errors.Is(err, errUnsuited) {
		return nil, nil
	}
	return g, err
}

type everyTeamApart struct{ game.Factors }

func (everyTeamApart) Representative(team int) int { return team }

func build(m game.Model, factors game.Factors, b *budget.Budget) (*Game, error) {
	sp, err := space.New(m)
	if err != nil {
		return nil, err
	}
	g := &Game{Space: sp, factors: factors, rooted: map[game.AgentState]bool{}, teamByID: map[int]*team{}}
	_, g.Places = factors.Parts()
	for _, part := range []func(*budget.Budget) error{g.findCases, g.findTeams, g.findStates} {
		if err := part(b); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// errUnsuited marks a game that is left to the general solver.
var errUnsuited = errors.New("the game cannot be solved by its parts")

func disagreement(format string, args ...any) error {
	return badinput.Errorf("the model's factors do not agree with it: "+format, args...)
}
