package perception

import (
	"fmt"
	"slices"
)

// The limits on a preimage: its size, and the multiplications spent on it.
const (
	maxRegions      = 500_000
	maxPreimageWork = 4e9
)

// A Region is a piece of floor on which a network is linear and gives one
// class. A class may have many regions.
type Region struct {
	Class   int
	Polygon []Point // convex, anticlockwise
}

// Area is in square metres.
func (r Region) Area() float64 { return polygon(r.Polygon).area() }

// AreaWithin is the area of the part that lies in a rectangle.
func (r Region) AreaWithin(rect Rect) float64 {
	return polygon(r.Polygon).
		where(affine{1, 0, -rect.Min.X}).where(affine{-1, 0, rect.Max.X}).
		where(affine{0, 1, -rect.Min.Y}).where(affine{0, -1, rect.Max.Y}).area()
}

// Bounds returns the smallest rectangle that holds the region.
func (r Region) Bounds() Rect { return polygon(r.Polygon).bounds() }

// Preimage cuts a rectangle into regions, exactly but for rounding error. The
// position is the network's first two inputs; any others are held at the
// values given.
//
// It cuts along the line on which each ReLU switches, layer by layer, and
// then along the ties between classes.
func (n *Network) Preimage(bounds Rect, held ...float64) ([]Region, error) {
	if n.Inputs() != 2+len(held) {
		return nil, fmt.Errorf("the network reads %d numbers, and %d were given", n.Inputs(), 2+len(held))
	}
	inputs := []affine{{x: 1}, {y: 1}}
	for _, value := range held {
		inputs = append(inputs, affine{c: value})
	}
	c := cutter{layers: n.layers}
	if c.enter(polygonOf(bounds), 0, inputs); c.spent() {
		return nil, fmt.Errorf("the network is too large to take apart: work stopped at %d regions", len(c.regions))
	}
	return c.regions, nil
}

type cutter struct {
	layers  []Layer
	regions []Region
	work    float64
}

func (c *cutter) spent() bool { return len(c.regions) > maxRegions || c.work > maxPreimageWork }

// enter goes on with a polygon on which the inputs of a layer are linear.
func (c *cutter) enter(poly polygon, depth int, inputs []affine) {
	layer := c.layers[depth]
	if c.work += 3 * float64(len(layer.Weights)); c.spent() {
		return
	}
	sums := make([]affine, layer.outputs())
	for i := range sums {
		sum := affine{c: layer.Biases[i]}
		for j, w := range layer.row(i) {
			sum = affine{sum.x + w*inputs[j].x, sum.y + w*inputs[j].y, sum.c + w*inputs[j].c}
		}
		sums[i] = sum
	}
	if depth == len(c.layers)-1 {
		c.shareOut(poly, sums)
	} else {
		c.cut(poly, depth, sums, make([]affine, 0, len(sums)))
	}
}

// cut splits a polygon by each ReLU of a layer whose output is not yet known.
func (c *cutter) cut(poly polygon, depth int, sums, outputs []affine) {
	for _, sum := range sums[len(outputs):] {
		above, below := poly.signs(sum)
		if above && below && !c.spent() {
			c.cut(poly.where(affine{}.minus(sum)), depth, sums, append(outputs, affine{}))
			poly = poly.where(sum)
		}
		if !above {
			sum = affine{}
		}
		outputs = append(outputs, sum)
	}
	c.enter(poly, depth+1, outputs)
}

// shareOut gives each class the part of a polygon on which it scores highest.
func (c *cutter) shareOut(poly polygon, scores []affine) {
	rivals := contenders(poly, scores)
	if c.work += 10 * float64(len(rivals)*len(rivals)); c.spent() {
		return
	}
	for _, class := range rivals {
		part := poly
		for _, rival := range rivals {
			if rival == class {
				continue
			}
			if outdoes(part, scores, rival, class) {
				part = nil
				break
			}
			part = part.where(scores[class].minus(scores[rival]))
		}
		if part.area() > 0 {
			c.regions = append(c.regions, Region{class, part})
		}
	}
}

// contenders leaves out the classes that the winner at some corner outdoes.
func contenders(poly polygon, scores []affine) (classes []int) {
	var winners []int
	for _, corner := range poly {
		best := 0
		for class, score := range scores {
			if score.at(corner) > scores[best].at(corner) {
				best = class
			}
		}
		if !slices.Contains(winners, best) {
			winners = append(winners, best)
		}
	}
	for class := range scores {
		if !slices.ContainsFunc(winners, func(winner int) bool { return outdoes(poly, scores, winner, class) }) {
			classes = append(classes, class)
		}
	}
	return classes
}

// outdoes reports whether class a is chosen before b all over a polygon.
func outdoes(poly polygon, scores []affine, a, b int) bool {
	above, below := poly.signs(scores[a].minus(scores[b]))
	return !below && (above || a < b)
}
