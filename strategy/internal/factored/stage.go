package factored

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

func (g *Game) expand(b *space.Block, room *space.Room) *space.Stage {
	room.Numbers.Reset()
	room.Indices.Reset()
	room.Edges.Reset()
	o, _ := g.PartsOf(b.States[0])
	stage := &room.Stage
	*stage = space.Stage{
		Block: b, Discount: g.Discount, ActionOf: o.actionOf,
		Actions: stage.Actions[:0], First: stage.First[:0], Cases: stage.Cases[:0], CaseOf: stage.CaseOf[:0],
	}
	l := layout{Game: g, room: room}
	l.addCases(o)

	var links []space.Link
	room.Branches = room.Branches[:0]
	for _, action := range o.Actions {
		gains, first := room.Numbers.Take(len(l.gains)), len(room.Branches)
		copy(gains, l.gains)
		for i := range action.Moves {
			k := len(room.Branches)
			for l.addBranches(gains, &action.Moves[i]); b.SameAs == nil && k < len(room.Branches); k++ {
				// Two moves may lead to one orbit. The signal tells them apart.
				target := room.Branches[k].Target
				links = append(links, space.Link{Action: action.Number, Observation: game.Observation{Agent: target.States[0].Agent, Signal: i}, Target: target})
			}
		}
		stage.Actions = append(stage.Actions, space.Action{Number: action.Number, Gains: gains, Branches: slices.Clip(room.Branches[first:])})
	}
	if b.SameAs == nil {
		b.Links, b.SameAs = slices.Clone(links), vector.Map(o.actionOf, func(a int) int { return o.Actions[a].Number })
	}
	return stage
}

// A layout is a stage in the making.
type layout struct {
	*Game
	room  *space.Room
	gains []float64 // by case, before what follows
	// For each of the evader's edges from the block: its number in the game, its case in the stage, and where a move leaves it.
	edges, cases, reached []int32
}

func (l *layout) addCases(o *Orbit) {
	stage := &l.room.Stage
	l.gains = l.room.Numbers.Take(len(l.Cases))[:0]
	l.edges, l.cases = l.room.Indices.Take(len(l.Edges))[:0], l.room.Indices.Take(len(l.Edges))[:0]
	for i, s := range stage.Block.States {
		_, place := l.PartsOf(s)
		first, caseOf := int32(len(stage.Cases)), l.room.Indices.Take(len(l.caseOf[place]))
		for action, c := range l.caseOf[place] {
			caseOf[action] = first + c
		}
		stage.First, stage.CaseOf = append(stage.First, first), append(stage.CaseOf, caseOf)
		for c := l.FirstCase[place]; c < l.FirstCase[place+1]; c++ {
			for e := l.firstEdge[c]; e < l.firstEdge[c+1]; e++ {
				l.edges, l.cases = append(l.edges, e), append(l.cases, int32(len(stage.Cases)))
			}
			stage.Cases, l.gains = append(stage.Cases, space.Case{State: int32(i), Action: l.Cases[c].Action}), append(l.gains, o.Gains[place])
		}
	}
	stage.First, l.reached = append(stage.First, int32(len(stage.Cases))), l.room.Indices.Take(len(l.edges))
}

// addBranches adds what follows one move of an action: a branch for each block, and to gains the worth of the settled states.
func (l *layout) addBranches(gains []float64, m *Move) {
	target, room := l.blocksOf(m.To), l.room
	counts := room.Indices.Take(len(target.blocks))
	clear(counts)
	for i, e := range l.edges {
		to := l.destination(m, e)
		if l.reached[i] = to; target.slots[to].block >= 0 {
			counts[target.slots[to].block]++
		} else {
			gains[l.cases[i]] += l.Discount * m.Probability * l.Edges[e].Probability * m.To.Corners[to]
		}
	}
	// Each count gives way to where its block's edges go next.
	edges, next, taken := room.Edges.Take(len(l.edges)), counts, int32(0)
	for block, count := range counts {
		if count > 0 {
			room.Branches = append(room.Branches, space.Branch{Link: int32(len(room.Branches)), Target: target.blocks[block], Edges: edges[taken : taken+count]})
		}
		next[block], taken = taken, taken+count
	}
	for i, e := range l.edges {
		if to := target.slots[l.reached[i]]; to.block >= 0 {
			edges[next[to.block]] = space.Edge{From: l.cases[i], To: to.place, Probability: m.Probability * l.Edges[e].Probability}
			next[to.block]++
		}
	}
}

// MoveOf returns the move that leads along a link of one of the orbit's blocks.
func (o *Orbit) MoveOf(l space.Link) *Move {
	return &o.Actions[o.actionOf[l.Action]].Moves[l.Observation.Signal]
}
