package raster

import (
	"cmp"
	"slices"
)

// A Room is a peak of openness from which every way to another leads through somewhere markedly narrower.
type Room struct {
	Width float64 // of the widest disc in it
	Heart []int   // the cells that are well within it, and not in its doors
}

// Rooms returns those of some cells, the widest first. Openness is a clearance, perhaps from walls alone.
func (g *Grid) Rooms(cells []int, openness []float32, narrowest float64) (rooms []Room) {
	const inwards = 0.3 // of the way from a door's openness to the peak's
	met := make([]bool, len(openness))
	for _, p := range g.peaks(cells, openness, float32(narrowest/2)) {
		level := p.door + inwards*(openness[p.cell]-p.door)
		heart := Flood([]int{p.cell}, g.Sides(), met, func(cell int) bool { return openness[cell] > level })
		rooms = append(rooms, Room{2 * float64(openness[p.cell]), heart})
	}
	slices.SortStableFunc(rooms, func(a, b Room) int { return cmp.Compare(b.Width, a.Width) })
	return rooms
}

type peak struct {
	cell int
	door float32 // the openness of the widest way out
}

// peaks lets cells join their neighbours from the most open down. Each set is named by its peak.
func (g *Grid) peaks(cells []int, openness []float32, least float32) (peaks []peak) {
	const doorToRoom, leastStep = 0.82, 0.07
	sets, sides := make(Sets, len(openness)), g.Sides()
	holdsRoom := map[int]bool{}
	record := func(cell int, door float32) {
		if !holdsRoom[cell] {
			peaks, holdsRoom[cell] = append(peaks, peak{cell, door}), true
		}
	}
	cells = Descending(cells, openness)
	for _, cell := range cells {
		sets[cell] = int32(cell)
		here := openness[cell]
		for _, step := range sides {
			if sets[cell+step] == 0 {
				continue
			}
			low, high := sets.Find(cell), sets.Find(cell+step)
			if openness[low] > openness[high] {
				low, high = high, low
			}
			top := openness[low]
			if low != high && top >= least && here < min(doorToRoom*top, top-leastStep) {
				record(low, here)
				record(high, here)
			}
			sets[low] = int32(high)
		}
	}
	if peaks == nil {
		record(cells[0], openness[cells[0]]/2)
	}
	return peaks
}
