// Package scenetest makes arenas to draw, with no wait for training.
package scenetest

import (
	"os"
	"path/filepath"
	"testing"

	"quarry/game"
	"quarry/perception"
)

// Game is the 3×3 game. The moves go east, north, west and south, then diagonally.
const Game = `
arena: {size: [3, 3], cell: 1}
pursuers: [{start: [[0.5, 0.5]], moves: 8}]
evader: {start: [[2.5, 2.5]], moves: 4}
capture: {rule: same_cell, reward: 100, ends_game: true}
discount: 0.7
`

// Arena loads a game on a 3×3 floor, with a classifier that is always right.
// There may be a name for each of its nine classes.
func Arena(t testing.TB, text string, names ...string) *game.Arena {
	t.Helper()
	var nearest perception.Layer // the cell whose centre is nearest scores highest
	for class := range 9 {
		x, y := float64(class%3)+0.5, float64(class/3)+0.5
		nearest.Weights, nearest.Biases = append(nearest.Weights, 2*x, 2*y), append(nearest.Biases, -x*x-y*y)
	}
	network, err := perception.New([]perception.Layer{nearest}, names)
	if err != nil {
		t.Fatal(err)
	}
	return load(t, map[string][]byte{"net.onnx": network.ONNX(), "game.yaml": []byte(text + "perception: {network: net.onnx}\n")})
}

func load(t testing.TB, files map[string][]byte) *game.Arena {
	t.Helper()
	dir := t.TempDir()
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	model, err := game.Load(filepath.Join(dir, "game.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	return model.(*game.Arena)
}
