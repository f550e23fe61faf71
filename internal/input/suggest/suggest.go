// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"
)

// Nearest returns the known name most like typed, and whether it is near
// enough to be a slip of the keyboard. Letter case is ignored.
func Nearest(typed string, known []string) (name string, near bool) {
	typed = strings.ToLower(typed)
	least := 0
	for i, candidate := range known {
		if d := distance([]rune(typed), []rune(strings.ToLower(candidate))); i == 0 || d < least {
			name, least = candidate, d
		}
	}
	if name == "" {
		return "", false
	}
	if least <= max(1, (len(name)+1)/3) {
		return name, true
	}
	const shortestStem = 3
	for _, candidate := range known {
		lower := strings.ToLower(candidate)
		if min(len(typed), len(lower)) >= shortestStem && (strings.Contains(lower, typed) || strings.Contains(typed, lower)) {
			return candidate, true
		}
	}
	return name, false
}

// Hint ends an error about an unknown name: `did you mean "cell"?` if one is
// near, and otherwise the list of known names.
func Hint(typed string, known []string) string {
	if name, near := Nearest(typed, known); near {
		return fmt.Sprintf("did you mean %q?", name)
	}
	return "choose from " + strings.Join(known, ", ")
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
