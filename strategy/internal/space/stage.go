package space

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/vector"
)

// A Stage is one step of the game from a block, laid out for the LPs. Actions
// with the same effect are merged.
type Stage struct {
	Block    *Block
	Discount float64
	First    []int32 // each state's first case, and the end
	Cases    []Case
	CaseOf   [][]int32 // by state and the model's number of the evader's action
	Actions  []Action
	ActionOf []int // by the model's number of the pursuer's action
}

// A Case is a state, by its place in the block, and one of the evader's actions there.
type Case struct{ State, Action int32 }

// An Action is one of the pursuer's, standing for all with the same effect.
type Action struct {
	Number   int       // in the model
	Gains    []float64 // by case
	Branches []Branch
}

// A Branch is all the ways in which an action leads to one observation.
type Branch struct {
	Link   int32
	Target *Block
	Edges  []Edge // in the order of their cases
}

// An Edge is the chance that a case leads to a state of a branch's target.
type Edge struct {
	From, To    int32 // a case, and a state of the target
	Probability float64
}

// Push leaves in next the unnormalised belief that follows from joint, the weight of each case.
func (b *Branch) Push(joint, next []float64) []float64 {
	next = vector.Zeroed(next, len(b.Target.States))
	for _, e := range b.Edges {
		next[e.To] += joint[e.From] * e.Probability
	}
	return next
}

// Pull adds to each case's payoff factor × the expectation of values, which are by state of the target.
func (b *Branch) Pull(payoff []float64, factor float64, values []float64) {
	for _, e := range b.Edges {
		payoff[e.From] += factor * e.Probability * values[e.To]
	}
}

// A linker returns the number of the block's link for an action and an
// observation, making the link if need be. Its target must hold all of reached.
type linker func(action int, observation game.Observation, reached []*State) (int, error)

// NewStage lays out a block whose states have the given steps.
func NewStage(b *Block, discount float64, of []*Steps, linkFor linker) (*Stage, error) {
	g := &Stage{Block: b, Discount: discount}
	for i, t := range of {
		g.addCases(i, t)
	}
	g.First = append(g.First, int32(len(g.Cases)))
	for number := range of[0].PursuerActions {
		twin := slices.IndexFunc(g.Actions, func(a Action) bool {
			return !slices.ContainsFunc(g.Cases, func(c Case) bool {
				return !of[c.State].sameEffect(a.Number, int(c.Action), number, int(c.Action))
			})
		})
		if twin < 0 {
			twin = len(g.Actions)
			if err := g.addAction(number, of, linkFor); err != nil {
				return nil, err
			}
		}
		g.ActionOf = append(g.ActionOf, twin)
	}
	return g, nil
}

func (g *Stage) addCases(state int, t *Steps) {
	first := len(g.Cases)
	caseOf := make([]int32, t.EvaderActions)
	for action := range caseOf {
		twin := slices.IndexFunc(g.Cases[first:], func(c Case) bool {
			for pursuerAction := range t.PursuerActions {
				if !t.sameEffect(pursuerAction, int(c.Action), pursuerAction, action) {
					return false
				}
			}
			return true
		})
		if twin < 0 {
			twin = len(g.Cases) - first
			g.Cases = append(g.Cases, Case{int32(state), int32(action)})
		}
		caseOf[action] = int32(first + twin)
	}
	g.First, g.CaseOf = append(g.First, int32(first)), append(g.CaseOf, caseOf)
}

func (g *Stage) addAction(number int, of []*Steps, linkFor linker) error {
	action := Action{Number: number, Gains: make([]float64, len(g.Cases))}
	var observations []game.Observation
	var reached [][]*State // by branch, one for each edge
	branchOf := map[game.Observation]int{}
	k := -1
	for i, c := range g.Cases {
		var next []Successor
		action.Gains[i], next = of[c.State].Of(number, int(c.Action))
		for _, s := range next {
			if observation := s.Observation(); k < 0 || observations[k] != observation {
				var known bool
				if k, known = branchOf[observation]; !known {
					k = len(observations)
					branchOf[observation] = k
					observations, reached, action.Branches = append(observations, observation), append(reached, nil), append(action.Branches, Branch{})
				}
			}
			action.Branches[k].Edges = append(action.Branches[k].Edges, Edge{From: int32(i), Probability: s.Probability})
			reached[k] = append(reached[k], s.State)
		}
	}
	for k := range action.Branches {
		link, err := linkFor(number, observations[k], reached[k])
		if err != nil {
			return err
		}
		b := &action.Branches[k]
		b.Link, b.Target = int32(link), g.Block.Links[link].Target
		places := PlacesOf(b.Target.States)
		for i, s := range reached[k] {
			to, held := places[s]
			if !held {
				return errMisfit
			}
			b.Edges[i].To = to
		}
	}
	g.Actions = append(g.Actions, action)
	return nil
}

// LeastByState returns the least payoff among each state's cases.
func (g *Stage) LeastByState(payoff []float64) []float64 {
	least := make([]float64, len(g.Block.States))
	for s := range least {
		least[s] = slices.Min(payoff[g.First[s]:g.First[s+1]])
	}
	return least
}

// A Room is memory for a stage, which serves again for the next.
type Room struct {
	Stage    Stage
	Numbers  vector.Arena[float64]
	Indices  vector.Arena[int32]
	Edges    vector.Arena[Edge]
	Branches []Branch
}
