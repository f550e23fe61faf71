package scene

import (
	"math"
	"slices"
	"strconv"

	"quarry/game"
	"quarry/internal/scene/floorplan"
)

// A Building is what never changes in the picture of a route game.
type Building struct {
	Outline [][]game.Point // closed loops, with the floor on their left
	Places  []Place
	Edges   []Edge
	Spacing float64 // the usual distance from a place to the next, which sizes the marks

	plan  *floorplan.Plan
	sight float64
}

// A Place is a place of the graph, with the id that its file gives it.
type Place struct {
	At   game.Point
	Name string
}

// An Edge stands for both ways between two places, if they are the same line.
type Edge struct {
	Path   []game.Point
	OneWay bool
}

// BuildingOf returns nil for a lattice game.
func BuildingOf(arena *game.Arena) *Building {
	graph := arena.Graph()
	if graph == nil {
		return nil
	}
	b := &Building{sight: arena.Grid().Sight}
	var points []game.Point
	for _, place := range graph.Places {
		points, b.Places = append(points, place.At), append(b.Places, Place{place.At, strconv.Itoa(place.ID)})
	}
	for _, edge := range graph.Edges {
		ways := graph.Places[edge.To].Edges
		back := slices.IndexFunc(ways, func(e int) bool { return graph.Edges[e].To == edge.From })
		if back < 0 || edge.From < edge.To || !reversed(edge.Path, graph.Edges[ways[back]].Path) {
			b.Edges = append(b.Edges, Edge{edge.Path, back < 0})
		}
	}
	b.plan = floorplan.New(arena.Grid().Bounds, arena.Obstacles(), points)
	b.Outline, b.Spacing = b.plan.Outline(), spacing(points, arena.Grid().Bounds)
	return b
}

func reversed(there, back []game.Point) bool {
	back = slices.Clone(back)
	slices.Reverse(back)
	return slices.Equal(there, back)
}

// spacing is the median distance from a point to the nearest other.
func spacing(points []game.Point, bounds game.Rect) float64 {
	nearest := slices.Repeat([]float64{math.Max(bounds.Size().X, bounds.Size().Y) / 3}, len(points))
	for i, p := range points {
		for j, q := range points {
			if i != j {
				nearest[i] = min(nearest[i], p.Distance(q))
			}
		}
	}
	slices.Sort(nearest)
	return nearest[len(nearest)/2]
}

// Sight returns the polygon of floor that a pursuer sees from a point, or nil if pursuers are blind.
func (b *Building) Sight(from game.Point) []game.Point {
	if b.sight == 0 {
		return nil
	}
	return b.plan.Sight(from, b.sight)
}

// Length returns the length of a path.
func Length(path []game.Point) (length float64) {
	for i := 1; i < len(path); i++ {
		length += path[i-1].Distance(path[i])
	}
	return length
}

// Stretch returns the part of a path between two distances from its start. It has two points at the least.
func Stretch(path []game.Point, from, to float64) (part []game.Point) {
	passed := 0.0
	for i := 1; i < len(path); i++ {
		length := path[i-1].Distance(path[i])
		if length > 0 && passed+length > from && passed < to {
			if part == nil {
				part = append(part, Between(path[i-1], path[i], max(from-passed, 0)/length))
			}
			part = append(part, Between(path[i-1], path[i], min((to-passed)/length, 1)))
		}
		passed += length
	}
	if part == nil {
		return []game.Point{path[len(path)-1], path[len(path)-1]}
	}
	return part
}
