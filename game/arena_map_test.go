package game_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testgame"
	"quarry/perception"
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

// scan has pixels of 5 cm, and a room of 3 m by 3 m in its corner. The rest is as given.
func scan(t *testing.T, side int, beyond func(column, row int) bool, edits ...string) string {
	t.Helper()
	drawing := testgame.Drawing(side, side, func(column, row int) byte {
		if max(column, row) < 60 || beyond(column, row) {
			return '.'
		}
		return '?'
	})
	return testgame.Write(t, edited(t, append([]string{"size: [3.0, 3.0]", "map: m.yaml"}, edits...)...), drawing, 0.05)
}

func TestFloorThatNoRobotCanReachCountsForNothing(t *testing.T) {
	want := arenaWith(t)
	for name, beyond := range map[string]func(column, row int) bool{
		"a stray pixel":          func(column, row int) bool { return column == 790 && row == 790 },
		"a closed room":          func(column, row int) bool { return min(column, row) > 700 },
		"a slanting ray":         func(column, row int) bool { return column >= row && column <= row+2 },
		"a ray through a window": func(_, row int) bool { return row == 30 || row == 31 },
	} {
		a := arenaAt(t, scan(t, 800, beyond))
		// The mouth of a ray may add a column or a row.
		if size := a.Grid().Bounds.Size(); max(size.X, size.Y) > 4 || !strings.Contains(name, "ray") && !sameArena(a, want) {
			t.Errorf("with %s the arena is %v", name, a.Grid().Bounds)
		}
	}
	corridor := arenaAt(t, scan(t, 200, func(_, row int) bool { return row >= 3 && row <= 8 }))
	if to := corridor.Destination(0, xy(8.3, 0.3), goEast); to != xy(9.3, 0.3) {
		t.Errorf("a corridor that the robot just fits leads to %v", to)
	}
}

// Plans and networks made before unreachable floor was left out must keep their meaning.
func TestANetworkMayNumberTheCellsOfAllFreeSpace(t *testing.T) {
	whole := perception.Grid{Bounds: game.Rect{Max: xy(5, 5)}, Cell: 1}
	network, err := whole.Train()
	if err != nil {
		t.Fatal(err)
	}
	source, _ := game.SourceOf(arenaAt(t, scan(t, 120, func(column, row int) bool { return column == 90 && row == 90 })))
	source.Files["network.onnx"] = network.ONNX()
	m, err := game.Restore(source)
	if err != nil {
		t.Fatal(err)
	}
	if mistakes, known := m.(*game.Arena).Mistakes(); m.(*game.Arena).Grid() != whole || !known || mistakes.Area > 0.1 {
		t.Errorf("the grid is %v, with the mistakes %+v", m.(*game.Arena).Grid(), mistakes)
	}
}

func TestAStartOnASpeckIsGivenOneThatWorks(t *testing.T) {
	for speck, want := range map[byte]string{'?': "the pixel there is unknown", '#': "the pixel there is occupied"} {
		drawing := testgame.Drawing(60, 60, func(column, row int) byte {
			if column == 10 && row == 10 {
				return speck
			}
			return '.'
		})
		startAt := func(start string) string {
			return testgame.Write(t, edited(t, "size: [3.0, 3.0]", "map: m.yaml", "[0.3, 0.3]", start), drawing, 0.05)
		}
		wantFault(t, startAt("[0.51, 0.52]"), want)
		for _, start := range []string{"[0.51, 0.52]", "[0.6, 0.52]"} {
			_, err := game.Load(startAt(start))
			_, advised, _ := strings.Cut(fmt.Sprint(err), "room for the robot is ")
			if p := arenaAt(t, startAt(advised)).Robots()[0].Starts[0]; p.Distance(xy(0.525, 0.525)) > 0.2 {
				t.Errorf("in place of %s, %s is advised", start, advised)
			}
		}
	}
}

func TestAnImageIsFoundBesideItsMap(t *testing.T) {
	for _, image := range []string{"/home/nobody/maps/m.pgm", `C:\maps\m.pgm`} {
		header := "image: " + image + "\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n"
		a := arenaAt(t, testgame.Write(t, edited(t, "size: [3.0, 3.0]", "map: m.yaml"), "... ... ...", 1, "m.yaml", header))
		if w := a.Warnings(); len(w) != 1 || !strings.Contains(w[0], "there is no image "+image) {
			t.Errorf("the warnings are %q", w)
		}
		source, _ := game.SourceOf(a)
		if _, err := game.Restore(source); err != nil {
			t.Error(err)
		}
	}
}
