// Package lanes holds the table's dense kernels. Each works on eight nodes at
// once, and has an assembly version for amd64 and a plain Go twin for everything else.
//
// The assembly checks no bounds: the caller sees to it that every index is in range.
package lanes

import (
	"math"
	"unsafe"
)

// Width is the number of lanes.
const Width = 8

// A Row is one number for each lane.
type Row = [Width]float32

// A Tile is a square of rows.
type Tile = [Width]Row

// All returns a row with x in every lane.
func All(x float32) Row { return Row{x, x, x, x, x, x, x, x} }

// A Term names a row of each of three lists, and a factor.
type Term struct {
	Sum, A, B int32
	Factor    float32
}

// A Descent is the settings of [Reweigh].
type Descent struct {
	Step  float32 // by which a cost lowers the logarithm of a weight
	Decay float32 // the share of that logarithm that is forgotten, which keeps the weights mixed
	Least float32 // of a weight
}

// An Ascent is the settings of [Reprice].
type Ascent struct {
	Step      float32
	Lookahead float32 // in steps
	Damping   float32 // a flow this small hardly moves its price
}

// The kernels, which init may replace with quicker twins.
var (
	// Fill sets each row to a number, in every lane.
	Fill = fillPlain
	// Dot sets sum to that of the products of the rows of a and b.
	Dot = dotPlain
	// AddScaled adds to each row of sum that of a, times by.
	AddScaled = addScaledPlain
	// Product adds to each row of sum the same row of a, as a vector, times m.
	Product = productPlain
	// Gram adds to row j of sum each row of b, times lane j of the same row of a.
	Gram = gramPlain
	// Accumulate adds, for each term, the product of a row of a, a row of b and a factor to a row of sum.
	Accumulate = accumulatePlain
	// Reweigh takes one multiplicative step down the costs, in each group of weights and each lane. The
	// groups have the given sizes, and each sums to 1. It adds each group's mean cost before the step to means.
	Reweigh = reweighPlain
	// Reprice moves each price towards its ceiling where the flow exceeds the cover, and else
	// towards 0. It leaves in ahead where a few more such steps would take the price.
	Reprice = repricePlain
)

func fillPlain(rows []Row, numbers []float32) {
	for r, x := range numbers {
		rows[r] = All(x)
	}
}

func dotPlain(sum *Row, a, b []Row) {
	*sum = Row{}
	for r := range a {
		for k := range Width {
			sum[k] += a[r][k] * b[r][k]
		}
	}
}

func addScaledPlain(sum, a []Row, by *Row) {
	for r := range a {
		for k := range Width {
			sum[r][k] += a[r][k] * by[k]
		}
	}
}

func productPlain(sum, a []Row, m *Tile) {
	for r := range sum {
		for j, factor := range &a[r] {
			for k := range Width {
				sum[r][k] += factor * m[j][k]
			}
		}
	}
}

func gramPlain(sum *Tile, a, b []Row) {
	for r := range a {
		for j, factor := range &a[r] {
			for k := range Width {
				sum[j][k] += factor * b[r][k]
			}
		}
	}
}

func accumulatePlain(sum, a, b []Row, terms []Term) {
	for _, t := range terms {
		for k := range Width {
			sum[t.Sum][k] += t.Factor * a[t.A][k] * b[t.B][k]
		}
	}
}

// The bits of a float32 are nearly its logarithm: times perBit, less atOne.
const (
	perBit = math.Ln2 / (1 << 23)
	atOne  = 127 * math.Ln2
)

func reweighPlain(weights, costs, means []Row, sizes []int32, d *Descent) {
	for group, size := range sizes {
		for k := range Width {
			var mean, sum float32
			for i := range size {
				mean += weights[i][k] * costs[i][k]
			}
			for i := range size {
				logarithm := float32(math.Float32bits(weights[i][k]))*perBit - atOne
				// (1 + x/4)⁴ is near enough to the exponential of x.
				factor := max(1+(d.Step*(mean-costs[i][k])-d.Decay*logarithm)/4, leastFactor)
				factor *= factor
				weights[i][k] = max(weights[i][k]*factor*factor, d.Least)
				sum += weights[i][k]
			}
			for i := range size {
				weights[i][k] /= sum
			}
			means[group][k] += mean
		}
		weights, costs = weights[size:], costs[size:]
	}
}

const leastFactor = 0.25

func repricePlain(prices, ahead, flows, covers []Row, ceilings []float32, a *Ascent) {
	for r, ceiling := range ceilings {
		for k := range Width {
			step := a.Step * (flows[r][k] - covers[r][k]) / (flows[r][k] + covers[r][k] + a.Damping)
			prices[r][k] = min(max(prices[r][k]+step, 0), ceiling)
			ahead[r][k] = min(max(prices[r][k]+a.Lookahead*step, 0), ceiling)
		}
	}
}

// Rows returns the same memory as rows. Its length must be a multiple of [Width].
func Rows(numbers []float32) []Row {
	return unsafe.Slice((*Row)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers)/Width) //nolint:gosec // a row is eight of them
}
