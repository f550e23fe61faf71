package symmetry

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
)

func TestSymmetriesAreFoundOnlyWhereTheyHold(t *testing.T) {
	const room = "arena: {size: [3, 3], cell: 1}\npursuers: [{start: [[0.5, 0.5]], moves: 8}]\n" +
		"evader: {start: [[2.5, 2.5]], moves: 4}\ncapture: {rule: same_cell, reward: 100, ends_game: true}\ndiscount: 0.7\n"
	for moves, want := range map[string]int{"4": 8, "[[1, 0], [-1, 0]]": 2, "[[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1]]": 2, "[[1, 0], [-1, 0], [0, 1], [0, -1], [2, 1]]": 1} {
		path := filepath.Join(t.TempDir(), "room.yaml")
		if err := os.WriteFile(path, []byte(strings.Replace(room, "moves: 4", "moves: "+moves, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		m, err := game.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		b, _ := budget.New(t.Context(), 0)
		sp, err := space.Explore(m, b, 1)
		if err != nil {
			t.Fatal(err)
		}
		if got := Find(sp, b).Order(); got != want {
			t.Errorf("evader's moves %s: %d symmetries, want %d", moves, got, want)
		}
	}
}

func TestAGameFullOfTwinsIsGivenNoSymmetry(t *testing.T) {
	graph := &gameGraph{nodes: 60}
	for pair := range int32(20) {
		root := 3 * pair
		for _, twin := range []int32{root + 1, root + 2} {
			graph.facts = append(graph.facts, fact{[3]int32{root, twin, twin}, uint64(pair)})
		}
	}
	visits := 0
	if group := findSymmetries(graph, func() bool { visits++; return false }); len(group) != 1 || visits > mostSingledOut+1 {
		t.Errorf("%d symmetries, after %d visits", len(group), visits)
	}
}
