package planfile

import (
	"fmt"
	"slices"
)

func below(n, limit int) bool { return n >= 0 && n < limit }

func every[T any](items []T, good func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !good(item) })
}

// entryBlocks holds the block of each entry.
type entryBlocks struct{ alphas, points []int }

// checkReferences makes sure that every number that names a state, block, link or entry names a fitting one.
func (p *Plan) checkReferences(of entryBlocks) error {
	alphaIn := func(entry, block int) bool { return below(entry, p.Alphas.Len) && of.alphas[entry] == block }
	pointIn := func(entry, block int) bool { return below(entry, p.Points.Len) && of.points[entry] == block }
	broken := func(what string, i int) error { return fmt.Errorf("%s %d names something that is not there", what, i) }
	settled, blocks := make([]bool, p.States.Len), p.Blocks.kept()
	for i, s := range p.States.All {
		settled[i] = s.Settled
		if !below(s.Parent+1, i+1) || min(s.PursuerAction, s.EvaderAction, s.Outcome) < 0 {
			return broken("state", i)
		}
	}
	for i, b := range blocks.All {
		if !p.blockIsWhole(b, settled) {
			return broken("block", i)
		}
	}
	for i, a := range p.Alphas.All {
		if !below(a.Block, p.Blocks.Len) {
			return broken("alpha", i)
		}
		b := blocks.At(a.Block)
		if len(a.Values) != len(b.States) || !b.continuesIn(a.Next, alphaIn) ||
			!every(a.Moves, func(m Move) bool { return below(m.Action, len(b.SameAs)) }) {
			return broken("alpha", i)
		}
	}
	for i, point := range p.Points.All {
		if !below(point.Block, p.Blocks.Len) {
			return broken("point", i)
		}
		b := blocks.At(point.Block)
		if len(b.SameAs) == 0 || !b.continuesIn(point.Next, pointIn) ||
			!every(point.Replies, func(r Reply) bool { return below(int(r.State), len(b.States)) && r.Action >= 0 }) {
			return broken("point", i)
		}
	}
	for i, r := range p.Roots {
		if !below(r.Block, p.Blocks.Len) || r.Alpha != -1 && !alphaIn(r.Alpha, r.Block) ||
			!every(r.Cover, func(s Share) bool { return pointIn(s.Entry, r.Block) }) {
			return broken("root", i)
		}
	}
	return nil
}

func (p *Plan) blockIsWhole(b *Block, settled []bool) bool {
	action := func(n int) bool { return below(n, len(b.SameAs)) }
	keys := map[Link]bool{}
	for _, l := range b.Links {
		keys[Link{Action: l.Action, Observation: l.Observation}] = true
	}
	return len(b.States) > 0 && len(keys) == len(b.Links) &&
		len(slices.Compact(slices.Sorted(slices.Values(b.States)))) == len(b.States) &&
		every(b.States, func(s int) bool { return below(s, p.States.Len) && !settled[s] }) &&
		every(b.SameAs, action) &&
		every(b.Links, func(l Link) bool { return action(l.Action) && below(l.Target, p.Blocks.Len) })
}

func (b *Block) continuesIn(shares []Share, holds func(entry, block int) bool) bool {
	return every(shares, func(s Share) bool { return below(s.Link, len(b.Links)) && holds(s.Entry, b.Links[s.Link].Target) })
}
