package factored

import (
	"quarry/game"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// foldFirstState returns the state that stands for a first one, and notes the frame of its root.
func (g *Game) foldFirstState(s game.State) game.State {
	o := g.origins[g.Number(s)]
	t, agent := g.teams[o.team], game.AgentStateOf(g.Model, s)
	if g.blocksOf(t.orbit); !t.orbit.Settled[o.place] && !g.rooted[agent] {
		g.rooted[agent], g.rootFrames = true, append(g.rootFrames, t.number)
	}
	return g.factors.State(t.orbit.first.id, int(o.place))
}

// RootFrame implements [space.Folding]. A frame is the number of a team.
func (g *Game) RootFrame(root int) int { return g.rootFrames[root] }

// Locate is a [plan.Locator], for a state that can be reached and is not settled.
func (g *Game) Locate(s game.State) (b *space.Block, place, frame int) {
	o := g.origins[g.Number(s)]
	b, place = g.BlockAt(g.teams[o.team].orbit, o.place)
	return b, place, int(o.team)
}

// Unfold implements [space.Folding].
func (g *Game) Unfold(b *space.Block, frame int, withLinks bool) space.Copy {
	t := g.teams[frame]
	c := space.Copy{States: vector.Map(b.States, func(s *space.State) int { return int(g.numbersOf(t)[g.origins[s.Number].place]) })}
	if !withLinks {
		return c
	}
	c.SameAs, c.Folded = t.sameAs, t.folded
	for _, action := range t.actions {
		for i, l := range b.Links {
			if l.Action == t.folded[action.number] {
				c.Links = append(c.Links, space.CopiedLink{Action: action.number, Folded: int32(i), Frame: int32(action.to[l.Observation.Signal].number)})
			}
		}
	}
	return c
}

// Seen implements [space.Folding].
func (g *Game) Seen(b *space.Block, l space.CopiedLink) game.Observation {
	_, place := g.PartsOf(b.Links[l.Folded].Target.States[0])
	return game.Observation{Agent: game.AgentStateOf(g.Model, g.factors.State(g.teams[l.Frame].id, int(place)))}
}
