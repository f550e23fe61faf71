package explain

import (
	"fmt"
	"slices"

	"quarry/cmd/quarry/internal/overlap"
	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/layout"
)

// MostOverlaps is how many are looked for.
const MostOverlaps = 1000

// An Overlap is two edges that use the same floor, away from any place that they share.
type Overlap struct {
	Edges  [2]int    `json:"edges"`  // their ids, or -1
	Places [2][2]int `json:"places"` // the ids of each one's ends
	X      float64   `json:"x"`
	Y      float64   `json:"y"`
}

func (o Overlap) String() string {
	name := func(i int) string {
		ends := fmt.Sprintf("from place %d to place %d", o.Places[i][0], o.Places[i][1])
		if o.Edges[i] < 0 {
			return "the edge " + ends
		}
		return fmt.Sprintf("edge %d, %s,", o.Edges[i], ends)
	}
	return fmt.Sprintf("%s and %s share the floor at %s", name(0), name(1), point(game.Point{X: o.X, Y: o.Y}))
}

// Overlaps returns the pairs of edges on which two robots would touch. An edge and the one back count as one.
func Overlaps(m game.Model) (found []Overlap) {
	a, err := game.ArenaOf(m)
	if err != nil {
		return nil
	}
	site, gap := a.Layout(), 0.0
	for _, robot := range site.Robots {
		gap = max(gap, 2*robot.Radius)
	}
	edges, ways := distinctWays(site)
	ends := func(e layout.Edge) [2]int { return [2]int{site.Places[e.From].ID, site.Places[e.To].ID} }
	for i, e := range edges {
		for j, other := range edges[:i] {
			if e.From == other.To && e.To == other.From {
				continue
			}
			if at, meet := overlap.Find(ways[j], ways[i], gap, overlap.Junction); meet {
				found = append(found, Overlap{[2]int{other.ID, e.ID}, [2][2]int{ends(other), ends(e)}, at.X, at.Y})
			}
			if len(found) == MostOverlaps {
				return found
			}
		}
	}
	return found
}

// distinctWays leaves out each edge that only retraces an earlier one.
func distinctWays(site *layout.Layout) (edges []layout.Edge, ways []overlap.Way) {
	paths := map[[2]int]geometry.Path{}
	for _, e := range site.Edges {
		if !slices.Equal(paths[[2]int{e.To, e.From}].Reversed(), e.Path) {
			paths[[2]int{e.From, e.To}] = e.Path
			edges, ways = append(edges, e), append(ways, overlap.NewWay(e.Path))
		}
	}
	return edges, ways
}

// OverlapsMatter says what overlaps do to a game's bounds.
func OverlapsMatter(overlaps []Overlap) string {
	number := count(len(overlaps), "pair")
	if len(overlaps) == MostOverlaps {
		number += " or more"
	}
	return fmt.Sprintf("The graph has %s of edges that share floor. Robots can pass each other there unknown to the game, so its bounds may not be the building's. "+
		"Put a place where such edges meet, or make the graph with quarry survey.", number)
}
