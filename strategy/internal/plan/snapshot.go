package plan

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/symmetry"
	"quarry/strategy/internal/vector"
)

// Spare entries help a player that has to start again, and a solve that resumes.
// A plan keeps them while all its entries together have at most this many numbers.
const mostNumbersWithSpares = 1 << 20

// Snapshot returns the plan that roots give. Searches may go on meanwhile, but only one snapshot is made at a time.
// The caller fills in the manifest's ending and history.
func Snapshot(sp *space.Space, roots []space.Root, symmetries *symmetry.Group) *planfile.Plan {
	_, blocks := sp.Contents()
	alphas, points := spares(blocks)
	var rootAlphas []space.Share[*space.Alpha]
	var rootPoints []space.Share[*space.Point]
	for _, r := range roots {
		if r.Alpha != nil {
			rootAlphas = append(rootAlphas, space.Share[*space.Alpha]{Entry: r.Alpha})
		}
		rootPoints = append(rootPoints, r.Cover...)
	}
	alphas = closure(alphas, rootAlphas, func(a *space.Alpha) []space.Share[*space.Alpha] { symmetries.CompleteAlpha(a); return a.Next })
	points = closure(points, rootPoints, func(p *space.Point) []space.Share[*space.Point] { symmetries.CompletePoint(p); return p.Next })

	return encode(sp, roots, alphas, points)
}

// WithoutEntries returns the plan that a space's corners give.
func WithoutEntries(sp *space.Space) *planfile.Plan {
	return encode(sp, vector.Map(sp.Roots, func(r space.Root) space.Root { return space.Root{Block: r.Block, Belief: r.Belief} }), nil, nil)
}

func encode(sp *space.Space, roots []space.Root, alphas []*space.Alpha, points []*space.Point) *planfile.Plan {
	// By now every state and block is there that the entries rest on.
	states, blocks := sp.Contents()
	w := newWriter(sp.Closed, blocks, roots, slices.Concat(vector.Map(alphas, (*space.Alpha).Home), vector.Map(points, (*space.Point).Home)))
	source, _ := game.SourceOf(sp.Model)
	bounds := sp.Bounds(roots)
	return (&planfile.Plan{
		Manifest: planfile.Manifest{Game: source.Kind, Lower: bounds.Lower, Upper: bounds.Upper, MinReturn: sp.MinReturn, Closed: sp.Closed},
		Files:    source.Files,
		States:   stateRecords(states, sp.Index.Catalogue),
		Blocks:   listOf(w.blocks, w.block),
		Alphas:   listOf(alphas, w.alpha),
		Points:   listOf(points, w.point),
		Roots:    vector.Map(roots, w.root),
	}).Encoded()
}

// spares returns the pools' entries, or none if they are too many.
func spares(blocks []*space.Block) (alphas []*space.Alpha, points []*space.Point) {
	numbers := 0
	for _, b := range blocks {
		moreAlphas, morePoints := b.Alphas.All(), b.Points.All()
		if len(moreAlphas)+len(morePoints) > 0 {
			numbers += len(moreAlphas)*(len(b.States)+len(b.Links)) + 2*len(morePoints)*(len(b.States)+len(b.Links))
		}
		if numbers > mostNumbersWithSpares {
			return nil, nil
		}
		alphas, points = append(alphas, moreAlphas...), append(points, morePoints...)
	}
	return alphas, points
}

// closure appends to list all other entries that its own or the roots rest on, and numbers them.
func closure[E space.Entry](list []E, roots []space.Share[E], next func(E) []space.Share[E]) []E {
	for i, e := range list {
		e.Place().Number = int32(i)
	}
	take := func(shares []space.Share[E]) {
		for _, s := range shares {
			if at := s.Entry.Place(); int(at.Number) >= len(list) || list[at.Number] != s.Entry {
				at.Number, list = int32(len(list)), append(list, s.Entry)
			}
		}
	}
	take(roots)
	for i := 0; i < len(list); i++ { //nolint:intrange // the list grows
		take(next(list[i]))
	}
	return list
}
