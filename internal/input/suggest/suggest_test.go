package suggest

import "testing"

func TestHint(t *testing.T) {
	known := []string{"cell", "discount", "pursuers", "max_speed"}
	for typed, want := range map[string]string{
		"cel":             `did you mean "cell"?`,
		"clel":            `did you mean "cell"?`,
		"DISCONUT":        `did you mean "discount"?`,
		"persuer":         `did you mean "pursuers"?`,
		"speed":           `did you mean "max_speed"?`,
		"discount_factor": `did you mean "discount"?`,
		"gamma":           "choose from cell, discount, pursuers, max_speed",
		"":                "choose from cell, discount, pursuers, max_speed",
	} {
		if got := Hint(typed, known); got != want {
			t.Errorf("%q: got %s, want %s", typed, got, want)
		}
	}
	if name, near := Nearest("cell", nil); name != "" || near {
		t.Errorf("with nothing known, got %q", name)
	}
}
