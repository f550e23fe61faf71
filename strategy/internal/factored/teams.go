package factored

import (
	"cmp"
	"math"
	"slices"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/vector"
)

// A teamFinder lists the teams that can be reached.
type teamFinder struct {
	*Game
	orbitByRepresentative map[int]*Orbit
}

func (g *Game) findTeams(b *budget.Budget) error {
	start, err := g.Start()
	if err != nil {
		return err
	}
	f := teamFinder{g, map[int]*Orbit{}}
	for _, particle := range start {
		id, _, ok := g.factors.Locate(particle.State)
		if !ok {
			return disagreement("they have no parts for the first state %v", particle.State)
		}
		f.meet(id)
	}
	for i, moves := 0, 0; i < len(g.teams); i++ {
		if moves > mostTeamMoves || i%64 == 0 && b.HalfSpent() {
			return errUnsuited
		}
		if err := f.follow(g.teams[i]); err != nil {
			return err
		}
		for _, action := range g.teams[i].actions {
			moves += len(action.to)
		}
	}
	return nil
}

func (f teamFinder) meet(id int) *team {
	t := f.teamByID[id]
	if t == nil {
		t = &team{id: id, number: len(f.teams)}
		f.teamByID[id], f.teams = t, append(f.teams, t)
		representative := f.factors.Representative(id)
		if t.orbit = f.orbitByRepresentative[representative]; t.orbit == nil {
			t.orbit = &Orbit{Number: len(f.Orbits), first: t}
			f.orbitByRepresentative[representative], f.Orbits = t.orbit, append(f.Orbits, t.orbit)
		}
	}
	return t
}

// follow finds a team's actions among its orbit's. The orbit's first team, which comes before the others, defines those.
func (f teamFinder) follow(t *team) error {
	teams, _ := f.factors.Parts()
	count, _, err := f.actionsIn(t.id, 0)
	if err != nil {
		return err
	}
	first, effects, placeOf, err := distinctActions(count, teams, func(action int) []game.Transition { return f.factors.MovePursuers(t.id, action) })
	if err != nil {
		return err
	}
	o := t.orbit
	for i, ways := range effects {
		moves, to := f.movesOf(t, ways)
		same := slices.IndexFunc(o.Actions, func(a Action) bool {
			return slices.EqualFunc(a.Moves, moves, func(m, n Move) bool { return compareMoves(m, n) == 0 })
		})
		if same < 0 && t != o.first {
			return disagreement("teams %d and %d have one representative, but move differently", t.id, o.first.id)
		}
		if same < 0 {
			same, o.Actions = len(o.Actions), append(o.Actions, Action{first[i], moves})
		}
		t.actions = append(t.actions, teamAction{int32(first[i]), int32(same), to})
	}
	t.sameAs = vector.Map(placeOf, func(i int) int { return first[i] })
	t.folded = vector.Map(placeOf, func(i int) int { return o.Actions[t.actions[i].ofOrbit].Number })
	if t == o.first {
		o.actionOf = vector.Map(placeOf, func(i int) int { return int(t.actions[i].ofOrbit) })
		return f.findGains(o)
	}
	return nil
}

// movesOf returns the ways in which an action turns out, in an order that does not depend on which pursuer is which.
func (f teamFinder) movesOf(t *team, ways []game.Transition) ([]Move, []*team) {
	type way struct {
		Move
		to *team
	}
	sorted := vector.Map(ways, func(w game.Transition) way {
		to := f.meet(w.To)
		return way{Move{to.orbit, w.Probability, f.blockedEdges(t.id, w.To)}, to}
	})
	slices.SortStableFunc(sorted, func(a, b way) int { return compareMoves(a.Move, b.Move) })
	return vector.Map(sorted, func(w way) Move { return w.Move }), vector.Map(sorted, func(w way) *team { return w.to })
}

// compareMoves overlooks the last digits of a probability, which depend on the order of its factors.
func compareMoves(a, b Move) int {
	if a.To != b.To {
		return a.To.Number - b.To.Number
	}
	const rounding = 1e-14
	if math.Abs(a.Probability-b.Probability) > rounding*a.Probability {
		return cmp.Compare(a.Probability, b.Probability)
	}
	return slices.Compare(a.Blocked, b.Blocked)
}

// findGains asks the model what each state of an orbit pays, and whether it ends the game.
func (g *Game) findGains(o *Orbit) error {
	o.Gains, o.Corners, o.Strategy = make([]float64, g.Places), make([]float64, g.Places), make([]float64, len(g.Cases))
	o.Settled, o.ends = make([]bool, g.Places), make([]bool, g.Places)
	for place := range g.Places {
		gain, next, err := g.Step(g.factors.State(o.first.id, place), 0, 0)
		if err != nil {
			return err
		}
		o.Gains[place], o.Corners[place], o.Strategy[g.FirstCase[place]] = gain, g.Span, 1
		if len(next) == 0 {
			o.Corners[place], o.Settled[place], o.ends[place] = gain, true, true
		}
	}
	return nil
}

// Teams returns how many teams the orbits stand for.
func (g *Game) Teams() int { return len(g.teams) }
