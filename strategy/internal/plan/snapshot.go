package plan

import (
	"quarry/game"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/symmetry"
)

// Spare entries help a player that has to start again, and a solve that resumes.
// A plan keeps them while all its entries together have at most this many numbers.
const mostNumbersWithSpares = 1 << 20

// Snapshot returns the plan that roots give: what they rest on and, if asked and they are few, all other entries of the pools.
// Searches may go on meanwhile, but only one snapshot is made at a time. The caller fills in the manifest's ending and history.
func Snapshot(sp *space.Space, roots []space.Root, symmetries *symmetry.Group, withSpares bool) *planfile.Plan {
	w := &writer{space: sp, symmetries: symmetries, sparse: sp.Sparse && !sp.Closed, blockNumbers: map[blockKey]int32{}}
	var rootRecords []planfile.Root
	if sp.Closed {
		w.takeEveryBlock(roots)
	}
	for i, r := range roots {
		block := w.takeBlock(r.Block, sp.Folding.RootFrame(i))
		record := planfile.Root{Block: int(block), Alpha: -1}
		if r.Alpha != nil {
			record.Alpha = w.alphas.take(r.Alpha, block)
		}
		for _, s := range r.Cover {
			record.Cover = append(record.Cover, planfile.Share{Entry: w.points.take(s.Entry, block), Weight: s.Weight})
		}
		rootRecords = append(rootRecords, record)
	}
	if withSpares {
		w.takeSpares()
	}
	// Making an entry's record takes those that it rests on.
	var built planfile.Builder
	for i := 0; i < len(w.alphas); i++ { //nolint:intrange // the list grows
		built.AddAlpha(w.alphaRecord(i))
	}
	for i := 0; i < len(w.points); i++ { //nolint:intrange // the list grows
		built.AddPoint(w.pointRecord(i))
	}
	for i := range w.blocks {
		built.AddBlock(w.blockRecord(i))
	}
	for _, s := range stateRecords(sp).All {
		built.AddState(s)
	}
	source, _ := game.SourceOf(sp.Model)
	bounds := sp.Bounds(roots)
	manifest := planfile.Manifest{Game: source.Kind, Lower: bounds.Lower, Upper: bounds.Upper, MinReturn: sp.MinReturn, Closed: sp.Closed}
	return built.Plan(manifest, source.Files, rootRecords)
}

// takeEveryBlock takes the blocks of a closed space, with their links.
func (w *writer) takeEveryBlock(roots []space.Root) {
	for i, r := range roots {
		w.takeBlock(r.Block, w.space.Folding.RootFrame(i))
	}
	for i := int32(0); int(i) < len(w.blocks); i++ {
		w.linksOf(i)
	}
}

// takeSpares takes the pools' entries in every block that the roots lead to, unless they are too many.
func (w *writer) takeSpares() {
	_, blocks := w.space.Contents()
	numbers := 0
	for _, b := range blocks {
		if entries := len(b.Alphas.All()) + 2*len(b.Points.All()); entries > 0 {
			numbers += entries * (len(b.States) + len(b.Links))
		}
	}
	if numbers > mostNumbersWithSpares {
		return
	}
	for i := int32(0); int(i) < len(w.blocks); i++ {
		b := w.blocks[i].block
		alphas, points := b.Alphas.All(), b.Points.All()
		for _, a := range alphas {
			w.alphas.take(a, i)
		}
		for _, p := range points {
			w.points.take(p, i)
		}
		if len(alphas)+len(points) > 0 {
			w.linksOf(i)
		}
	}
}
