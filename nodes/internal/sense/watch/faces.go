package watch

import (
	"slices"

	"quarry/internal/geometry"
)

// faceOfFurniture asks whether a stretch is another face of what was dismissed, which comes into view as the robots go
// round it. To take somebody's leg for one would hide them for good, so what may be a face is not yet remembered.
func (w *Watch) faceOfFurniture(v *view, s stretch) (face []geometry.Vec, may bool) {
	const (
		deepest      = 1.2  // how far furniture reaches behind its known outline
		widerThanLeg = 0.2  // a face that joins the outline
		widerThanTwo = 0.35 // one that does not
	)
	if !w.furniture.near(s.chord().From, deepest) && !w.furniture.near(s.chord().To, deepest) || w.seenEmpty(v, mean(s.echoes)) {
		return nil, false
	}
	if w.strangers.near(mean(s.echoes), w.ground.rules.Radius) {
		return nil, false
	}
	before, after := v.learntBeside(s.first, -1), v.learntBeside(s.last, 1)
	slices.Reverse(before)
	whole, known := slices.Concat(before, s.echoes, after), len(before)+len(after)
	if !convex(whole, v.hollow()) {
		return nil, len(s.echoes) < 3
	}
	var is bool
	switch {
	case known == 0:
		is = v.hasFlat(s.echoes, widerThanTwo)
	case len(before) > 0 && len(after) > 0 && s.width() < widerThanLeg:
		is = true
	default:
		is = v.hasFlat(s.echoes, widerThanLeg) || known >= 3 && v.flat(whole)
	}
	if !is {
		return nil, known > 0 || !v.detached(s)
	}
	return whole[max(len(before)-1, 0) : len(whole)-max(len(after)-1, 0)], true
}

// seenEmpty reports whether the floor behind an echo was ever cleared. Furniture that was there all along stands on none such.
func (w *Watch) seenEmpty(v *view, echo geometry.Vec) bool {
	for cell := range w.ground.cellsIn(squareRound(echo.Add(echo.Sub(v.origin).Limit(w.ground.side/2)), w.ground.side)) {
		if !w.ground.floor.cells.Has(cell) || w.where.neverSeen.Has(cell) {
			return false
		}
	}
	return true
}

// learntBeside returns the nearest few echoes of furniture that join a beam's on one side.
func (v *view) learntBeside(i, way int) (echoes []geometry.Vec) {
	const most = 5
	for j := v.next(i, way); len(echoes) < most && v.beam(j).kind == learnt && v.joined(i, j); i, j = j, v.next(j, way) {
		echoes = append(echoes, v.beam(j).echo)
	}
	return echoes
}

// hasFlat reports whether some of the echoes in a row are flat over a width.
func (v *view) hasFlat(echoes []geometry.Vec, width float64) bool {
	for i, first := range echoes {
		n := slices.IndexFunc(echoes[i:], func(p geometry.Vec) bool { return p.Distance(first) >= width })
		if n >= 2 && v.flat(echoes[i:i+n+1]) {
			return true
		}
	}
	return false
}
