package proof

import (
	"image"

	"quarry/search/internal/schedule"
)

// Resume returns a prover for the rest of a search. It takes on trust which floor counts, and which of it is still unseen.
func (g *Ground) Resume(open, unseen schedule.Region) *Prover {
	p := &Prover{Ground: g, open: g.floor.empty(), from: g.floor.empty()}
	for i := range g.grid.Columns * g.grid.Rows {
		cell := image.Pt(i%g.grid.Columns, i/g.grid.Columns)
		if open.Has(cell) {
			p.open.add(cell)
		}
		if unseen.Has(cell) {
			p.from.add(cell)
		}
	}
	return p
}

// resume keeps, of what the first scan has left unseen, the floor that was unseen before, and all that the intruder can reach from there.
func (r *replay) resume() {
	unwatched := r.unseen
	r.unseen = r.open.empty()
	if r.roams {
		r.unseen.flood(r.from.cells(), unwatched.Has)
		return
	}
	for cell := range unwatched.and(r.from).cells() {
		r.unseen.add(cell)
	}
}
