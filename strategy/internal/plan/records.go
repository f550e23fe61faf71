package plan

import (
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

func listOf[From, To any](items []From, to func(From) *To) planfile.List[To] {
	return planfile.List[To]{Len: len(items), At: func(i int) *To { return to(items[i]) }}
}

func stateRecords(states []*space.State, catalogue space.Catalogue) planfile.List[planfile.State] {
	if catalogue == nil {
		return listOf(states, func(s *space.State) *planfile.State {
			r := &planfile.State{
				Parent: -1, PursuerAction: s.Origin.PursuerAction, EvaderAction: s.Origin.EvaderAction, Outcome: s.Origin.Outcome,
				Settled: s.Settled, Corner: s.Corner, Strategy: s.CornerStrategy,
			}
			if s.Origin.Parent != nil {
				r.Parent = s.Origin.Parent.Number
			}
			return r
		})
	}
	// Symmetry may have lowered the corner of a state that was met.
	met := make([]*space.State, catalogue.Len())
	for _, s := range states {
		met[s.Number] = s
	}
	return planfile.List[planfile.State]{Len: len(met), At: func(i int) *planfile.State {
		r := catalogue.Record(i)
		if s := met[i]; s != nil {
			r.Corner, r.Strategy = s.Corner, s.CornerStrategy
		}
		return r
	}}
}

// A writer turns a space's blocks and entries into records, leaving out the blocks that no entry needs.
type writer struct {
	blocks []*space.Block
	// By a block's number in the space:
	numbers  []int
	hasLinks []bool
}

func newWriter(closed bool, blocks []*space.Block, roots []space.Root, homes []*space.Block) *writer {
	w := &writer{numbers: make([]int, len(blocks)), hasLinks: make([]bool, len(blocks))}
	if closed {
		homes = blocks
	}
	needed := make([]bool, len(blocks))
	for _, r := range roots {
		needed[r.Block.Number] = true
	}
	for _, b := range homes {
		if !w.hasLinks[b.Number] {
			w.hasLinks[b.Number], needed[b.Number] = true, true
			for _, l := range b.Links {
				needed[l.Target.Number] = true
			}
		}
	}
	for i, b := range blocks {
		if w.numbers[i] = len(w.blocks); needed[i] {
			w.blocks = append(w.blocks, b)
		}
	}
	return w
}

func (w *writer) block(b *space.Block) *planfile.Block {
	r := &planfile.Block{States: vector.Map(b.States, func(s *space.State) int { return s.Number })}
	if w.hasLinks[b.Number] {
		r.SameAs, r.Links = b.SameAs, vector.Map(b.Links, func(l space.Link) planfile.Link {
			return planfile.Link{Action: l.Action, Observation: l.Observation, Target: w.numbers[l.Target.Number]}
		})
	}
	return r
}

func shareRecords[E space.Entry](shares []space.Share[E]) []planfile.Share {
	return vector.Map(shares, func(s space.Share[E]) planfile.Share {
		return planfile.Share{Link: int(s.Link), Entry: int(s.Entry.Place().Number), Weight: s.Weight}
	})
}

func (w *writer) alpha(a *space.Alpha) *planfile.Alpha {
	return &planfile.Alpha{
		Block: w.numbers[a.Block.Number], Values: a.Values, Next: shareRecords(a.Next),
		Moves: vector.Map(a.Moves, func(m space.Move) planfile.Move { return planfile.Move(m) }),
	}
}

func (w *writer) point(p *space.Point) *planfile.Point {
	return &planfile.Point{
		Block: w.numbers[p.Block.Number], Value: p.Value(), Next: shareRecords(p.Next),
		Replies: vector.Map(p.Replies, func(r space.Reply) planfile.Reply {
			return planfile.Reply{State: int(r.State), Action: int(r.Action), Weight: r.Weight}
		}),
	}
}

func (w *writer) root(r space.Root) planfile.Root {
	record := planfile.Root{Block: w.numbers[r.Block.Number], Alpha: -1, Cover: shareRecords(r.Cover)}
	if r.Alpha != nil {
		record.Alpha = int(r.Alpha.Number)
	}
	return record
}
