package watch

import "quarry/internal/geometry"

const (
	fieldStep  = 0.05 // metres between two nodes
	fieldReach = 0.6  // the greatest distance that a field holds, to either side of a wall's face
)

// A field holds the distance to the nearest face of a wall: above 0 on the floor, and below 0 in the wall.
type field struct {
	origin        geometry.Vec
	columns, rows int
	nodes         []float32
}

func newField(walls *geometry.Floor) *field {
	bounds := walls.Bounds()
	bounds = geometry.Around(geometry.Segment{From: bounds.Min, To: bounds.Max}, fieldReach)
	f := &field{origin: bounds.Min, columns: int(bounds.Size().X/fieldStep) + 2, rows: int(bounds.Size().Y/fieldStep) + 2}
	f.nodes = make([]float32, f.columns*f.rows)
	for i := range f.nodes {
		at := f.origin.Add(geometry.Vec{X: float64(i % f.columns), Y: float64(i / f.columns)}.Scale(fieldStep))
		distance, _ := walls.Nearest(at, fieldReach)
		if distance <= geometry.Rounding {
			distance = -fieldReach
		}
		f.nodes[i] = float32(distance)
	}
	f.carryIntoWalls(1)
	f.carryIntoWalls(-1)
	return f
}

// carryIntoWalls goes through the nodes forwards or backwards. Each one in a wall is a step deeper than the shallowest before it.
func (f *field) carryIntoWalls(way int) {
	const diagonal = fieldStep * 1.4142
	row := way * f.columns
	for n := f.columns + 1; n < len(f.nodes)-f.columns-1; n++ {
		i := n
		if way < 0 {
			i = len(f.nodes) - 1 - n
		}
		if f.nodes[i] < 0 {
			straight, slanting := max(f.nodes[i-way], f.nodes[i-row]), max(f.nodes[i-row-1], f.nodes[i-row+1])
			f.nodes[i] = min(max(f.nodes[i], straight-fieldStep, slanting-diagonal), 0)
		}
	}
}

// at interpolates the distance at a point, and its gradient.
func (f *field) at(p geometry.Vec) (distance float64, gradient geometry.Vec) {
	x, y := (p.X-f.origin.X)*(1/fieldStep), (p.Y-f.origin.Y)*(1/fieldStep)
	if !(x >= 0 && y >= 0 && x < float64(f.columns-1) && y < float64(f.rows-1)) {
		return -fieldReach, gradient
	}
	column, row := int(x), int(y)
	x, y = x-float64(column), y-float64(row)
	i := row*f.columns + column
	a, b, c, d := float64(f.nodes[i]), float64(f.nodes[i+1]), float64(f.nodes[i+f.columns]), float64(f.nodes[i+f.columns+1])
	low, high := a+(b-a)*x, c+(d-c)*x
	return low + (high-low)*y, geometry.Vec{X: (b - a) + (d-c-b+a)*y, Y: high - low}.Scale(1 / fieldStep)
}
