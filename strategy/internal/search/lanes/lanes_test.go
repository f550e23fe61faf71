package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEachKernelAgreesWithItsPlainTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	rows := func(n int) []Row {
		list := make([]Row, n)
		for i := range n * Width {
			list[i/Width][i%Width] = r.Float32()
		}
		return list
	}
	for n := range 40 {
		a, b, tile := rows(n), rows(n), (*Tile)(rows(Width))
		var terms []Term
		var sizes []int32
		ceilings := make([]float32, n)
		for i := range n {
			terms, ceilings[i] = append(terms, Term{r.Int32N(int32(n)), r.Int32N(int32(n)), r.Int32N(int32(n)), r.Float32()}), r.Float32()
			if len(sizes) == 0 || r.IntN(3) == 0 {
				sizes = append(sizes, 0)
			}
			sizes[len(sizes)-1]++
		}
		descent, ascent := &Descent{8 * r.Float32(), r.Float32() / 10, 1e-3}, &Ascent{r.Float32(), 2, 1e-4}
		for name, run := range map[string]func(plain bool, x, y []Row){
			"Fill":       func(plain bool, x, _ []Row) { either(plain, fillPlain, Fill)(x, ceilings) },
			"Dot":        func(plain bool, x, _ []Row) { either(plain, dotPlain, Dot)(&x[0], a, b) },
			"AddScaled":  func(plain bool, x, _ []Row) { either(plain, addScaledPlain, AddScaled)(x, a, &tile[0]) },
			"Product":    func(plain bool, x, _ []Row) { either(plain, productPlain, Product)(x[:n], a, tile) },
			"Gram":       func(plain bool, x, _ []Row) { either(plain, gramPlain, Gram)((*Tile)(x), a, b) },
			"Accumulate": func(plain bool, x, _ []Row) { either(plain, accumulatePlain, Accumulate)(x, a, b, terms) },
			"Reweigh":    func(plain bool, x, y []Row) { either(plain, reweighPlain, Reweigh)(x, a, y, sizes, descent) },
			"Reprice":    func(plain bool, x, y []Row) { either(plain, repricePlain, Reprice)(x, y, a, b, ceilings, ascent) },
		} {
			half := n + Width
			want := rows(2 * half)
			got := slices.Clone(want)
			run(true, want[:half], want[half:])
			run(false, got[:half], got[half:])
			for i := range len(want) * Width {
				if x, y := got[i/Width][i%Width], want[i/Width][i%Width]; !(math.Abs(float64(x-y)) <= 1e-4*float64(1+y)) {
					t.Fatalf("%s on %d rows: number %d is %v, and %v in plain Go", name, n, i, x, y)
				}
			}
		}
	}
}

func either[F any](first bool, a, b F) F {
	if first {
		return a
	}
	return b
}
