package perception

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// Places is the labelling that quarry teaches a network in a route game: a
// position's class is the nearest place. No other labelling leaves more room
// between each place and the nearest position of another class.
type Places []Point

// Class is what a faultless network would say: the first of the nearest places.
func (places Places) Class(p Point) (class int) {
	least := math.Inf(1)
	for i, place := range places {
		if distance := p.Distance(place); distance < least {
			class, least = i, distance
		}
	}
	return class
}

// RightPart returns the part of a region in which its class is the nearest place.
func (places Places) RightPart(r Region) Region {
	part, own := polygon(r.Polygon), places[r.Class]
	for i, other := range places {
		if towards := own.Sub(other); i != r.Class && len(part) > 0 {
			part = part.where(affine{towards.X, towards.Y, -(towards.X*(own.X+other.X) + towards.Y*(own.Y+other.Y)) / 2})
		}
	}
	return Region{r.Class, part}
}

// Train teaches a network [Places.Class]. The same places always give the same network.
//
// The hidden units are spread along the axes. The output layer is fitted by
// least squares, on samples of the floor, so that each class scores minus the
// squared distance to its place. Those targets differ by linear functions,
// which the units can express, so the fit errs alike for every class and the
// nearest place wins. Gradient descent on the labels would take far longer
// with hundreds of places, and leave less room around them.
func (places Places) Train() (*Network, error) {
	if len(places) == 0 {
		return nil, errors.New("there are no places to learn")
	}
	bounds := polygon(places).bounds()
	half := 1 + max(bounds.Size().X, bounds.Size().Y)/2
	middle := Point{X: (bounds.Min.X + bounds.Max.X) / 2, Y: (bounds.Min.Y + bounds.Max.Y) / 2}
	reader := Layer{Weights: []float64{1 / half, 0, 0, 1 / half}, Biases: []float64{-middle.X / half, -middle.Y / half}}
	hidden := reader.then(Layer{
		Weights: []float64{1, 0, -1, 0, 0, 1, 0, -1, 1, 0, -1, 0, 0, 1, 0, -1},
		Biases:  []float64{0, 0, 0, 0, -0.5, -0.5, -0.5, -0.5},
	})

	const along = 12 // samples on each axis
	units := hidden.outputs()
	features, targets := mat.NewDense(along*along, units+1, nil), mat.NewDense(along*along, len(places), nil)
	for sample := range along * along {
		offset := func(i int) float64 { return half * (2*float64(i)/(along-1) - 1) }
		p := middle.Add(Point{X: offset(sample % along), Y: offset(sample / along)})
		row := features.RawRowView(sample)
		hidden.apply(row[:units], []float64{p.X, p.Y})
		rectify(row)
		row[units] = 1
		for class, place := range places {
			distance := p.Distance(place) / half
			targets.Set(sample, class, -distance*distance)
		}
	}
	var fit mat.Dense
	if err := fit.Solve(features, targets); err != nil {
		return nil, fmt.Errorf("training: %w", err)
	}
	var output Layer
	for class := range places {
		unit := mat.Col(nil, class, &fit)
		output.Weights, output.Biases = append(output.Weights, unit[:units]...), append(output.Biases, unit[units])
	}
	// Every ONNX runtime takes float32, but on a larger floor it would move a boundary by centimetres.
	const widestInFloat32 = 120
	if 2*half <= widestInFloat32 {
		hidden.roundToFloat32()
		output.roundToFloat32()
	}
	return New([]Layer{hidden, output}, nil)
}
