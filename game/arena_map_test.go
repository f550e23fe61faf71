package game_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"quarry/game"
)

// twoRooms has pixels of 0.25 m from (-2, 4). Its free space is 3 m by 2 m from
// (-1, 5), with a thin wall that has a door at the top, and a cell unseen.
const twoRooms = `
????????????????????
????????????????????
????????????????????
???##############???
???#............#???
???#............#???
???#............#???
???#............#???
???#....#...????#???
???#....#...????#???
???#....#...????#???
???#....#...????#???
???##############???
????????????????????
????????????????????
????????????????????`

func mapArena(t testing.TB, drawing string, edits ...string) string {
	t.Helper()
	rows := strings.Fields(drawing)
	pixels := strings.NewReplacer("?", "\xcd", "#", "\x00", ".", "\xfe").Replace(strings.Join(rows, ""))
	edits = append([]string{"size: [3.0, 3.0]", "map: m.yaml", "0.3, 0.3", "-0.5, 5.5", "2.7, 2.7", "1.5, 6.5"}, edits...)
	return arenaFile(t, edited(t, edits...),
		"m.yaml", "image: m.pgm\nresolution: 0.25\norigin: [-2, 4, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n",
		"m.pgm", fmt.Sprintf("P5 %d %d 255\n%s", len(rows[0]), len(rows), pixels))
}

func TestArenaFromAMap(t *testing.T) {
	a := arenaAt(t, mapArena(t, twoRooms))
	if want := (game.Rect{Min: xy(-1, 5), Max: xy(2, 7)}); a.Grid().Bounds != want {
		t.Fatalf("the bounds are %v, want %v", a.Grid().Bounds, want)
	}
	if got, want := fmt.Sprint(a.Obstacles()), "[{{0 5} {0.25 6}} {{1 5} {2 6}}]"; got != want {
		t.Errorf("the obstacles are %s, want %s", got, want)
	}
	if a.Blocked(1, 0) || !a.Blocked(2, 0) || !a.Blocked(3, 0) {
		t.Error("only the unseen cell, and those outside, should be blocked")
	}
	if to := a.Destination(0, xy(-0.5, 5.5), goEast); to != xy(-0.5, 5.5) {
		t.Errorf("went through the thin wall to %v", to)
	}
	if to := a.Destination(0, xy(-0.5, 6.5), goEast); to != xy(0.5, 6.5) {
		t.Errorf("the door leads to %v", to)
	}
	if class := a.Classify(xy(0.5, 6.5), game.Point{}); class != 4 {
		t.Errorf("the middle of the top row is class %d", class)
	}
}

func TestBadMaps(t *testing.T) {
	wantFault(t, mapArena(t, twoRooms, "1.5, 6.5", "1.5, 5.5"), "g.yaml:8: evader.start[0]: [1.5, 5.5] is not free space on the map")
	wantFault(t, mapArena(t, twoRooms, "1.5, 6.5", "1.5, 1.5"), "off the map, which goes from [-2, 4] to [3, 8]")
	wantFault(t, mapArena(t, twoRooms, "m.yaml", "other.yaml"), "other.yaml: no such file")
	wantFault(t, mapArena(t, twoRooms, "cell: 1.0", "cell: 0.01"), "too large: it has 300 by 200 cells")
	wantFault(t, mapArena(t, "#? ?#"), "m.yaml has no free space")
	specks := strings.Repeat(strings.Repeat("...#", 150)+"\n"+strings.Repeat(strings.Repeat(".", 600)+"\n", 3), 150)
	wantFault(t, mapArena(t, specks, "cell: 1.0", "cell: 5", "1.5, 6.5", "-0.5, 5.5"), "more than the limit of 20000 rectangles")
}

// The judge here is the drawing itself, and not the rectangles made from it.
func TestNoMoveCrossesAPixelThatIsNotFree(t *testing.T) {
	random, moved := rand.New(rand.NewPCG(1, 2)), 0
	for range 5 {
		rows := make([]string, 16)
		for row := range rows {
			for column := range 20 {
				start := (column == 5 || column == 6) && (row == 9 || row == 10)
				if kind := random.IntN(30); kind < 2 && !start {
					rows[row] += "#?"[kind : kind+1]
				} else {
					rows[row] += "."
				}
			}
		}
		a := arenaAt(t, mapArena(t, strings.Join(rows, "\n"), "1.5, 6.5", "-0.5, 5.5", "cell: 1.0", "cell: 0.7",
			"moves: 8", "moves: [[0.4, 0.1], [-0.9, 0.3], [0.05, -0.6], [0.3, 0.45], [-0.2, -0.15]]"))
		from := xy(-0.5, 5.5)
		for range 300 {
			to := a.Destination(0, from, random.IntN(5))
			for i := 0; i <= 20 && to != from; i++ {
				p := xy(from.X+(to.X-from.X)*float64(i)/20, from.Y+(to.Y-from.Y)*float64(i)/20)
				for pixel := range 16 * 20 {
					corner := xy(-2+0.25*float64(pixel%20), 7.75-0.25*float64(pixel/20))
					if rows[pixel/20][pixel%20] != '.' && (game.Rect{Min: corner, Max: corner.Add(xy(0.25, 0.25))}).Distance(p) <= 0.11 {
						t.Fatalf("the move from %v to %v touches the pixel at %v", from, to, corner)
					}
				}
			}
			if to != from {
				from, moved = to, moved+1
			}
		}
	}
	if moved < 200 {
		t.Errorf("only %d moves were made", moved)
	}
}
