package perception

import (
	"math"

	"quarry/perception/internal/training"
)

// A Grid is square cells over a floor, and the labelling that quarry teaches
// a network when it is given no other.
type Grid struct {
	Bounds Rect
	Cell   float64 // the side of a cell; the last column and row may be narrower
	Sight  float64 // how far a pursuer glimpses the evader, or 0
}

// What a glimpse can say: nothing, one of eight directions anticlockwise from
// +x, or that the evader is too near to have a direction.
const (
	unseen     = 0
	directions = 8
	alongside  = directions + 1
	glimpses   = alongside + 1
)

// onLine is the share of a cell within which a position counts as on the
// cell's lower edge, so that 0.3 lies in the fourth cell of 0.1.
const onLine = 1e-9

// Columns is the number of cells along x.
func (g Grid) Columns() int { return g.count(g.Bounds.Size().X) }

// Rows is the number of cells along y.
func (g Grid) Rows() int { return g.count(g.Bounds.Size().Y) }

func (g Grid) count(length float64) int { return max(1, int(math.Ceil(length/g.Cell-onLine))) }

// CellAt returns the cell that holds p, or the nearest if p is off the floor.
func (g Grid) CellAt(p Point) (column, row int) {
	index := func(offset float64, count int) int {
		return min(max(int(min(offset/g.Cell+onLine, float64(count))), 0), count-1)
	}
	return index(p.X-g.Bounds.Min.X, g.Columns()), index(p.Y-g.Bounds.Min.Y, g.Rows())
}

// CellBounds returns the floor that a cell covers.
func (g Grid) CellBounds(column, row int) Rect {
	corner := func(column, row int) Point {
		p := g.Bounds.Min.Add(Point{X: float64(column) * g.Cell, Y: float64(row) * g.Cell})
		return Point{X: min(p.X, g.Bounds.Max.X), Y: min(p.Y, g.Bounds.Max.Y)}
	}
	return Rect{Min: corner(column, row), Max: corner(column+1, row+1)}
}

// Classes is the number of classes that [Grid.Class] can give.
func (g Grid) Classes() int {
	if g.Sight > 0 {
		return g.Columns() * g.Rows() * glimpses
	}
	return g.Columns() * g.Rows()
}

// Class is what a faultless network would say: the pursuer's cell, counted
// row by row, plus the number of cells times the glimpse. The glimpse is 0
// beyond sight, 1 to 8 for east, north-east and so on, and 9 for an evader
// within a quarter of a cell (or of the sight, if that is less).
func (g Grid) Class(pursuer, evader Point) int {
	column, row := g.CellAt(pursuer)
	return column + g.Columns()*(row+g.Rows()*g.glimpse(evader.Sub(pursuer)))
}

func (g Grid) glimpse(offset Point) int {
	switch distance := offset.Distance(Point{}); {
	case g.Sight == 0 || distance > g.Sight:
		return unseen
	case distance < g.alongsideWithin():
		return alongside
	default:
		sector := int(math.Round(math.Atan2(offset.Y, offset.X) / (2 * math.Pi / directions)))
		return 1 + (sector+directions)%directions
	}
}

func (g Grid) alongsideWithin() float64 { return min(g.Cell, g.Sight) / 4 }

// Train teaches a network [Grid.Class]. The same grid always gives the same network.
//
// The column, the row and the glimpse are each learnt by a small network of
// their own, and these are then joined. That keeps training quick however
// many cells there are.
func (g Grid) Train() (*Network, error) {
	inputs := 2
	if g.Sight > 0 {
		inputs = 4
	}
	var parts []part
	for axis, count := range []int{g.Columns(), g.Rows()} {
		if count == 1 {
			continue
		}
		fit, err := training.Solve(stripes(count))
		if err != nil {
			return nil, err
		}
		// The part reads the position along its axis in cells, from the middle.
		reader := Layer{Weights: make([]float64, inputs), Biases: make([]float64, 1)}
		reader.Weights[axis] = 1 / g.Cell
		reader.Biases[0] = -[]float64{g.Bounds.Min.X, g.Bounds.Min.Y}[axis]/g.Cell - float64(count)/2
		parts = append(parts, partOf(reader, fit))
	}
	if g.Sight > 0 {
		fit, err := training.Solve(g.surroundings())
		if err != nil {
			return nil, err
		}
		s := 1 / g.Sight
		parts = append(parts, partOf(Layer{Weights: []float64{-s, 0, s, 0, 0, -s, 0, s}, Biases: []float64{0, 0}}, fit))
	}
	if parts == nil {
		return New([]Layer{{Weights: make([]float64, inputs), Biases: []float64{0}}}, nil)
	}
	return New(join(parts), nil)
}

// stripes is the problem of telling count cells apart along one axis.
func stripes(count int) training.Problem {
	p := training.Problem{Classes: count, Decay: 1e-6, Iterations: 60}
	for cell := range count {
		edge := float64(cell) - float64(count)/2
		for _, within := range []float64{0.03, 0.25, 0.5, 0.75, 0.97} {
			p.Inputs, p.Labels = append(p.Inputs, []float64{edge + within}), append(p.Labels, cell)
		}
		if cell > 0 {
			p.Hidden = append(p.Hidden, []float64{1, 0.25 - edge}, []float64{-1, 0.25 + edge})
		}
	}
	return p
}

// surroundings is the problem of naming the glimpse, from the evader's offset
// in units of the sight.
func (g Grid) surroundings() training.Problem {
	p := training.Problem{Classes: glimpses, Decay: 1e-7, Iterations: 200}
	near := g.alongsideWithin() / g.Sight
	for _, radius := range []float64{near / 2, 0.85 * near, 1.15 * near, 0.5, 0.75, 0.97, 1.03, 1.5, 4} {
		for sector := range directions {
			for _, within := range []float64{-0.46, -0.17, 0.17, 0.46} {
				heading := compass((float64(sector) + within) / directions)
				x, y := radius*heading.X, radius*heading.Y
				p.Inputs = append(p.Inputs, []float64{x, y})
				p.Labels = append(p.Labels, g.glimpse(Point{X: x * g.Sight, Y: y * g.Sight}))
			}
		}
	}
	for i := range 2 * directions {
		heading := compass(float64(i) / (2 * directions))
		p.Hidden = append(p.Hidden, []float64{3 * heading.X, 3 * heading.Y, 0}, []float64{3 * heading.X, 3 * heading.Y, -2.4})
	}
	return p
}

// compass returns the unit vector a share of a turn from +x, rounded so that
// it is the same on every processor.
func compass(turns float64) Point {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return Point{X: math.Round(cos*1e6) / 1e6, Y: math.Round(sin*1e6) / 1e6}
}
