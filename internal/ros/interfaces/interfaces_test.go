package interfaces

import (
	"testing"

	"quarry/internal/ros/cdr"
)

func TestAResultIsReadFromEveryDistribution(t *testing.T) {
	for sample, want := range map[string]NavigateResult{
		"\x06\x00":                               {Status: 6}, // Humble's is an empty message
		"\x06\x00\x00\x00":                       {Status: 6},
		"\x06\x00\xd0\x00\x01\x00\x00\x00\x00":   {6, 208, ""},
		"\x06\x00\xd0\x00\x03\x00\x00\x00no\x00": {6, 208, "no"},
	} {
		var got NavigateResult
		if err := cdr.Unmarshal([]byte("\x00\x01\x00\x00"+sample), &got); err != nil || got != want {
			t.Errorf("%q: got %+v, %v", sample, got, err)
		}
	}
}
