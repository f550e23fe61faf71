package game_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testgame"
)

// maskedYard has a graph that goes round by the north, and a mask with pixels of 0.5 m and an origin of its own.
// Of those only the black one, from [3.25, 0.25], bars the way.
func maskedYard(t *testing.T, keys string) string {
	t.Helper()
	places := [][2]float64{{2.5, 0.5}, {2.5, 2.5}, {5.5, 2.5}, {5.5, 0.5}}
	graph := testgame.Graph(places, testgame.BothWays([2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}))
	path := yardFile(t, graph, "r.geojson}", "r.geojson, "+keys+"}")
	const header = "image: mask.pgm\nresolution: 0.5\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
	for name, text := range map[string]string{
		"mask.pgm":  "P2 4 1 255 255 0 205 128\n",
		"mask.yaml": header + "origin: [2.75, 0.25, 0]\n",
		"edge.yaml": header + "origin: [2.75, 2.25, 0]\n",
		"away.yaml": header + "origin: [20, 0, 0]\n",
	} {
		if err := os.WriteFile(filepath.Join(filepath.Dir(path), name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return path
}

func TestAMaskBarsBodiesAndAWallBarsSightToo(t *testing.T) {
	west, east := xy(2.5, 0.5), xy(5.5, 0.5)
	for keys, want := range map[string]struct{ passes, sees bool }{
		"walls: []":                 {true, true},
		"keepout: mask.yaml":        {false, true},
		"walls: [[3.5, 0, 4, 0.9]]": {false, false},
		"walls: [3.5, 0, 3.5, 0.9]": {false, false},
	} {
		source, _ := game.SourceOf(arenaAt(t, maskedYard(t, keys)))
		restored, err := game.Restore(source)
		if err != nil {
			t.Fatal(err)
		}
		a := restored.(*game.Arena)
		if passes, sees := a.Clear(west, east, 0.1), a.Sees(west, east); passes != want.passes || sees != want.sees {
			t.Errorf("%s: a robot passes: %v, and sees: %v; want %+v", keys, passes, sees, want)
		}
	}
	a := arenaAt(t, maskedYard(t, "keepout: mask.yaml"))
	if zones := a.Layout().Keepout; len(zones) != 1 || zones[0] != (game.Rect{Min: xy(3, 0), Max: xy(4, 1)}) || len(a.Obstacles()) != len(a.Layout().Sight.Obstacles())+1 {
		t.Errorf("the zones are %v, of the obstacles %v", zones, a.Obstacles())
	}
}

func TestFaultsInMasksAndWallsAreNamed(t *testing.T) {
	for keys, want := range map[string]string{
		"keepout: edge.yaml":         "touches the keep-out mask at [2.89, 2.50]",
		"keepout: lost.yaml":         "arena.keepout: ",
		"walls: [[4, 2, 4, 3]]":      "touches a wall or an obstacle",
		"walls: [[1, 2, 3]]":         "arena.walls[0]: expected [x0, y0, x1, y1]",
		"walls: [[1, 2, 1, 2]]":      "both ends of the wall",
		"walls: [[100, 20, 140, 2]]": "the wall is off the map",
	} {
		if _, err := game.Load(maskedYard(t, keys)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, and should say %q", keys, err, want)
		}
	}
	warnings := arenaAt(t, maskedYard(t, "keepout: away.yaml")).Warnings()
	if len(warnings) == 0 || !strings.Contains(warnings[0], "bars no free floor") {
		t.Errorf("a mask beside the map gives the warnings %q", warnings)
	}
}
