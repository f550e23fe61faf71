package factored

import (
	"math"
	"slices"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

func (g *Game) actionsIn(team, place int) (pursuer, evader int, err error) {
	s := g.factors.State(team, place)
	return g.Actions(s, game.AgentStateOf(g.Model, s))
}

func (g *Game) findCases(*budget.Budget) error {
	for place := range g.Places {
		_, actions, err := g.actionsIn(0, place)
		if err != nil {
			return err
		}
		first, effects, caseOf, err := distinctActions(actions, g.Places, func(action int) []game.Transition { return g.factors.MoveEvader(place, action) })
		if err != nil {
			return err
		}
		g.FirstCase, g.caseOf = append(g.FirstCase, int32(len(g.Cases))), append(g.caseOf, vector.Map(caseOf, func(c int) int32 { return int32(c) }))
		for i, ways := range effects {
			g.firstEdge = append(g.firstEdge, int32(len(g.Edges)))
			for _, way := range ways {
				g.Edges = append(g.Edges, Edge{int32(len(g.Cases)), int32(place), int32(way.To), way.Probability})
			}
			g.Cases = append(g.Cases, Case{int32(place), int32(first[i])})
		}
	}
	g.FirstCase, g.firstEdge = append(g.FirstCase, int32(len(g.Cases))), append(g.firstEdge, int32(len(g.Edges)))
	return nil
}

// edgesFrom returns the range in g.Edges of those that leave a place.
func (g *Game) edgesFrom(place int32) (first, end int32) {
	return g.firstEdge[g.FirstCase[place]], g.firstEdge[g.FirstCase[place+1]]
}

func (g *Game) blockedEdges(from, to int) (edges []int32) {
	for _, move := range g.factors.Blocked(from, to) {
		for e, end := g.edgesFrom(int32(move[0])); e < end; e++ {
			if int(g.Edges[e].To) == move[1] && !slices.Contains(edges, e) {
				edges = append(edges, e)
			}
		}
	}
	slices.Sort(edges)
	return edges
}

// destination returns where an edge leaves the evader.
func (g *Game) destination(m *Move, edge int32) int32 {
	if slices.Contains(m.Blocked, edge) {
		return g.Edges[edge].From
	}
	return g.Edges[edge].To
}

// checked returns the ways in which a part may change, each once and in order.
func checked(ways []game.Transition, count int) ([]game.Transition, error) {
	var merged []game.Transition
	total := 0.0
	for _, way := range slices.SortedFunc(slices.Values(ways), func(a, b game.Transition) int { return a.To - b.To }) {
		if total += way.Probability; way.To < 0 || way.To >= count || !(way.Probability >= 0) {
			return nil, disagreement("a move leads to part %d of %d, with probability %v", way.To, count, way.Probability)
		}
		if last := len(merged) - 1; last >= 0 && merged[last].To == way.To {
			merged[last].Probability += way.Probability
		} else if way.Probability > 0 {
			merged = append(merged, way)
		}
	}
	if !(math.Abs(total-1) <= space.ProbabilityRounding) {
		return nil, disagreement("the probabilities of a move sum to %v", total)
	}
	return merged, nil
}

// distinctActions returns the first action with each effect, those effects, and for every action the place of its own among them.
func distinctActions(actions, parts int, move func(action int) []game.Transition) (first []int, effects [][]game.Transition, placeOf []int, err error) {
	for action := range actions {
		ways, err := checked(move(action), parts)
		if err != nil {
			return nil, nil, nil, err
		}
		same := slices.IndexFunc(effects, func(other []game.Transition) bool { return slices.Equal(ways, other) })
		if same < 0 {
			same, first, effects = len(first), append(first, action), append(effects, ways)
		}
		placeOf = append(placeOf, same)
	}
	return first, effects, placeOf, nil
}

// EdgesOf returns the edges of a case.
func (g *Game) EdgesOf(c int32) []Edge { return g.Edges[g.firstEdge[c]:g.firstEdge[c+1]] }
