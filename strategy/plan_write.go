package strategy

import (
	"fmt"

	"quarry/game"
	"quarry/internal/safefile"
	"quarry/strategy/internal/planfile"
)

// Write stores the plan in one file, with its game if that came from
// [game.Load]. An earlier file at path stays whole until the new one is.
func (p *Plan) Write(path string) error {
	if err := safefile.Write(path, p.file().Encode); err != nil {
		return fmt.Errorf("cannot write the plan: %w", err)
	}
	return nil
}

func convert[From, To any](items []From, to func(From) To) []To {
	if len(items) == 0 {
		return nil
	}
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = to(item)
	}
	return converted
}

func listOf[From, To any](items []From, to func(From) *To) planfile.List[To] {
	return planfile.List[To]{Len: len(items), At: func(i int) *To { return to(items[i]) }}
}

func (p *Plan) file() *planfile.Plan {
	source, _ := game.SourceOf(p.Model())
	return &planfile.Plan{
		Manifest: planfile.Manifest{
			Game: source.Kind, Lower: p.bounds.Lower, Upper: p.bounds.Upper, Floor: p.space.floor,
			Closed: p.space.closed, Ending: string(p.ending),
			History: convert(p.history, func(at Progress) planfile.Progress { return planfile.Progress(at) }),
		},
		Files:  source.Files,
		States: listOf(p.states, (*state).record),
		Blocks: listOf(p.space.blocks, (*block).record),
		Alphas: listOf(p.alphas, (*alpha).record),
		Points: listOf(p.points, (*point).record),
		Roots:  convert(p.space.roots, (*root).record),
	}
}

func (s *state) record() *planfile.State {
	r := &planfile.State{
		Parent: -1, PursuerAction: s.origin.pursuerAction, EvaderAction: s.origin.evaderAction, Outcome: s.origin.outcome,
		Settled: s.settled, Corner: s.corner, Dodge: s.dodge,
	}
	if s.origin.parent != nil {
		r.Parent = s.origin.parent.number
	}
	return r
}

func (b *block) record() *planfile.Block {
	return &planfile.Block{
		States: convert(b.states, func(s *state) int { return s.number }),
		SameAs: b.sameAs,
		Links: convert(b.links, func(l link) planfile.Link {
			return planfile.Link{Action: l.action, Observation: l.observation, Target: l.target.number}
		}),
	}
}

func (a *alpha) record() *planfile.Alpha {
	return &planfile.Alpha{
		Block: a.block.number, Retired: a.retired, Values: a.values,
		Moves: convert(a.moves, func(m move) planfile.Move { return planfile.Move{Action: m.action, Weight: m.weight} }),
		Next: convert(a.next, func(s share[*alpha]) planfile.Share {
			return planfile.Share{Link: int(s.link), Entry: int(s.entry.number), Weight: s.weight}
		}),
	}
}

func pointShareRecord(s share[*point]) planfile.Share {
	return planfile.Share{Link: int(s.link), Entry: int(s.entry.number), Weight: s.weight}
}

func (p *point) record() *planfile.Point {
	return &planfile.Point{
		Block: p.block.number, Retired: p.retired, Value: p.value(),
		Replies: convert(p.replies, func(r reply) planfile.Reply {
			return planfile.Reply{State: int(r.state), Action: int(r.action), Weight: r.weight}
		}),
		Next: convert(p.next, pointShareRecord),
	}
}

func (r *root) record() planfile.Root {
	record := planfile.Root{Block: r.block.number, Alpha: -1, Cover: convert(r.cover, pointShareRecord)}
	if r.alpha != nil {
		record.Alpha = int(r.alpha.number)
	}
	return record
}
