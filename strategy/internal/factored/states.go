package factored

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/planfile"
)

// A catalogue numbers the states that can be reached, in the order in which they were found.
type catalogue struct {
	numbers []int32 // by team and place; -1 for a state that cannot be reached
	origins []origin
	pairs   int // of actions, over all of them
}

// An origin holds a state's parts, and the step that first led to it.
type origin struct {
	team, place, parent, outcome int32
	pursuerAction, evaderAction  uint16
}

func (g *Game) numbersOf(t *team) []int32 { return g.numbers[t.number*g.Places:][:g.Places] }

func (g *Game) stateOf(number int32) game.State {
	return g.factors.State(g.teams[g.origins[number].team].id, int(g.origins[number].place))
}

// Len implements [space.Catalogue].
func (g *Game) Len() int { return len(g.origins) }

// Number implements [space.Catalogue].
func (g *Game) Number(s game.State) int {
	if id, place, ok := g.factors.Locate(s); ok && g.teamByID[id] != nil {
		return int(g.numbersOf(g.teamByID[id])[place])
	}
	return -1
}

// Record implements [space.Catalogue].
func (g *Game) Record(number int) *planfile.State {
	o := g.origins[number]
	t := g.teams[o.team].orbit
	r := &planfile.State{
		Parent: int(o.parent), PursuerAction: int(o.pursuerAction), EvaderAction: int(o.evaderAction), Outcome: int(o.outcome),
		Settled: t.Settled[o.place], Corner: t.Corners[o.place],
	}
	if !r.Settled {
		r.Strategy = make([]float64, len(g.caseOf[o.place]))
		for c := g.FirstCase[o.place]; c < g.FirstCase[o.place+1]; c++ {
			r.Strategy[g.Cases[c].Action] = t.Strategy[c]
		}
	}
	return r
}

func (g *Game) findStates(b *budget.Budget) error {
	g.numbers, g.origins = slices.Repeat([]int32{-1}, len(g.teams)*g.Places), make([]origin, 0, len(g.teams)*g.Places)
	start, _ := g.Start()
	teamsMix := false
	for i, particle := range start {
		id, place, _ := g.factors.Locate(particle.State)
		if t := g.teamByID[id]; particle.Weight > 0 && g.numbersOf(t)[place] < 0 {
			g.numbersOf(t)[place] = int32(len(g.origins))
			g.origins = append(g.origins, origin{team: int32(t.number), place: int32(place), parent: -1, outcome: int32(i)})
			teamsMix = teamsMix || t.number > 0
		}
	}
	for number := int32(0); int(number) < len(g.origins); number++ {
		if number%1024 == 0 && b.HalfSpent() {
			return errUnsuited
		}
		if err := g.followState(number); err != nil {
			return err
		}
	}
	for _, t := range g.Orbits {
		teamsMix = teamsMix || slices.ContainsFunc(t.Actions, func(a Action) bool { return len(a.Moves) > 1 })
	}
	if teamsMix && !g.perceptsTellTeams() {
		return errUnsuited
	}
	return nil
}

func (g *Game) followState(number int32) error {
	t, place := g.teams[g.origins[number].team], g.origins[number].place
	if t.orbit.ends[place] {
		return nil
	}
	first, end := g.edgesFrom(place)
	g.pairs += len(t.sameAs) * len(g.caseOf[place])
	for _, action := range t.actions {
		for i, next := range action.to {
			m, numbers := &t.orbit.Actions[action.ofOrbit].Moves[i], g.numbersOf(next)
			for e := first; e < end; e++ {
				if to := g.destination(m, e); numbers[to] < 0 {
					numbers[to] = int32(len(g.origins))
					if err := g.addState(origin{int32(next.number), to, number, 0, uint16(action.number), uint16(g.Cases[g.Edges[e].Case].Action)}); err != nil {
						return err
					}
				}
			}
		}
	}
	return nil
}

// addState finds which of the model's outcomes a new state is, since a plan names it so.
func (g *Game) addState(o origin) error {
	from, to := g.stateOf(o.parent), g.factors.State(g.teams[o.team].id, int(o.place))
	_, next, err := g.Step(from, int(o.pursuerAction), int(o.evaderAction))
	if err != nil {
		return err
	}
	if o.outcome = int32(slices.IndexFunc(next, func(n game.Outcome) bool { return planfile.Same(n.State, to) })); o.outcome < 0 {
		return disagreement("by them, actions %d and %d lead from %v to %v", o.pursuerAction, o.evaderAction, from, to)
	}
	g.origins = append(g.origins, o)
	return nil
}

// perceptsTellTeams reports whether the pursuer can tell its team from what it perceives, so that no belief spans two.
func (g *Game) perceptsTellTeams() bool {
	teamOf := map[game.AgentState]int32{}
	for number, o := range g.origins {
		if !g.teams[o.team].orbit.ends[o.place] {
			agent := game.AgentStateOf(g.Model, g.stateOf(int32(number)))
			if team, known := teamOf[agent]; known && team != o.team {
				return false
			}
			teamOf[agent] = o.team
		}
	}
	return true
}

// orbitsAreEven reports whether the same places can be reached beside every team of an orbit, so that one block can stand for all.
func (g *Game) orbitsAreEven() bool {
	return !slices.ContainsFunc(g.teams, func(t *team) bool {
		return !slices.EqualFunc(g.numbersOf(t), g.numbersOf(t.orbit.first), func(a, b int32) bool { return a < 0 == (b < 0) })
	})
}
