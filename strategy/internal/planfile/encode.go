package planfile

import (
	"encoding/binary"
	"math"
	"slices"
)

// An encoder writes whole numbers as signed varints, and reals in the shortest form that holds them exactly.
type encoder struct{ buffer []byte }

func (e *encoder) whole(numbers ...int) {
	for _, n := range numbers {
		e.buffer = binary.AppendVarint(e.buffer, int64(n))
	}
}

// A real starts with an unsigned varint, whose two lowest bits give its form.
const (
	coarseSteps = iota // the other bits count them
	fineSteps
	halfDouble // the upper four bytes of a double follow, and the rest are 0
	wholeDouble
	formBits = 2
)

var stepsPerUnit = [...]float64{coarseSteps: 1 << 9, fineSteps: 1 << 15}

func (e *encoder) real(x float64) {
	const mostSteps = 1 << 26
	for form, scale := range stepsPerUnit {
		if steps := x * scale; steps >= 0 && steps < mostSteps && steps == math.Trunc(steps) {
			e.buffer = binary.AppendUvarint(e.buffer, uint64(steps)<<formBits|uint64(form))
			return
		}
	}
	if bits := math.Float64bits(x); uint32(bits) == 0 {
		e.buffer = binary.LittleEndian.AppendUint32(append(e.buffer, halfDouble), uint32(bits>>32))
	} else {
		e.buffer = binary.LittleEndian.AppendUint64(append(e.buffer, wholeDouble), bits)
	}
}

func (e *encoder) reals(list []float64) { putSlice(e, list, e.real) }

// change writes a number as its difference from the one before it in a list, which is short, and recurs.
func (e *encoder) change(before *int, n int) {
	e.whole(n - *before)
	*before = n
}

func (e *encoder) wholes(list []int) {
	before := 0
	putSlice(e, list, func(n int) { e.change(&before, n) })
}

func (e *encoder) flag(set bool) {
	if set {
		e.whole(1)
	} else {
		e.whole(0)
	}
}

func (e *encoder) shares(list []Share) {
	var before Share
	putSlice(e, list, func(s Share) {
		e.change(&before.Link, s.Link)
		e.change(&before.Entry, s.Entry)
		e.real(s.Weight)
	})
}

func putSlice[T any](e *encoder, items []T, put func(T)) {
	e.whole(len(items))
	for _, item := range items {
		put(item)
	}
}

// A section is one list of bounds.bin. It fills one chunk after another, as growing a single buffer would hold several copies of it.
type section struct {
	encoder
	chunks [][]byte
	starts []start
}

// A Builder makes the lists of a plan, item by item, in the form that the file has.
type Builder struct {
	states, blocks, alphas, points section
}

// next begins an item.
func (s *section) next() *encoder {
	const chunkSize = 1 << 18
	if len(s.buffer) > chunkSize {
		s.chunks, s.buffer = append(s.chunks, slices.Clone(s.buffer)), s.buffer[:0]
	}
	s.starts = append(s.starts, start{uint32(len(s.chunks)), uint32(len(s.buffer))})
	return &s.encoder
}

// AddState appends a state.
func (b *Builder) AddState(s *State) {
	e := b.states.next()
	e.whole(s.Parent, s.PursuerAction, s.EvaderAction, s.Outcome)
	e.flag(s.Settled)
	e.real(s.Corner)
	e.reals(s.Strategy)
}

// AddBlock appends a block.
func (b *Builder) AddBlock(block *Block) {
	e := b.blocks.next()
	e.wholes(block.States)
	e.wholes(block.SameAs)
	var before Link
	putSlice(e, block.Links, func(l Link) {
		e.change(&before.Action, l.Action)
		e.whole(l.Observation.Agent.Local)
		e.change(&before.Observation.Agent.Percept, l.Observation.Agent.Percept)
		e.whole(l.Observation.Signal)
		e.change(&before.Target, l.Target)
	})
}

// AddAlpha appends an alpha.
func (b *Builder) AddAlpha(a *Alpha) {
	e := b.alphas.next()
	e.whole(a.Block)
	e.flag(a.Retired)
	e.reals(a.Values)
	putSlice(e, a.Moves, func(m Move) { e.whole(m.Action); e.real(m.Weight) })
	e.shares(a.Next)
}

// AddPoint appends a point.
func (b *Builder) AddPoint(p *Point) {
	e := b.points.next()
	e.whole(p.Block)
	e.flag(p.Retired)
	e.real(p.Value)
	place := 0
	putSlice(e, p.Replies, func(r Reply) {
		e.change(&place, int(r.State))
		e.whole(int(r.Action))
		e.real(r.Weight)
	})
	e.shares(p.Next)
}

// Plan returns the plan with the lists that have been built.
func (b *Builder) Plan(manifest Manifest, files map[string][]byte, roots []Root) *Plan {
	manifest.Version = Version
	p := &Plan{Manifest: manifest, Files: files, Roots: roots}
	for _, s := range []*section{&b.states, &b.blocks, &b.alphas, &b.points} {
		s.chunks = append(s.chunks, s.buffer)
		p.encoded = append(append(p.encoded, binary.AppendVarint(nil, int64(len(s.starts)))), s.chunks...)
	}
	e := &encoder{}
	putSlice(e, roots, func(r Root) {
		e.whole(r.Block, r.Alpha)
		e.shares(r.Cover)
	})
	p.encoded = append(p.encoded, e.buffer)
	p.readFrom(b)
	return p
}
