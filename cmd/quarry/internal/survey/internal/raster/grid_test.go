package raster

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

func randomGrid(random *rand.Rand) *Grid {
	g := &Grid{Width: 3 + random.IntN(18), Height: 3 + random.IntN(18), Pitch: 0.5}
	g.Solid = make([]bool, g.Width*g.Height)
	share := 0.2 * random.Float64()
	for cell := range g.Solid {
		g.Solid[cell] = g.OnRim(cell, 0) || random.Float64() < share
	}
	return g
}

func TestDistancesAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		g := randomGrid(random)
		for cell, got := range g.DistanceTo(g.Solid) {
			want := math.Inf(1)
			for other, solid := range g.Solid {
				if d := g.Index(other).Sub(g.Index(cell)); solid {
					want = min(want, g.Pitch*math.Hypot(max(math.Abs(float64(d.X))-0.5, 0), max(math.Abs(float64(d.Y))-0.5, 0)))
				}
			}
			if math.Abs(float64(got)-want) > 1e-5 {
				t.Fatalf("cell %v: got %g, want %g", g.Index(cell), got, want)
			}
		}
	}
}

// touches reports whether the line between two cells' centres meets a third's square.
func touches(a, b, square image.Point) bool {
	box, line, offset := image.Rectangle{a, b}.Canon(), b.Sub(a), square.Sub(a)
	box.Max = box.Max.Add(image.Pt(1, 1))
	abs := func(x int) int { return max(x, -x) }
	return square.In(box) && 2*abs(line.X*offset.Y-line.Y*offset.X) <= abs(line.X)+abs(line.Y)
}

func TestLinesOfSightAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		g := randomGrid(random)
		from := random.IntN(len(g.Solid))
		if g.Solid[from] {
			continue
		}
		seen := make([]bool, len(g.Solid))
		reach := 12 * random.Float64()
		g.Look(from, reach, func(cell int) { seen[cell] = true })
		for cell, got := range seen {
			want := g.Distance(from, cell) <= reach
			for other, solid := range g.Solid {
				want = want && (!solid || !touches(g.Index(from), g.Index(cell), g.Index(other)))
			}
			if got != want {
				t.Fatalf("%v from %v: got %v", g.Index(cell), g.Index(from), got)
			}
		}
	}
}
