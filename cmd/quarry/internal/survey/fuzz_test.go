package survey

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
)

// FuzzClutter surveys floors that are no buildings: blocks and specks thrown down at random.
func FuzzClutter(f *testing.F) {
	for seed := range uint64(40) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 3))
		width, height, specks := 1+random.IntN(90), 1+random.IntN(90), 0.03*random.Float64()*random.Float64()
		pixels := make([]byte, width*height)
		for i := range pixels {
			if random.Float64() >= specks {
				pixels[i] = freeGrey
			}
		}
		for range random.IntN(15) {
			left, top, across, down := random.IntN(width), random.IntN(height), 1+random.IntN(25), 1+random.IntN(25)
			grey := []byte{wallGrey, unknownGrey, freeGrey}[random.IntN(3)]
			for i := range across * down {
				pixels[min(top+i/across, height-1)*width+min(left+i%across, width-1)] = grey
			}
		}
		pixel := []float64{0.02, 0.05, 0.1, 0.25, 1}[random.IntN(5)]
		path := saveMap(t, append(fmt.Appendf(nil, "P5 %d %d 255\n", width, height), pixels...), pixel, -1, -2)
		options := Options{Pursuers: 1 + random.IntN(2), Radius: 0.02 + 0.3*random.Float64(), Places: random.IntN(2) * (3 + random.IntN(30))}
		if s, err := Map(must(navmap.Load(path)), options); err != nil && !badinput.Is(err) {
			t.Fatal(err)
		} else if err == nil {
			played(t, path, s)
		}
	})
}
