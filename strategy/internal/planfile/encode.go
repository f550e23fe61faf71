package planfile

import (
	"encoding/binary"
	"io"
	"math"
)

// An encoder writes whole numbers as signed varints and reals as little-endian doubles.
type encoder struct {
	out    io.Writer
	buffer []byte
	err    error
}

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.out.Write(e.buffer)
	}
	e.buffer = e.buffer[:0]
}

func (e *encoder) whole(n int) { e.buffer = binary.AppendVarint(e.buffer, int64(n)) }

func (e *encoder) real(x float64) {
	e.buffer = binary.LittleEndian.AppendUint64(e.buffer, math.Float64bits(x))
}

func (e *encoder) flag(set bool) {
	if set {
		e.whole(1)
	} else {
		e.whole(0)
	}
}

func putSlice[T any](e *encoder, items []T, put func(T)) {
	e.whole(len(items))
	for _, item := range items {
		put(item)
	}
}

func putList[T any](e *encoder, list List[T], put func(*T)) {
	const chunk = 1 << 16
	e.whole(list.Len)
	for _, item := range list.All {
		if put(item); len(e.buffer) > chunk {
			e.flush()
		}
	}
}

func (e *encoder) share(s Share) { e.whole(s.Link); e.whole(s.Entry); e.real(s.Weight) }

func (p *Plan) encodeBounds(out io.Writer) error {
	e := &encoder{out: out}
	putList(e, p.States, func(s *State) {
		for _, n := range []int{s.Parent, s.PursuerAction, s.EvaderAction, s.Outcome} {
			e.whole(n)
		}
		e.flag(s.Settled)
		e.real(s.Corner)
		putSlice(e, s.Dodge, e.real)
	})
	putList(e, p.Blocks, func(b *Block) {
		putSlice(e, b.States, e.whole)
		putSlice(e, b.SameAs, e.whole)
		putSlice(e, b.Links, func(l Link) {
			for _, n := range []int{l.Action, l.Observation.Agent.Local, l.Observation.Agent.Percept, l.Observation.Signal, l.Target} {
				e.whole(n)
			}
		})
	})
	putList(e, p.Alphas, func(a *Alpha) {
		e.whole(a.Block)
		e.flag(a.Retired)
		putSlice(e, a.Values, e.real)
		putSlice(e, a.Moves, func(m Move) { e.whole(m.Action); e.real(m.Weight) })
		putSlice(e, a.Next, e.share)
	})
	putList(e, p.Points, func(point *Point) {
		e.whole(point.Block)
		e.flag(point.Retired)
		e.real(point.Value)
		putSlice(e, point.Replies, func(r Reply) { e.whole(r.State); e.whole(r.Action); e.real(r.Weight) })
		putSlice(e, point.Next, e.share)
	})
	putSlice(e, p.Roots, func(r Root) {
		e.whole(r.Block)
		e.whole(r.Alpha)
		putSlice(e, r.Cover, e.share)
	})
	e.flush()
	return e.err
}
