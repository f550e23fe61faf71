package plan

import (
	"slices"

	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/symmetry"
	"quarry/strategy/internal/vector"
)

func stateRecords(sp *space.Space) planfile.List[planfile.State] {
	if catalogue := sp.Index.Catalogue; catalogue != nil {
		return planfile.List[planfile.State]{Len: catalogue.Len(), At: catalogue.Record}
	}
	states, _ := sp.Contents()
	return planfile.List[planfile.State]{Len: len(states), At: func(i int) *planfile.State {
		s := states[i]
		r := &planfile.State{
			Parent: -1, PursuerAction: s.Origin.PursuerAction, EvaderAction: s.Origin.EvaderAction, Outcome: s.Origin.Outcome,
			Settled: s.Settled, Corner: s.Corner, Strategy: s.CornerStrategy,
		}
		if s.Origin.Parent != nil {
			r.Parent = s.Origin.Parent.Number
		}
		return r
	}}
}

// A writer numbers the copies of blocks and entries that a plan needs, and makes their records.
type writer struct {
	space      *space.Space
	symmetries *symmetry.Group
	sparse     bool // it writes only the links that entries use

	blocks       []*takenBlock
	blockNumbers map[blockKey]int32
	alphas       taken[*space.Alpha]
	points       taken[*space.Point]
}

type blockKey struct {
	block *space.Block
	frame int
}

type takenBlock struct {
	blockKey
	states []int
	// Only a block with entries needs these.
	sameAs, folded []int
	links          []takenLink
	written        []planfile.Link
}

type takenLink struct {
	space.CopiedLink
	number int32 // among those that are written, or -1
}

func (w *writer) takeBlock(b *space.Block, frame int) int32 {
	key := blockKey{b, frame}
	number, known := w.blockNumbers[key]
	if !known {
		number = int32(len(w.blocks))
		w.blockNumbers[key], w.blocks = number, append(w.blocks, &takenBlock{blockKey: key})
	}
	return number
}

// linksOf returns a block with its links. Unless the plan is sparse, it takes them all.
func (w *writer) linksOf(number int32) *takenBlock {
	b := w.blocks[number]
	if b.sameAs == nil {
		c := w.space.Folding.Unfold(b.block, b.frame, true)
		b.states, b.sameAs, b.folded = c.States, c.SameAs, c.Folded
		b.links = vector.Map(c.Links, func(l space.CopiedLink) takenLink { return takenLink{l, -1} })
		for i := 0; !w.sparse && i < len(b.links); i++ {
			w.takeLink(b, &b.links[i])
		}
	}
	return b
}

// takeLink returns a link's number in its block, and that of its target.
func (w *writer) takeLink(b *takenBlock, l *takenLink) (number int, target int32) {
	if l.number < 0 {
		l.number = int32(len(b.written))
		b.written = append(b.written, planfile.Link{
			Action: int(l.Action), Observation: w.space.Folding.Seen(b.block, l.CopiedLink), Target: int(w.takeBlock(b.block.Links[l.Folded].Target, int(l.Frame))),
		})
	}
	return int(l.number), int32(b.written[l.number].Target)
}

func (w *writer) blockRecord(number int) *planfile.Block {
	b := w.blocks[number]
	if b.states == nil {
		b.states = w.space.Folding.Unfold(b.block, b.frame, false).States
	}
	return &planfile.Block{States: b.states, SameAs: b.sameAs, Links: b.written}
}

// taken lists copies of entries. An entry's label names its latest copy, and each copy the one before.
type taken[E space.Entry] []takenEntry[E]

type takenEntry[E space.Entry] struct {
	entry          E
	block, earlier int32
}

// take returns the number of an entry's copy in a block of the plan.
func (t *taken[E]) take(e E, block int32) int {
	label, earlier := e.Place(), int32(-1)
	// The label may be left over from another plan.
	if int(label.Number) < len(*t) && (*t)[label.Number].entry == e {
		earlier = label.Number
	}
	for i := earlier; i >= 0; i = (*t)[i].earlier {
		if (*t)[i].block == block {
			return int(i)
		}
	}
	label.Number, *t = int32(len(*t)), append(*t, takenEntry[E]{e, block, earlier})
	return int(label.Number)
}

// shareRecords returns the shares along each link of a block's copy whose action is wanted.
func (t *taken[E]) shareRecords(w *writer, b *takenBlock, shares []space.Share[E], wanted func(action int) bool) (records []planfile.Share) {
	for i := range b.links {
		if l := &b.links[i]; wanted(int(l.Action)) {
			for _, s := range space.SharesAlong(shares, l.Folded) {
				link, target := w.takeLink(b, l)
				records = append(records, planfile.Share{Link: link, Entry: t.take(s.Entry, target), Weight: s.Weight})
			}
		}
	}
	return records
}

func (w *writer) alphaRecord(number int) *planfile.Alpha {
	at := w.alphas[number]
	b := w.linksOf(at.block)
	moves, next := w.symmetries.AlphaWitness(at.entry)
	r := &planfile.Alpha{Block: int(at.block), Values: at.entry.Values, Moves: vector.Map(moves, func(m space.Move) planfile.Move {
		return planfile.Move{Action: slices.Index(b.folded, m.Action), Weight: m.Weight}
	})}
	r.Next = w.alphas.shareRecords(w, b, vector.Map(next, improved), func(action int) bool {
		return slices.ContainsFunc(r.Moves, func(m planfile.Move) bool { return m.Action == action })
	})
	return r
}

// improved names, in a block of one state, its best alpha. That keeps inequality (1), and the plan needs no other there.
func improved(s space.Share[*space.Alpha]) space.Share[*space.Alpha] {
	if b := s.Entry.Block; len(b.States) == 1 && !s.Entry.Trimmed {
		for _, a := range b.Alphas.All() {
			if a.Dominates(s.Entry) {
				s.Entry = a
			}
		}
	}
	return s
}

func (w *writer) pointRecord(number int) *planfile.Point {
	at := w.points[number]
	replies, next := w.symmetries.PointWitness(at.entry)
	return &planfile.Point{
		Block: int(at.block), Value: at.entry.Value(), Next: w.points.shareRecords(w, w.linksOf(at.block), next, func(int) bool { return true }),
		Replies: replies,
	}
}
