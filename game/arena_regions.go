package game

import (
	"math"
	"slices"

	"quarry/perception"
)

// Regions returns the network's preimage over the arena. With sight, that is
// for an evader at the given position.
func (a *Arena) Regions(evader Point) ([]perception.Region, error) {
	if a.grid.Sight > 0 {
		return a.network.Preimage(a.grid.Bounds, evader.X, evader.Y)
	}
	return a.network.Preimage(a.grid.Bounds)
}

// Mistakes is how much of the free floor a network puts in the wrong class.
type Mistakes struct {
	Area, FreeArea float64 // square metres
	Exact          bool    // if not, Area is from a sample, and with sight a mean over the evader's positions
}

// Mistakes compares the network with [perception.Grid.Class]. It reports
// false if the network's classes are not cells, for then nothing in the game
// says what is right.
func (a *Arena) Mistakes() (Mistakes, bool) {
	if !a.classesAreCells() {
		return Mistakes{}, false
	}
	m := Mistakes{FreeArea: area(a.grid.Bounds)}
	for _, obstacle := range a.obstacles {
		m.FreeArea -= area(obstacle)
	}
	regions, err := a.network.Preimage(a.grid.Bounds)
	if m.Exact = err == nil; !m.Exact {
		m.Area = m.FreeArea * a.sampledErrorRate()
	}
	for _, region := range regions {
		m.Area += a.wrongArea(region)
	}
	return m, true
}

// classesAreCells allows a network to lack the classes of blocked cells at the end.
func (a *Arena) classesAreCells() bool {
	if a.network.Names() != nil || a.network.Classes() > a.grid.Classes() {
		return false
	}
	for class := a.network.Classes(); class < a.grid.Classes(); class++ {
		if cell := class % len(a.byCell); !a.Blocked(cell%a.grid.Columns(), cell/a.grid.Columns()) {
			return false
		}
	}
	return true
}

// wrongArea is the free floor of a region that lies outside its class's cell.
func (a *Arena) wrongArea(region perception.Region) (wrong float64) {
	left, bottom := a.grid.CellAt(region.Bounds().Min)
	right, top := a.grid.CellAt(region.Bounds().Max)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			cell := row*a.grid.Columns() + column
			if cell == region.Class {
				continue
			}
			wrong += region.AreaWithin(a.grid.CellBounds(column, row))
			for _, part := range a.byCell[cell] {
				wrong -= region.AreaWithin(part)
			}
		}
	}
	return max(wrong, 0)
}

// sampledErrorRate tries free positions that are spread evenly, by irrational steps.
func (a *Arena) sampledErrorRate() float64 {
	const mostWanted, mostTries, mostMultiplications = 20_000, 2_000_000, 2_000_000_000
	weights := 0
	for _, layer := range a.network.Layers() {
		weights += len(layer.Weights)
	}
	wanted := min(mostWanted, mostMultiplications/weights)
	size := a.grid.Bounds.Size()
	spot := func(i int, xStep, yStep float64) (Point, bool) {
		_, x := math.Modf(float64(i) * math.Sqrt(xStep))
		_, y := math.Modf(float64(i) * math.Sqrt(yStep))
		p := a.grid.Bounds.Min.Add(Point{X: x * size.X, Y: y * size.Y})
		column, row := a.grid.CellAt(p)
		return p, !slices.ContainsFunc(a.byCell[row*a.grid.Columns()+column], func(r Rect) bool { return r.Contains(p) })
	}
	tried, wrong := 0, 0
	for i := 1; tried < wanted && i <= mostTries; i++ {
		pursuer, pursuerFree := spot(i, 2, 3)
		evader, evaderFree := spot(i, 5, 7)
		if pursuerFree && evaderFree {
			if tried++; a.Classify(pursuer, evader) != a.grid.Class(pursuer, evader) {
				wrong++
			}
		}
	}
	return float64(wrong) / float64(max(tried, 1))
}
