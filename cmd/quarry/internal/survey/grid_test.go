package survey

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

func randomGrid(random *rand.Rand) *grid {
	g := &grid{width: 3 + random.IntN(18), height: 3 + random.IntN(18), pitch: 0.5}
	g.solid = make([]bool, g.width*g.height)
	share := 0.2 * random.Float64()
	for cell := range g.solid {
		g.solid[cell] = g.onRim(cell, 0) || random.Float64() < share
	}
	return g
}

func TestDistancesAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		g := randomGrid(random)
		for cell, got := range g.distanceTo(g.solid) {
			want := math.Inf(1)
			for other, solid := range g.solid {
				if d := g.index(other).Sub(g.index(cell)); solid {
					want = min(want, g.pitch*math.Hypot(max(math.Abs(float64(d.X))-0.5, 0), max(math.Abs(float64(d.Y))-0.5, 0)))
				}
			}
			if math.Abs(float64(got)-want) > 1e-5 {
				t.Fatalf("cell %v: got %g, want %g", g.index(cell), got, want)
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
		from := random.IntN(len(g.solid))
		if g.solid[from] {
			continue
		}
		seen := make([]bool, len(g.solid))
		g.look(from, func(cell int) { seen[cell] = true })
		for cell, got := range seen {
			want := true
			for other, solid := range g.solid {
				want = want && (!solid || !touches(g.index(from), g.index(cell), g.index(other)))
			}
			if got != want {
				t.Fatalf("%v from %v: got %v", g.index(cell), g.index(from), got)
			}
		}
	}
}
