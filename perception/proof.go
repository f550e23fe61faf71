package perception

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// proofSteps halvings find a margin to within 1/4096 of its limit.
	proofSteps = 12
	// proofWork is the multiplications that one proof may spend on smaller boxes.
	proofWork = 20_000_000
	// proofBoxes is the most boxes that it may try.
	proofBoxes = 200
)

// provedMargin searches for the greatest radius that [Network.holds] can prove.
func (n *Network) provedMargin(input []float64, class int, limit float64) float64 {
	if n.holds(input, class, limit) {
		return limit
	}
	proved, failed := 0.0, limit
	for range proofSteps {
		if middle := (proved + failed) / 2; n.holds(input, class, middle) {
			proved = middle
		} else {
			failed = middle
		}
	}
	return proved
}

// holds reports whether it can prove that the class stays the same while each
// pair of inputs moves within a disc. It bounds every unit between two linear
// functions of the inputs, and where those are too loose it halves the box.
func (n *Network) holds(centre []float64, class int, radius float64) bool {
	radius += roundingMargin
	cost := 0
	for _, layer := range n.layers {
		cost += len(layer.Weights) * (len(centre) + 1)
	}
	pending := []domain{{radius, slices.Repeat([]float64{-radius}, len(centre)), slices.Repeat([]float64{radius}, len(centre))}}
	for budget := min(proofBoxes, 1+proofWork/cost); len(pending) > 0; budget-- {
		if len(pending) > budget {
			return false
		}
		box := pending[0]
		pending = pending[1:]
		if !n.wins(centre, class, box) {
			pending = append(pending, box.halves()...)
		}
	}
	return true
}

// A domain is the offsets from a centre that lie in a box and, pair by pair, in a disc.
type domain struct {
	radius    float64
	low, high []float64
}

// halves cuts a domain across its longest side, and drops a half that misses the discs.
func (d domain) halves() (halves []domain) {
	axis := floats.MaxIdx(floats.SubTo(make([]float64, len(d.low)), d.high, d.low))
	lower, upper := domain{d.radius, d.low, slices.Clone(d.high)}, domain{d.radius, slices.Clone(d.low), d.high}
	lower.high[axis] = (d.low[axis] + d.high[axis]) / 2
	upper.low[axis] = lower.high[axis]
	x, y := axis&^1, axis|1
	for _, half := range []domain{lower, upper} {
		if (Rect{Min: Point{X: half.low[x], Y: half.low[y]}, Max: Point{X: half.high[x], Y: half.high[y]}}).Distance(Point{}) <= d.radius {
			halves = append(halves, half)
		}
	}
	return halves
}

// A form is a linear function of the offsets: its slopes, and then its value at the centre.
type form []float64

// least bounds sign·f from below on a domain.
func (f form) least(sign float64, d domain) float64 {
	least := sign * f[len(f)-1]
	for i := 0; i < len(f)-1; i += 2 {
		x, y := sign*f[i], sign*f[i+1]
		onBox := min(x*d.low[i], x*d.high[i]) + min(y*d.low[i+1], y*d.high[i+1])
		least += max(onBox, -d.radius*math.Sqrt(x*x+y*y))
	}
	return least
}

// An envelope is two forms between which a unit's value stays.
type envelope struct{ below, above form }

// weigh sets sum to a form that stays below sign·(weights·units + bias).
func weigh(sum form, sign float64, weights []float64, bias float64, units []envelope) {
	clear(sum)
	sum[len(sum)-1] = sign * bias
	for j, w := range weights {
		side := units[j].below
		if w *= sign; w < 0 {
			side = units[j].above
		}
		for i, slope := range side {
			sum[i] += w * slope
		}
	}
}

// rectified bounds the ReLU of a unit: above by a chord, and below by zero or by the unit itself.
func (e envelope) rectified(d domain) envelope {
	if least, greatest := e.below.least(1, d), -e.below.least(-1, d); greatest <= -least {
		e.below = nil
	}
	switch least, greatest := e.above.least(1, d), -e.above.least(-1, d); {
	case greatest <= 0:
		e.above = nil
	case least < 0:
		e.above[len(e.above)-1] -= least
		floats.Scale(greatest/(greatest-least), e.above)
	}
	return e
}

// wins reports whether a class provably outscores all others on a domain.
func (n *Network) wins(centre []float64, class int, d domain) bool {
	size := len(centre) + 1
	units := make([]envelope, len(centre))
	for i, value := range centre {
		f := make(form, size)
		f[i], f[size-1] = 1, value
		units[i] = envelope{f, f}
	}
	for _, layer := range n.layers[:len(n.layers)-1] {
		next, room := make([]envelope, layer.outputs()), make(form, 2*size*layer.outputs())
		for i := range next {
			e := envelope{room[2*i*size:][:size], room[(2*i+1)*size:][:size]}
			weigh(e.below, 1, layer.row(i), layer.Biases[i], units)
			weigh(e.above, -1, layer.row(i), layer.Biases[i], units)
			floats.Scale(-1, e.above)
			next[i] = e.rectified(d)
		}
		units = next
	}
	scores := n.layers[len(n.layers)-1]
	lead, difference := make(form, size), make([]float64, scores.inputs())
	for rival := range scores.outputs() {
		floats.SubTo(difference, scores.row(class), scores.row(rival))
		weigh(lead, 1, difference, scores.Biases[class]-scores.Biases[rival], units)
		if least := lead.least(1, d); !(least > 0 || least == 0 && class <= rival) {
			return false
		}
	}
	return true
}
