package scene

import (
	"math"
	"slices"
	"strconv"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/internal/scene/floorplan"
)

// A Ground is what never changes in the pictures of a layout, in metres. Make one, and draw all scenes on it.
type Ground struct {
	*layout.Layout
	Bounds  geometry.Rect
	Plan    *floorplan.Plan // the floor that no wall cuts off from the starts and the places
	Spacing float64         // the usual distance from a place or a cell to the next, which sizes the marks

	walls, keepout []geometry.Path // closed loops
	grid           []geometry.Path // the lines between cells
	twoWay, oneWay []geometry.Path
}

// NewGround traces a layout's walls.
func NewGround(l *layout.Layout) *Ground {
	g := &Ground{Layout: l, Bounds: l.Sight.Bounds()}
	g.Spacing = max(g.Bounds.Size().X, g.Bounds.Size().Y) / 3
	g.Plan = floorplan.Reached(l.Sight, slices.Concat(g.traceGraph(), slices.Concat(g.Starts()...)))
	g.walls, g.keepout = g.Plan.Outline(), floorplan.Under(g.Bounds, l.Keepout).Outline()
	if l.Cells != nil {
		g.traceGrid()
	}
	return g
}

// traceGraph takes one line for both ways between two places, if they are the same. It returns the places.
func (g *Ground) traceGraph() (places []geometry.Vec) {
	for _, edge := range g.Edges {
		ways := g.Places[edge.To].Edges
		back := slices.IndexFunc(ways, func(e int) bool { return g.Edges[e].To == edge.From })
		if back < 0 {
			g.oneWay = append(g.oneWay, edge.Path)
		} else if edge.From < edge.To || !slices.Equal(geometry.Path(edge.Path).Reversed(), g.Edges[ways[back]].Path) {
			g.twoWay = append(g.twoWay, edge.Path)
		}
	}
	nearest := slices.Repeat([]float64{g.Spacing}, len(g.Places))
	for i, place := range g.Places {
		for j, other := range places {
			distance := place.At.Distance(other)
			nearest[i], nearest[j] = min(nearest[i], distance), min(nearest[j], distance)
		}
		places = append(places, place.At)
	}
	if len(places) > 0 {
		slices.Sort(nearest)
		g.Spacing = nearest[len(nearest)/2]
	}
	return places
}

func (g *Ground) traceGrid() {
	g.Spacing = min(g.Spacing, g.Cells.CellBounds(0, 0).Size().X)
	for column := 1; column < g.Cells.Columns(); column++ {
		foot := g.Cells.CellBounds(column, 0).Min
		g.grid = append(g.grid, geometry.Path{foot, XY(foot.X, g.Bounds.Max.Y)})
	}
	for row := 1; row < g.Cells.Rows(); row++ {
		foot := g.Cells.CellBounds(0, row).Min
		g.grid = append(g.grid, geometry.Path{foot, XY(g.Bounds.Max.X, foot.Y)})
	}
}

// Starts lists where each robot may start.
func (g *Ground) Starts() (starts [][]geometry.Vec) {
	for _, robot := range g.Robots {
		starts = append(starts, robot.Starts)
	}
	return starts
}

// Livery returns a robot's colour and its mark: E for the evader, P for a lone pursuer, and else the pursuer's number.
func (g *Ground) Livery(robot int) (colour Colour, initial string) {
	switch {
	case g.Robots[robot].Evader:
		return EvaderColour, "E"
	case len(g.Robots) == 2 && g.Robots[1].Evader:
		return PursuerColour, "P"
	}
	return PursuerColour, strconv.Itoa(robot + 1)
}

// InSight returns the polygon of floor that is within range of a point, and in a clear line from it.
func (g *Ground) InSight(from geometry.Vec) geometry.Path {
	const rays, tolerance = 1440, 0.003
	loop := make(geometry.Path, rays)
	for i := range loop {
		angle := 2 * math.Pi * (float64(i) + 0.5) / rays
		loop[i] = from.Add(geometry.Polar(g.Sight.Ray(from, angle, g.Range), angle))
	}
	return floorplan.Simplify(loop, tolerance)
}

// Fit returns the scale, in points to the metre, at which the floor just fits a box.
func (g *Ground) Fit(width, height float64) float64 {
	return min(width/g.Bounds.Size().X, height/g.Bounds.Size().Y)
}

// Legible returns the scale at which places or cells are a distance apart, with the floor's longer side within limits.
func (g *Ground) Legible(distance, least, most float64) float64 {
	return min(max(distance/g.Spacing, g.Fit(least, least)), g.Fit(most, most))
}
