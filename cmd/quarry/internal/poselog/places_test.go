package poselog

import (
	"fmt"
	"testing"

	"quarry/game"
	"quarry/perception"
)

func TestLabelsThatAreIDsBecomePlaces(t *testing.T) {
	g := &game.Graph{Places: []game.Place{{ID: 7}, {ID: 3, At: game.Point{X: 2}}, {ID: 5000, At: game.Point{X: 4}}}}
	for _, c := range []struct {
		names   []string
		classes [2]int // at the first place and the second
		want    string
	}{
		{nil, [2]int{7, 3}, "[7 3 5000] 0 1"},
		{[]string{"3", "7"}, [2]int{1, 0}, "[7 3 5000] 0 1"},
		{nil, [2]int{3, 7}, "[] 3 7"},
		{[]string{"7", "hall"}, [2]int{0, 1}, "[7 hall] 0 1"},
	} {
		log := Log{Names: c.names, Samples: []perception.Sample{
			{Input: []float64{0.1, 0}, Class: c.classes[0]}, {Input: []float64{1.9, 0}, Class: c.classes[1]},
		}}
		log.NumberByPlace(g)
		if got := fmt.Sprint(log.Names, log.Samples[0].Class, log.Samples[1].Class); got != c.want {
			t.Errorf("%v named %v: got %s, want %s", c.classes, c.names, got, c.want)
		}
	}
}
