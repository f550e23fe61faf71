package search

import (
	"math"
	"slices"
	"testing"
)

func TestWorkIsSharedByWhatEachMethodGains(t *testing.T) {
	s, gains := schedule{{}, {}, {}}, []float64{3, 1, 0}
	for range 100000 {
		m := s.choose()
		s.credit(m, headStart/100, gains[slices.Index(s, m)], nil)
	}
	total := float64(s[0].spent + s[1].spent + s[2].spent)
	for i, want := range []float64{0.73, 0.24, leastShare} {
		if got := float64(s[i].spent) / total; math.Abs(got-want) > 0.01 {
			t.Errorf("method %d did %.3f of the work, want %.2f", i, got, want)
		}
	}
}
