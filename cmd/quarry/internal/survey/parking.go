package survey

import (
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/indoors"
	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// A parking finds where robots can wait.
type parking struct {
	*raster.Grid
	needed, apart float64 // a start's distance from obstacles, and from the other starts
	road          []bool  // where a robot can drive, with its tolerance
}

// searchStarts returns the docks, and then as many more starts as fit, up to a whole team.
func (s *Site) searchStarts() []geometry.Vec {
	if s.starts != nil {
		return s.starts
	}
	body, g := s.options.Radius+tolerance, s.floor.Drive
	p := parking{Grid: g, needed: body + 0.1 + indoors.LeastSpare, apart: max(0.6, 2*body+0.2) + 0.01}
	roads := g.Pieces(body+indoors.LeastSpare, g.Mask(s.floor.Cells))
	switch docks := s.options.Docks; {
	case len(roads) == 0:
		s.starts = docks
	case len(docks) > 0:
		p.road = g.Mask(roads[0])
		s.starts = p.fill(docks, p.spread(raster.Best(roads[0], func(cell int) float64 { return -g.Centre(cell).Distance(docks[0]) }), p.road))
	default:
		p.road = g.Mask(roads[0])
		s.starts = p.atAnEnd(roads[0])
	}
	return s.starts
}

// spread returns the cells that can be reached from one, the nearest first.
func (p *parking) spread(from int, within []bool) []int {
	return raster.Flood([]int{from}, p.Sides(), make([]bool, len(within)), func(cell int) bool { return within[cell] })
}

// fill adds starts on the first cells that have room.
func (p *parking) fill(starts []geometry.Vec, cells []int) []geometry.Vec {
	starts = slices.Clone(starts)
	for _, cell := range cells {
		if len(starts) >= MostSearchers {
			break
		}
		at := p.Centres(cell)[0]
		crowds := func(other geometry.Vec) bool { return other.Distance(at) < p.apart }
		if float64(p.Clearance[cell]) >= p.needed && !slices.ContainsFunc(starts, crowds) {
			starts = append(starts, at)
		}
	}
	return starts
}

// atAnEnd parks the team in the farthest corner from the floor's middle that holds it, and has one way out. A sweep
// from there has nothing behind it to guard, and the robots that wait are in nobody's way.
func (p *parking) atAnEnd(road []int) []geometry.Vec {
	const widest = 5.4   // times the distance between starts; a team that spreads farther is in a corridor
	const mostTries = 12 // of spots that hold the team but are on the way to somewhere
	middle := p.Middle(road)
	outward := p.spread(middle, p.road)
	open, tried := p.openFloor(road), make([]bool, len(p.road))
	var best []geometry.Vec
	tries := 0
	for _, corner := range slices.Backward(outward) {
		if !open[corner] || tried[corner] {
			continue
		}
		near := raster.Flood([]int{corner}, p.Sides(), make([]bool, len(open)), func(cell int) bool {
			return open[cell] && p.Distance(cell, corner) < widest*p.apart
		})
		for _, cell := range near {
			tried[cell] = true
		}
		starts := p.fill(nil, near)
		if len(starts) > len(best) {
			best = starts
		}
		if len(starts) < MostSearchers {
			continue
		}
		if p.waysOut(starts) <= 1 {
			best = starts
			break
		}
		tries++
		if tries == mostTries {
			break
		}
	}
	best = p.inOrderOfLeaving(best, outward)
	if len(best) > 0 {
		middle = p.At(best[0])
	}
	return p.fill(best, p.spread(middle, p.road))
}

// waysOut counts the separate ways by which a robot can get well away from some starts.
func (p *parking) waysOut(starts []geometry.Vec) (ways int) {
	const wellAway = 2.0
	from := func(cell int) float64 { return geometry.Path(starts).DistanceTo(p.Centre(cell)) }
	away := make([]bool, len(p.road))
	for _, cell := range raster.Flood([]int{p.At(starts[0])}, p.Sides(), make([]bool, len(p.road)), func(cell int) bool { return p.road[cell] && from(cell) < wellAway }) {
		away[cell] = from(cell) > p.apart
	}
	for _, way := range p.Components(p.Sides(), func(cell int) bool { return away[cell] }) {
		if slices.ContainsFunc(way, func(cell int) bool { return from(cell) > wellAway-2*p.Pitch }) {
			ways++
		}
	}
	return ways
}

// openFloor marks the cells that have room for a start, and are in no doorway and no narrow way.
func (p *parking) openFloor(road []int) []bool {
	const halfWidth = 0.9
	widest := float64(p.Clearance[raster.Best(road, func(cell int) float64 { return float64(p.Clearance[cell]) })])
	half := max(min(halfWidth, 0.8*widest), p.needed)
	near := p.Widen(p.Where(func(cell int) bool { return p.road[cell] && float64(p.Clearance[cell]) >= half }), half-p.needed)
	return p.Where(func(cell int) bool { return near[cell] && p.road[cell] && float64(p.Clearance[cell]) >= p.needed })
}

// inOrderOfLeaving puts first the start that is nearest the way out, and then each time one that is near both that way and the first.
// So no robot has to get past a later one, and a small team stands together.
func (p *parking) inOrderOfLeaving(starts []geometry.Vec, outward []int) []geometry.Vec {
	depth := map[geometry.Vec]float64{}
	for _, start := range starts {
		depth[start] = float64(slices.Index(outward, p.At(start)))
	}
	byDepth := slices.SortedStableFunc(slices.Values(starts), func(a, b geometry.Vec) int { return int(depth[a] - depth[b]) })
	var ordered []geometry.Vec
	for len(byDepth) > 0 {
		const choices = 3
		next, least := 0, math.Inf(1)
		for i, start := range byDepth[:min(choices, len(byDepth))] {
			if len(ordered) > 0 && start.Distance(ordered[0]) < least {
				next, least = i, start.Distance(ordered[0])
			}
		}
		ordered, byDepth = append(ordered, byDepth[next]), slices.Delete(byDepth, next, next+1)
	}
	return ordered
}
