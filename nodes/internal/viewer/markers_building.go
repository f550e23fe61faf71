package viewer

import (
	"image/color"
	"math"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/msgs"
)

// segments adds the pieces of a line to the points of a line list.
func segments(points []msgs.Point, line []game.Point, z float64) []msgs.Point {
	for i := 1; i < len(line); i++ {
		points = append(points, raised(line[i-1], z), raised(line[i], z))
	}
	return points
}

// fan adds a polygon, all of which the centre sees, to the points of a triangle list.
func fan(points []msgs.Point, centre game.Point, polygon []game.Point, z float64) []msgs.Point {
	for i, corner := range polygon {
		points = append(points, raised(centre, z), raised(corner, z), raised(polygon[(i+1)%len(polygon)], z))
	}
	return points
}

func circle(centre game.Point, radius float64) (polygon []game.Point) {
	const sides = 20
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		polygon = append(polygon, centre.Add(game.Point{X: radius * cos, Y: radius * sin}))
	}
	return polygon
}

func closed(loop []game.Point) []game.Point { return append(loop[:len(loop):len(loop)], loop[0]) }

// building draws the walls and the graph. It makes few markers of many points, as RViz is slow with many markers.
func (c *canvas) building(b *scene.Building) {
	const space = "graph"
	var walls, edges, places []msgs.Point
	for _, loop := range b.Outline {
		walls = segments(walls, closed(loop), graphHeight)
	}
	for _, edge := range b.Edges {
		edges = segments(edges, edge.Path, graphHeight)
		if length := scene.Length(edge.Path); edge.OneWay {
			middle := scene.Stretch(edge.Path, length/2, length/2+c.unit/8)
			base, along := middle[0], middle[1].Sub(middle[0])
			aside := game.Point{X: -along.Y / 2, Y: along.X / 2}
			places = append(places, raised(base.Sub(aside), graphHeight), raised(middle[1], graphHeight), raised(base.Add(aside), graphHeight))
		}
	}
	for _, place := range b.Places {
		places = fan(places, place.At, circle(place.At, c.unit/18), graphHeight)
		c.label("place_ids", scene.WallColour, place.At.Add(game.Point{X: c.unit / 6, Y: c.unit / 8}), c.unit/8, place.Name)
	}
	c.list("floor", msgs.MarkerLineList, scene.WallColour, msgs.Vector3{X: c.unit / 35}, walls)
	c.list(space, msgs.MarkerLineList, scene.GraphColour, msgs.Vector3{X: c.unit / 60}, edges)
	c.triangles(space, scene.GraphColour, places)
}

func (c *canvas) sight(views []sight) {
	var points []msgs.Point
	for _, s := range views {
		points = fan(points, s.From, s.Polygon, lineHeight)
	}
	c.triangles("sight", scene.SightColour, points)
}

// Only the likelier places have room for a number.
const leastLabelled = 0.05

func (c *canvas) chanceRadius(dot scene.Dot) float64 {
	return c.unit * (0.08 + 0.4*math.Sqrt(dot.Weight))
}

// pursuerBelief draws a disc at each place that may hold the evader.
func (c *canvas) pursuerBelief(m scene.Panel) {
	const space = "pursuer_belief"
	var discs []msgs.Point
	for _, dot := range m.Evaders {
		discs = fan(discs, dot.At, circle(dot.At, c.chanceRadius(dot)), beliefHeight)
		if dot.Weight >= leastLabelled {
			line := func(space string, colour color.NRGBA, down float64, text string) {
				c.label(space, colour, dot.At.Sub(game.Point{Y: c.chanceRadius(dot) + down*c.unit}), c.unit/7, text)
			}
			line(space, scene.EvaderColour, 0.1, dot.Chance)
			line("pursuer_bounds", scene.BoundColour, 0.26, dot.Bound)
		}
	}
	c.triangles(space, scene.Faded(scene.EvaderColour, 0.35), discs)
}

// inferredBelief draws rings, which leave the pursuers' own belief in sight.
func (c *canvas) inferredBelief(m scene.Panel) {
	var rings []msgs.Point
	for _, dot := range m.Evaders {
		rings = segments(rings, closed(circle(dot.At, c.chanceRadius(dot))), beliefHeight)
	}
	c.list("evader_belief", msgs.MarkerLineList, scene.BeliefColour, msgs.Vector3{X: c.unit / 40}, rings)
}
