package game

import (
	"math"

	"quarry/perception"
)

// Regions returns the network's preimage over the arena. In a lattice game
// with sight, that is for an evader at the given position.
func (a *Arena) Regions(evader Point) ([]perception.Region, error) {
	if a.networkReadsEvader() {
		return a.network.Preimage(a.floor.Grid.Bounds, evader.X, evader.Y)
	}
	return a.network.Preimage(a.floor.Grid.Bounds)
}

// Mistakes is how much of the free floor a network puts in the wrong class.
type Mistakes struct {
	Area, FreeArea float64 // square metres
	Exact          bool    // if not, Area is from a sample, and with sight a mean over the evader's positions
}

// Mistakes compares the network with [perception.Grid.Class], or in a route
// game with [perception.Places.Class]. It reports false if the network's classes
// are not cells or places, for then nothing in the game says what is right.
func (a *Arena) Mistakes() (Mistakes, bool) {
	if !a.ClassesArePlaces() && !a.classesAreCells() {
		return Mistakes{}, false
	}
	m := Mistakes{FreeArea: a.floor.FreeArea()}
	regions, err := a.network.Preimage(a.floor.Grid.Bounds)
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
	if a.graph != nil || a.network.Names() != nil || a.network.Classes() > a.floor.Grid.Classes() {
		return false
	}
	for class := a.network.Classes(); class < a.floor.Grid.Classes(); class++ {
		if cell := class % (a.floor.Grid.Columns() * a.floor.Grid.Rows()); !a.Blocked(cell%a.floor.Grid.Columns(), cell/a.floor.Grid.Columns()) {
			return false
		}
	}
	return true
}

// wrongArea is the free floor of a region that belongs to another class.
func (a *Arena) wrongArea(region perception.Region) float64 {
	if a.graph == nil {
		return a.floor.FreeAreaOf(region, region.Class)
	}
	return max(0, a.floor.FreeAreaOf(region, -1)-a.floor.FreeAreaOf(a.places().RightPart(region), -1))
}

// sampledErrorRate tries free positions that are spread evenly, by irrational steps.
func (a *Arena) sampledErrorRate() float64 {
	const mostWanted, mostTries, mostMultiplications = 20_000, 2_000_000, 2_000_000_000
	weights := 0
	for _, layer := range a.network.Layers() {
		weights += len(layer.Weights)
	}
	wanted := min(mostWanted, mostMultiplications/weights)
	size := a.floor.Grid.Bounds.Size()
	spot := func(i int, xStep, yStep float64) (Point, bool) {
		_, x := math.Modf(float64(i) * math.Sqrt(xStep))
		_, y := math.Modf(float64(i) * math.Sqrt(yStep))
		p := a.floor.Grid.Bounds.Min.Add(Point{X: x * size.X, Y: y * size.Y})
		return p, !a.floor.Covered(p)
	}
	right := func(pursuer, evader Point) bool {
		return a.Classify(pursuer, evader) == a.floor.Grid.Class(pursuer, evader)
	}
	if a.graph != nil {
		places := a.places()
		right = func(p, _ Point) bool { return a.network.Classify(p.X, p.Y) == places.Class(p) }
	}
	tried, wrong := 0, 0
	for i := 1; tried < wanted && i <= mostTries; i++ {
		pursuer, pursuerFree := spot(i, 2, 3)
		evader, evaderFree := spot(i, 5, 7)
		if pursuerFree && evaderFree {
			if tried++; !right(pursuer, evader) {
				wrong++
			}
		}
	}
	return float64(wrong) / float64(max(tried, 1))
}
