package planfile

import (
	"encoding/binary"
	"math"
	"slices"
)

// An encoder writes whole numbers as signed varints and reals as little-endian doubles.
// It fills one chunk after another, as growing a single buffer would hold several copies of it.
type encoder struct {
	chunks [][]byte
	length int // of the chunks
	buffer []byte
}

func (e *encoder) flush() {
	e.chunks, e.length, e.buffer = append(e.chunks, slices.Clone(e.buffer)), e.length+len(e.buffer), e.buffer[:0]
}

func (e *encoder) whole(numbers ...int) {
	for _, n := range numbers {
		e.buffer = binary.AppendVarint(e.buffer, int64(n))
	}
}

func (e *encoder) real(x float64) {
	e.buffer = binary.LittleEndian.AppendUint64(e.buffer, math.Float64bits(x))
}

func (e *encoder) reals(list []float64) { putSlice(e, list, e.real) }
func (e *encoder) wholes(list []int)    { e.whole(len(list)); e.whole(list...) }

func (e *encoder) flag(set bool) {
	if set {
		e.whole(1)
	} else {
		e.whole(0)
	}
}

func (e *encoder) shares(list []Share) {
	putSlice(e, list, func(s Share) { e.whole(s.Link, s.Entry); e.real(s.Weight) })
}

func putSlice[T any](e *encoder, items []T, put func(T)) {
	e.whole(len(items))
	for _, item := range items {
		put(item)
	}
}

// putList returns where each item starts.
func putList[T any](e *encoder, list List[T], put func(*T)) (starts []int) {
	const chunk = 1 << 16
	e.whole(list.Len)
	starts = make([]int, list.Len)
	for i, item := range list.All {
		starts[i] = e.length + len(e.buffer)
		if put(item); len(e.buffer) > chunk {
			e.flush()
		}
	}
	return starts
}

// Encoded returns the plan with its lists held as the file holds them. It keeps nothing alive that they were made from.
func (p *Plan) Encoded() *Plan {
	if p.encoded != nil {
		return p
	}
	e := &encoder{}
	states := putList(e, p.States, func(s *State) {
		e.whole(s.Parent, s.PursuerAction, s.EvaderAction, s.Outcome)
		e.flag(s.Settled)
		e.real(s.Corner)
		e.reals(s.Strategy)
	})
	blocks := putList(e, p.Blocks, func(b *Block) {
		e.wholes(b.States)
		e.wholes(b.SameAs)
		putSlice(e, b.Links, func(l Link) {
			e.whole(l.Action, l.Observation.Agent.Local, l.Observation.Agent.Percept, l.Observation.Signal, l.Target)
		})
	})
	alphas := putList(e, p.Alphas, func(a *Alpha) {
		e.whole(a.Block)
		e.flag(a.Retired)
		e.reals(a.Values)
		putSlice(e, a.Moves, func(m Move) { e.whole(m.Action); e.real(m.Weight) })
		e.shares(a.Next)
	})
	points := putList(e, p.Points, func(point *Point) {
		e.whole(point.Block)
		e.flag(point.Retired)
		e.real(point.Value)
		putSlice(e, point.Replies, func(r Reply) { e.whole(r.State, r.Action); e.real(r.Weight) })
		e.shares(point.Next)
	})
	putSlice(e, p.Roots, func(r Root) {
		e.whole(r.Block, r.Alpha)
		e.shares(r.Cover)
	})
	e.flush()
	encoded := &Plan{Manifest: p.Manifest, Files: p.Files, Roots: p.Roots}
	encoded.decodeOnDemand(slices.Concat(e.chunks...), states, blocks, alphas, points)
	return encoded
}
