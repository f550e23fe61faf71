//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		Fill, Dot, AddScaled = fillAVX2, dotAVX2, addScaledAVX2
		Product, Gram, Accumulate, Reweigh, Reprice = productAVX2, gramAVX2, accumulateAVX2, reweighAVX2, repriceAVX2
	}
}

// reweighConstants is what reweighAVX2 needs of those in lanes.go.
var reweighConstants = [...]float32{perBit / 4, atOne / 4, 0.25, 1, leastFactor} //nolint:unused // by the assembly

//go:noescape
func fillAVX2(rows []Row, numbers []float32)

//go:noescape
func dotAVX2(sum *Row, a, b []Row)

//go:noescape
func addScaledAVX2(sum, a []Row, by *Row)

//go:noescape
func productAVX2(sum, a []Row, m *Tile)

//go:noescape
func gramAVX2(sum *Tile, a, b []Row)

//go:noescape
func accumulateAVX2(sum, a, b []Row, terms []Term)

//go:noescape
func reweighAVX2(weights, costs, means []Row, sizes []int32, d *Descent)

//go:noescape
func repriceAVX2(prices, ahead, flows, covers []Row, ceilings []float32, a *Ascent)
