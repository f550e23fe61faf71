package scene

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestWrittenBoundsStillHold(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	read := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || x == 0 && math.Signbit(x) {
			t.Fatalf("%q is no tidy number", text)
		}
		return x
	}
	for range 5000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(10)-5)
		upper := x + math.Pow10(random.IntN(8)-6)
		low, high := Limits(x, upper)
		slack := max(math.Abs(x)/100, 0.01) + roundingError
		if under, over := x-read(AtLeast(x)), read(AtMost(x))-x; min(under, over) < -2*roundingError || max(under, over) > slack {
			t.Fatalf("%v is written as at least %s and at most %s", x, AtLeast(x), AtMost(x))
		}
		if read(low) > x || read(high) < upper {
			t.Fatalf("%v to %v is written as %s to %s", x, upper, low, high)
		}
	}
}
