package game_test

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/input/badinput"
)

func wantFault(t *testing.T, path, want string) {
	t.Helper()
	if m, err := game.Load(path); m != nil || !badinput.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestBadArenaFiles(t *testing.T) {
	pursuer := "  - start: [[0.3, 0.3]]\n    moves: 8\n"
	many := func(item string, count int) string { return "[" + strings.Repeat(item+", ", count-1) + item + "]" }
	for _, c := range [][]string{
		{"discount", "dicsount", `g.yaml:11: unknown key "dicsount": did you mean "discount"?`},
		{"pursuers", "pursuer", `g.yaml:4: unknown key "pursuer": did you mean "pursuers"?`},
		{"moves: 8", "speed: 8", `g.yaml:6: pursuers[0]: unknown key "speed": choose from name, start, moves, slip, radius`},
		{"same_cell", "samecell", `g.yaml:10: capture.rule: unknown value "samecell": did you mean "same_cell"?`},
		{"cell: 1.0", "cell: 1.0\n  Cell: 2", "g.yaml:4: arena: cell is given twice, here and on line 3"},
		{"discount: 0.7", "", "g.yaml:1: discount: missing: expected a number"},
		{"  moves: 4\n", "", "g.yaml:7: evader.moves: missing"},
		{"0.7", "0.7\nperception:\n  sight:", "g.yaml:13: perception.sight: missing: expected a number"},
		{"0.7", "0.7\nperception:\n  network: # later", "g.yaml:13: perception.network: missing"},
		{"moves: 4", "moves: 4\n  slip:", "g.yaml:10: evader.slip: missing"},
		{pursuer, "", "g.yaml:4: pursuers: missing"},
		{pursuer, "  []\n", "a game needs a pursuer"},

		{"0.7", "1", "g.yaml:11: discount: 1 is out of range"},
		{"0.7", ".nan", `g.yaml:11: discount: expected a number, found ".nan"`},
		{"cell: 1.0", "cell: 0", "g.yaml:3: arena.cell: 0 is out of range"},
		{"3.0]", "-3]", "g.yaml:2: arena.size: [3, -3] is out of range"},
		{"moves: 4", "moves: 6", "g.yaml:9: evader.moves: 6 is out of range"},
		{"moves: 4", "moves: []", "g.yaml:9: evader.moves: the list is empty"},
		{"moves: 4", "moves: [[1e300, 0]]", "evader.moves[0]: [1e+300, 0] is out of range"},
		{"moves: 4", "moves: 4\n  slip: 1.5", "g.yaml:10: evader.slip: 1.5 is out of range"},
		{"moves: 4", "moves: 4\n  radius: -1", "g.yaml:10: evader.radius: -1 is out of range"},
		{"moves: 4", "moves: 4\n  name: pursuer", `g.yaml:10: evader.name: two robots are called "pursuer"`},
		{"moves: 4", "moves: 4\n  name: tb-3", "cannot be part of a topic's name"},
		{"100", "0", "g.yaml:10: capture.reward: 0 is out of range"},
		{"same_cell", "radius", "capture.radius: missing"},
		{"same_cell", "same_cell, radius: 1", "did you mean rule: radius?"},
		{"true", "maybe", `capture.ends_game: expected true or false, found "maybe"`},
		{"0.7", "0.7\nperception: {sight: 0}", "g.yaml:12: perception.sight: 0 is out of range"},

		{"[2.7, 2.7]", "[3.7, 2.7]", "g.yaml:8: evader.start[0]: [3.7, 2.7] is outside the arena, which goes from [0, 0] to [3, 3]"},
		{"[2.7, 2.7]", "[2.9, 2.7]", "a robot of radius 0.11 m touches a wall"},
		{"[[2.7, 2.7]]", "[]", "a robot needs a start"},
		{"cell: 1.0", "cell: 1.0\n  blocked: [[2, 2]]", "g.yaml:9: evader.start[0]: [2.7, 2.7] is in a blocked cell"},
		{"cell: 1.0", "cell: 1.0\n  blocked: [[3, 0]]", "g.yaml:4: arena.blocked[0]: [3, 0] is outside the arena"},
		{"cell: 1.0", "cell: 1.0\n  blocked: [[1.5, 0]]", "columns and rows are whole numbers"},
		{"cell: 1.0", "cell: 1.0\n  map: m.yaml", "g.yaml:2: arena.size: an arena has a map, or a size"},

		{"[2.7, 2.7]", "[2,7, 2,7]", "g.yaml:8: evader.start[0]: expected [x, y], found 4 values"},
		{"100", "99,5", "g.yaml:10: capture: unknown key \"5\": between { and }, a comma ends a value"},
		{"0.7", "0.7\nperception:\n  sight: 1,500", "may mark decimals or thousands: write 1.500 or 1500"},
		{"  cell", "\tcell", "g.yaml:3: the line is indented with a tab"},
		{"3.0]", "3.0", "this is not YAML"},
		{"0.7", "0.7\n---\narena: 1", "g.yaml:13: a second YAML document"},
		{"0.7", "*d", "g.yaml:11: discount: *d refers to no anchor"},
		{"evader:", "evader: &e\n  <<: *e", "merges a mapping into itself"},
		{plainArena, "# nothing\n", "g.yaml: the file is empty"},
		{plainArena, "image: m.pgm\nresolution: 0.05", "g.yaml:1: this is a map, not a game"},
		{plainArena, "- 1", "expected keys with values, found a list"},

		{"cell: 1.0", "cell: 0.001", "g.yaml:3: arena.cell: the arena is too large: it has 3000 by 3000 cells"},
		{pursuer, strings.Repeat(pursuer, 5), "too large: it has 5 pursuers, and the limit is 4"},
		{"moves: 4", "moves: " + many("[1, 0]", 65), "too large: the robot has 65 moves"},
		{pursuer, strings.Repeat("  - {start: [1, 1], moves: "+many("[1, 0]", 17)+"}\n", 3), "moves combine in 4913 ways"},
		{"[[0.3, 0.3]]", many("[1, 1]", 101), "[[2.7, 2.7]]", many("[2, 2]", 100), "starts combine in 10100 ways"},
		{plainArena, strings.Repeat("a: 1\n", 3000), "g.yaml:2001: the file has more than the limit of 2000 keys"},
		{"0.7", strings.Repeat("[", 5000), "nested more than 32 deep"},
		{"0.7", "0.7\n" + strings.Repeat("#\n", 200_000), "larger than the limit of 256 KiB"},
	} {
		wantFault(t, arenaFile(t, edited(t, c[:len(c)-1]...)), c[len(c)-1])
	}
	wantFault(t, filepath.Join(t.TempDir(), "none.YML"), "none.YML: no such file")
}

func TestArenaNetworkMustFit(t *testing.T) {
	network := string(arenaWith(t).Network().ONNX())
	named := func(more string) string { return edited(t, "0.7", "0.7\nperception:\n  network: n.onnx\n"+more) }
	wantFault(t, arenaFile(t, named("  sight: 1"), "n.onnx", network), "g.yaml:13: perception.network: n.onnx: with sight a network reads 4 numbers")
	wantFault(t, arenaFile(t, named(""), "n.onnx", network[:99]), "n.onnx: this is not an ONNX file")

	path := arenaFile(t, named(""))
	wantFault(t, path, "n.onnx: no such file")
	if a, err := game.TrainArena(path); err != nil || string(a.Network().ONNX()) != network {
		t.Errorf("training the missing network: %v", err)
	}
}

var arenaSpellings = [][]string{
	{"arena", "%YAML 1.2\n---\nARENA", "same_cell", "Same-Cell", "ends_game: true", "Ends Game: Yes"},
	{"0.7", "0,7", "cell: 1.0", "cell: '1,0'\n  blocked:", "100", "1e2"},
	{"[[0.3, 0.3]]", "[0.3, 0.3]", "  - start", "    start", ", ends_game: true", ""},
	{"  - start", "  - &robot\n    start", "evader:", "evader:\n  <<: *robot"},
	{"[3.0, 3.0]", "[&side !!float 3, *side]", "0.7", "0.7\nperception:\n...\n"},
	{"moves: 4", "moves:\n    - [1, 0]\n    - - 0\n      - 1\n    - [-1, 0]\n    - [0, -1]"},
}

func sameArena(a, b *game.Arena) bool {
	rules := func(a *game.Arena) []any {
		return []any{a.Robots(), a.Grid(), a.Obstacles(), a.Capture(), a.Discount(), a.Network().ONNX()}
	}
	return reflect.DeepEqual(rules(a), rules(b))
}

func TestSpellingsOfOneArena(t *testing.T) {
	want := arenaWith(t)
	for _, edits := range arenaSpellings {
		if !sameArena(arenaWith(t, edits...), want) {
			t.Errorf("%q changed the game", edits)
		}
	}
}

func TestArenaSourceStandsAlone(t *testing.T) {
	// This network is not the one that training gives, and has a side file.
	network, _ := filepath.Abs("../perception/testdata/exported/torch-dynamo-side-file.onnx")
	path := mapArena(t, twoRooms, "0.7", "0.7\nperception: {network: '"+network+"'}")
	a := arenaAt(t, path)
	source, _ := game.SourceOf(a)
	if err := os.RemoveAll(filepath.Dir(path)); err != nil {
		t.Fatal(err)
	}
	restored, err := game.Restore(source)
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := game.SourceOf(restored); !sameArena(restored.(*game.Arena), a) || !reflect.DeepEqual(again, source) {
		t.Error("the restored game differs")
	}
	for name := range source.Files {
		files := maps.Clone(source.Files)
		delete(files, name)
		if _, err := game.Restore(game.Source{Kind: source.Kind, Files: files}); !badinput.Is(err) {
			t.Errorf("without %s: got %v", name, err)
		}
	}
}

// FuzzArena goes through Restore, which neither trains nor opens the files that a game names.
func FuzzArena(f *testing.F) {
	source, _ := game.SourceOf(arenaAt(f, mapArena(f, twoRooms)))
	add := func(text string) { f.Add([]byte(text), source.Files["map.yaml"], source.Files["map.image"]) }
	add(string(source.Files["game.yaml"]))
	add(edited(f, "moves: 8", "moves: 8\n    slip: 0.5\n    radius: 0.2", "cell: 1.0", "cell: 0.7\n  blocked: [[1, 1]]"))
	for _, edits := range arenaSpellings {
		add(edited(f, edits...))
	}
	f.Fuzz(func(t *testing.T, text, mapText, image []byte) {
		m, err := game.Restore(game.Source{Kind: source.Kind, Files: map[string][]byte{
			"game.yaml": text, "map.yaml": mapText, "map.image": image, "network.onnx": source.Files["network.onnx"],
		}})
		if err != nil {
			if !badinput.Is(err) {
				t.Fatal(err)
			}
			return
		}
		a := m.(*game.Arena)
		s := a.Start()[0].State
		_, next := a.Step(s, a.PursuerActions(game.AgentStateOf(a, s))-1, a.EvaderActions(s)-1)
		for _, outcome := range next {
			for robot, p := range a.Positions(outcome.State) {
				if !a.Clear(p, p, a.Robots()[robot].Radius) {
					t.Fatalf("robot %d ends up against a wall, at %v", robot, p)
				}
			}
		}
	})
}
