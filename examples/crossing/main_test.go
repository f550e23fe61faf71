package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestSeeingPaysAndPlayMeetsTheBounds(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	var lower, upper []float64
	for line := range strings.Lines(out.String()) {
		var name string
		var low, high, mean, standardError float64
		if _, err := fmt.Sscanf(line, "%s proved value in [%f, %f]; earns %f ± %f", &name, &low, &high, &mean, &standardError); err != nil {
			t.Fatal(line, err)
		}
		if high-low > 0.07 || mean < low-4*standardError-0.01 {
			t.Error(line)
		}
		lower, upper = append(lower, low), append(upper, high)
	}
	if len(lower) != 2 || lower[1] <= upper[0] {
		t.Errorf("seeing does not beat being blind:\n%s", &out)
	}
}
