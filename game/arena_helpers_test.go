package game_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/game"
)

const plainArena = `arena:
  size: [3.0, 3.0]
  cell: 1.0
pursuers:
  - start: [[0.3, 0.3]]
    moves: 8
evader:
  start: [[2.7, 2.7]]
  moves: 4
capture: {rule: same_cell, reward: 100, ends_game: true}
discount: 0.7
`

// edited returns plainArena with each piece of text replaced by the one after it.
func edited(t testing.TB, edits ...string) string {
	t.Helper()
	return replaced(t, plainArena, edits...)
}

func replaced(t testing.TB, text string, edits ...string) string {
	t.Helper()
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("the game has no %q to replace", edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return text
}

// arenaFile writes g.yaml, and beside it pairs of a name and a content.
func arenaFile(t testing.TB, text string, others ...string) string {
	t.Helper()
	dir := t.TempDir()
	files := append([]string{"g.yaml", text}, others...)
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "g.yaml")
}

func arenaAt(t testing.TB, path string) *game.Arena {
	t.Helper()
	m, err := game.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return m.(*game.Arena)
}

func arenaWith(t testing.TB, edits ...string) *game.Arena {
	t.Helper()
	return arenaAt(t, arenaFile(t, edited(t, edits...)))
}

func xy(x, y float64) game.Point { return game.Point{X: x, Y: y} }

func placed(coordinates ...float64) game.State { return game.State{Env: coordinates} }
