package game_test

import (
	"reflect"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/testkit/testgame"
)

// writeSearch saves a game on two closed rooms, from [0.1, 0.1] to [4, 2.9] and from [4.1, 0.1] to [7.9, 2.9].
func writeSearch(t *testing.T, text string, others ...string) string {
	t.Helper()
	rooms := testgame.Drawing(80, 30, func(column, row int) byte {
		if column%40 == 0 || column == 79 || row%29 == 0 {
			return '#'
		}
		return '.'
	})
	return testgame.Write(t, text, rooms, 0.1, others...)
}

const smallSearch = "arena: {map: m.yaml}\npursuers:\n  - start: [[1, 1]]\n  - {start: [2, 1], speed: 0.5}\nintruder:\n"

func TestASearchHasDefaultsAndOnlyItsOwnFloor(t *testing.T) {
	path := writeSearch(t, smallSearch)
	s, err := game.LoadSearch(path)
	if err != nil {
		t.Fatal(err)
	}
	want := game.Searcher{Name: "pursuer2", Start: game.Point{X: 2, Y: 1}, Radius: 0.11, Speed: 0.5, TurnRate: 1.5, Tolerance: 0.07}
	if s.Robots[1] != want || s.Intruder != (game.Intruder{Radius: 0.2, Body: 0.1, Speed: 2}) || s.Sight != 5.5 || s.ScanRate != 5 {
		t.Errorf("got %+v, %+v, a sight of %g and %g scans a second", s.Robots[1], s.Intruder, s.Sight, s.ScanRate)
	}
	if bounds := s.Map.Bounds(); bounds.Max.X < 4 || bounds.Max.X > 4.5 {
		t.Errorf("the map is cut to %v, which is not the first room", bounds)
	}
	if !s.Map.Free(39, 1) || s.Map.Free(40, 1) || s.Map.Free(-1, 1) {
		t.Error("the pixels are not the map's")
	}
	if _, err := game.Load(path); !game.IsSearch(path) || err == nil || !strings.Contains(err.Error(), "this is a search") {
		t.Errorf("Load gives %v", err)
	}
}

func TestATeamOfASearchIsRestoredFromItsSource(t *testing.T) {
	s, err := game.LoadSearch(writeSearch(t, smallSearch))
	if err != nil {
		t.Fatal(err)
	}
	for robots := 1; robots <= 2; robots++ {
		restored, err := game.RestoreSearch(s.Team(robots).Source())
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(restored.Robots, s.Robots[:robots]) || !reflect.DeepEqual(restored.Map, s.Map) {
			t.Errorf("a team of %d is restored as %+v", robots, restored.Robots)
		}
	}
}

func TestABadSearchIsRefused(t *testing.T) {
	for _, c := range []struct{ old, changed, want string }{
		{"[2, 1]", "[4.05, 1]", "g.yaml:4: pursuers[1].start: [4.05, 1] is not free space"},
		{"[2, 1]", "[3.95, 1]", "touches a wall"},
		{"[2, 1]", "[30, 1]", "off the map"},
		{"[2, 1]", "[1.2, 1]", "pursuer2 and pursuer1 overlap"},
		{"[2, 1]", "[6, 1]", "start on separate floors"},
		{"[2, 1]", "[[2, 1], [3, 1]]", "has one start"},
		{"speed: 0.5", "speed: 0", "out of range"},
		{"speed: 0.5", "name: intruder", "the intruder's name"},
		{"speed: 0.5", "name: pursuer1", "two robots are called"},
		{"intruder:", "intruder:\nperception: {sight: 0.5}", "too short to clear anything"},
		{"intruder:", "intruder: {speed: 20}\nperception: {scan_rate: 1}", "too short to clear anything"},
		{"intruder:", "intruder: {body: 0.3}", "more than the intruder's radius"},
		{"intruder:", "intruder:\nevader:", "not both"},
		{"intruder:", "", "not a search"},
		{"intruder:", strings.Repeat("  - start: [3, 2]\n", 11) + "intruder:", "1 to 12 pursuers"},
	} {
		_, err := game.LoadSearch(writeSearch(t, strings.Replace(smallSearch, c.old, c.changed, 1)))
		if !badinput.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: got %v, want %q", c.changed, err, c.want)
		}
	}
}

func TestAFloorPastTheLimitIsRefused(t *testing.T) {
	field := testgame.Drawing(80, 80, func(int, int) byte { return '.' })
	_, err := game.LoadSearch(testgame.Write(t, smallSearch, field, 1))
	if err == nil || !strings.Contains(err.Error(), "it has 6400 m², and the limit is 5000") {
		t.Errorf("got %v", err)
	}
}

func TestASearchTakesWallsAndAKeepoutMask(t *testing.T) {
	mask := []string{
		"k.yaml", "image: k.pgm\nresolution: 1\norigin: [0, 2, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n",
		"k.pgm", "P5 1 1 255\n\x00",
	}
	text := strings.Replace(smallSearch, "m.yaml", "m.yaml, keepout: k.yaml, walls: [[3.05, 0, 3.05, 3]]", 1)
	s, err := game.LoadSearch(writeSearch(t, text, mask...))
	if err != nil {
		t.Fatal(err)
	}
	if s, err = game.RestoreSearch(s.Source()); err != nil {
		t.Fatal(err)
	}
	if s.Map.Free(30, 10) || !s.Map.Free(5, 25) || !s.Map.KeptOut(5, 25) || s.Map.KeptOut(5, 15) {
		t.Error("the wall or the mask is not in the pixels")
	}
	from, to := game.Point{X: 0.5, Y: 1}, game.Point{X: 0.5, Y: 2.5}
	if l := s.Layout(); l.Floor.Clear(from, to, 0) || !l.Sight.Clear(from, to, 0) {
		t.Error("the mask must stop bodies, and not sight")
	}
	_, err = game.LoadSearch(writeSearch(t, strings.Replace(text, "[2, 1]", "[0.5, 2.5]", 1), mask...))
	if err == nil || !strings.Contains(err.Error(), "keep-out") {
		t.Errorf("a start under the mask gives %v", err)
	}
}
