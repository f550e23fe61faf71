package perception_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"quarry/perception"
)

func TestEveryPlaceGetsAllTheRoomThatItCanHave(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, c := range []struct {
		count         int
		origin, width float64
	}{{1, 0, 1}, {2, -3, 5}, {300, 0, 30}, {100, 9000, 110}, {100, -500, 1000}} {
		var places perception.Places
		for len(places) < c.count {
			p := perception.Point{X: c.origin + c.width*random.Float64(), Y: c.origin + c.width*random.Float64()}
			if len(places)%10 == 9 { // as close as places can be
				p = places[len(places)-1].Add(perception.Point{X: 0.25})
			}
			if len(places) == 0 || p.Distance(places[places.Class(p)]) > 0.249 {
				places = append(places, p)
			}
		}
		network, err := places.Train()
		if err != nil {
			t.Fatal(err)
		}
		if again, _ := places.Train(); !bytes.Equal(again.ONNX(), network.ONNX()) {
			t.Error("training is not repeatable")
		}
		corner := perception.Point{X: c.origin, Y: c.origin}
		margins := network.Margins(perception.Rect{Min: corner, Max: corner.Add(perception.Point{X: c.width + 1, Y: c.width + 1})})
		for i, p := range places {
			room := 1.0
			for j, other := range places {
				if j != i {
					room = math.Min(room, p.Distance(other)/2)
				}
			}
			if class, margin := network.Classify(p.X, p.Y), margins.At(1, p); class != i || margin < room-0.01 {
				t.Fatalf("%+v: place %d has class %d, and a margin of %g where %g is possible", c, i, class, margin, room)
			}
		}
	}
}
