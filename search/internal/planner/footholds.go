package planner

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Footholds are the unfinished runs from which attempts begin. The run that has cleared the most has often tied up every
// robot for good, so for each number of guards they keep the runs that are nearly as far as any with no more.
type footholds struct {
	levels [][]*foothold // by the number of guards
	least  []int         // the fewest unseen cells with no more guards
	band   int           // cells within which runs are rivals
}

type foothold struct {
	run
	tries int
}

// bands is how many runs of each level are kept.
const bands = 12

func newFootholds(start run, band int) *footholds {
	levels := len(start.end.at) + 1
	f := &footholds{levels: make([][]*foothold, levels), least: slices.Repeat([]int{math.MaxInt / 2}, levels), band: band}
	f.add(start)
	return f
}

// add keeps a run unless it lags, or has a rival with a shorter edge to hold.
func (f *footholds) add(r run) {
	guards, cells := r.end.guards, r.end.cells
	if cells > f.least[guards]+bands*f.band {
		return
	}
	level := f.levels[guards]
	switch i := slices.IndexFunc(level, func(h *foothold) bool { return h.end.cells/f.band == cells/f.band }); {
	case i < 0:
		f.levels[guards] = append(level, &foothold{run: r})
	case r.end.rim*10+cells < level[i].end.rim*10+level[i].end.cells:
		level[i].run, level[i].tries = r, level[i].tries/2
	}
	for more := guards; more < len(f.least) && cells < f.least[more]; more++ {
		f.least[more] = cells
		f.levels[more] = slices.DeleteFunc(f.levels[more], func(h *foothold) bool { return h.end.cells > cells+bands*f.band })
	}
}

// draw favours runs that are far on, have few guards, and have not been tried often.
func (f *footholds) draw(dice *rand.Rand) run {
	var drawn *foothold
	total := 0.0
	for guards, level := range f.levels {
		for _, h := range level {
			lag := float64(h.end.cells-f.least[guards]) / float64(f.band)
			weight := math.Pow(0.8, lag+float64(guards)) / float64((1+h.tries)*(1+h.tries))
			if total += weight; dice.Float64()*total <= weight {
				drawn = h
			}
		}
	}
	drawn.tries++
	return drawn.run
}
