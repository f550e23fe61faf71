package survey

import (
	"math/rand/v2"
	"slices"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/testkit/testbuilding"
)

// clutter returns a floor that is no building: blocks and specks thrown down at random.
func clutter(random *rand.Rand) *testbuilding.Pixels {
	p := &testbuilding.Pixels{Columns: 1 + random.IntN(90), Rows: 1 + random.IntN(90), Origin: geometry.Vec{X: -1, Y: -2}}
	p.Resolution = []float64{0.02, 0.05, 0.1, 0.25, 1}[random.IntN(5)]
	p.Greys = slices.Repeat([]byte{testbuilding.Free}, p.Columns*p.Rows)
	specks := 0.03 * random.Float64() * random.Float64()
	paint(p, testbuilding.Wall, func(geometry.Vec) bool { return random.Float64() < specks })
	for range random.IntN(15) {
		corner := p.Centre(random.IntN(p.Columns), random.IntN(p.Rows))
		size := geometry.Vec{X: random.Float64(), Y: random.Float64()}.Scale(25 * p.Resolution)
		grey := []byte{testbuilding.Wall, testbuilding.Unknown, testbuilding.Free}[random.IntN(3)]
		paint(p, grey, geometry.Rect{Min: corner, Max: corner.Add(size)}.Contains)
	}
	return p
}

func FuzzClutter(f *testing.F) {
	for seed := range uint64(5 * *buildings) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := clutter(random)
		options := Options{Radius: 0.02 + 0.3*random.Float64(), Search: seed%4 == 0}
		if seed%3 == 0 {
			options.Docks = []geometry.Vec{p.Centre(random.IntN(p.Columns), random.IntN(p.Rows)).Add(geometry.Vec{X: 0.007})}
		}
		refused := func(err error) bool {
			if err != nil && !badinput.Is(err) {
				t.Fatal(err)
			}
			return err != nil
		}
		site, err := Open(p.Save(t, t.TempDir(), "map"), options)
		if refused(err) {
			return
		}
		if options.Search {
			s, err := site.Search(2)
			if !refused(err) && site.Area() < 4000 {
				must(s.Game())
			}
			return
		}
		s, err := site.Route(1+random.IntN(2), random.IntN(2)*(3+random.IntN(30)))
		if refused(err) {
			return
		}
		if fault := sharedFloor(played(t, s), 2*options.Radius); fault != "" && !noted(s, "Two edges share") {
			t.Error(fault)
		}
	})
}
