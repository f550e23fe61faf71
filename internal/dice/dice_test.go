package dice

import "testing"

func TestSeededRollsRepeatAndDifferByEveryArgument(t *testing.T) {
	one, two := uint64(1), uint64(2)
	first := Roll(&one, Pursuer, 3, 4)
	if again := Roll(&one, Pursuer, 3, 4); again != first {
		t.Fatalf("rolled %v, then %v", first, again)
	}
	for i, other := range []float64{
		Roll(&two, Pursuer, 3, 4), Roll(&one, Evader, 3, 4), Roll(&one, Pursuer, 4, 4),
		Roll(&one, Pursuer, 3, 5), Roll(nil, Pursuer, 3, 4),
	} {
		if other == first {
			t.Errorf("change %d left the roll at %v", i, first)
		}
	}
}

func TestPick(t *testing.T) {
	for _, c := range []struct {
		weights []float64
		roll    float64
		want    int
	}{
		{[]float64{0, 0.5, 0.5}, 0, 1},
		{[]float64{0.5, 0.5}, 0.5, 1},
		{[]float64{0.5, 0.25}, 0.8, -1},
		{[]float64{0.5, 0.5 - 1e-12, 0}, 1 - 1e-13, 1},
		{nil, 0, -1},
	} {
		if got := Pick(c.weights, func(w float64) float64 { return w }, c.roll); got != c.want {
			t.Errorf("Pick(%v, %v) = %d, want %d", c.weights, c.roll, got, c.want)
		}
	}
}
