package strategy

import (
	"slices"

	"quarry/game"
)

// A stage is one step of the game from a block, laid out for the LPs. Actions
// with the same effect are merged. A case is a state together with one of the
// evader's actions there.
type stage struct {
	block    *block
	discount float64
	first    []int32 // each state's first case, and the end
	cases    []stageCase
	caseOf   [][]int32 // by state and the model's number of the evader's action
	actions  []stageAction
	actionOf []int // by the model's number of the pursuer's action
}

type stageCase struct{ state, action int32 }

type stageAction struct {
	number   int       // in the model
	gains    []float64 // by case
	branches []branch
}

// A branch is all the ways in which an action leads to one observation.
type branch struct {
	link   int32
	target *block
	edges  []edge // in the order of their cases
}

type edge struct {
	from, to    int32 // a case, and a state of the target
	probability float64
}

// push leaves in next the unnormalised belief that follows from joint, the weight of each case.
func (b *branch) push(joint, next []float64) []float64 {
	next = zeroed(next, len(b.target.states))
	for _, e := range b.edges {
		next[e.to] += joint[e.from] * e.probability
	}
	return next
}

// pull adds to each case's payoff factor × the expectation of values, which are by state of the target.
func (b *branch) pull(payoff []float64, factor float64, values []float64) {
	for _, e := range b.edges {
		payoff[e.from] += factor * e.probability * values[e.to]
	}
}

// A linker returns the number of the block's link for an action and an
// observation, making the link if need be. Its target must hold all of reached.
type linker func(action int, observation game.Observation, reached []*state) (int, error)

// newStage lays out a block whose states have the given steps.
func newStage(b *block, discount float64, of []*steps, linkFor linker) (*stage, error) {
	g := &stage{block: b, discount: discount}
	for i, t := range of {
		g.addCases(i, t)
	}
	g.first = append(g.first, int32(len(g.cases)))
	for number := range of[0].pursuerActions {
		twin := slices.IndexFunc(g.actions, func(a stageAction) bool {
			return !slices.ContainsFunc(g.cases, func(c stageCase) bool {
				return !of[c.state].sameEffect(a.number, int(c.action), number, int(c.action))
			})
		})
		if twin < 0 {
			twin = len(g.actions)
			if err := g.addAction(number, of, linkFor); err != nil {
				return nil, err
			}
		}
		g.actionOf = append(g.actionOf, twin)
	}
	return g, nil
}

func (g *stage) addCases(state int, t *steps) {
	first := len(g.cases)
	caseOf := make([]int32, t.evaderActions)
	for action := range caseOf {
		twin := slices.IndexFunc(g.cases[first:], func(c stageCase) bool {
			for pursuerAction := range t.pursuerActions {
				if !t.sameEffect(pursuerAction, int(c.action), pursuerAction, action) {
					return false
				}
			}
			return true
		})
		if twin < 0 {
			twin = len(g.cases) - first
			g.cases = append(g.cases, stageCase{int32(state), int32(action)})
		}
		caseOf[action] = int32(first + twin)
	}
	g.first, g.caseOf = append(g.first, int32(first)), append(g.caseOf, caseOf)
}

func (g *stage) addAction(number int, of []*steps, linkFor linker) error {
	action := stageAction{number: number, gains: make([]float64, len(g.cases))}
	var observations []game.Observation
	var reached [][]*state // by branch, one for each edge
	branchOf := map[game.Observation]int{}
	k := -1
	for i, c := range g.cases {
		var next []successor
		action.gains[i], next = of[c.state].of(number, int(c.action))
		for _, s := range next {
			if observation := s.observation(); k < 0 || observations[k] != observation {
				var known bool
				if k, known = branchOf[observation]; !known {
					k = len(observations)
					branchOf[observation] = k
					observations, reached, action.branches = append(observations, observation), append(reached, nil), append(action.branches, branch{})
				}
			}
			action.branches[k].edges = append(action.branches[k].edges, edge{from: int32(i), probability: s.probability})
			reached[k] = append(reached[k], s.state)
		}
	}
	for k := range action.branches {
		link, err := linkFor(number, observations[k], reached[k])
		if err != nil {
			return err
		}
		b := &action.branches[k]
		b.link, b.target = int32(link), g.block.links[link].target
		places := placesOf(b.target.states)
		for i, s := range reached[k] {
			to, held := places[s]
			if !held {
				return errMisfit
			}
			b.edges[i].to = to
		}
	}
	g.actions = append(g.actions, action)
	return nil
}

// leastByState returns the least payoff among each state's cases.
func (g *stage) leastByState(payoff []float64) []float64 {
	least := make([]float64, len(g.block.states))
	for s := range least {
		least[s] = slices.Min(payoff[g.first[s]:g.first[s+1]])
	}
	return least
}
