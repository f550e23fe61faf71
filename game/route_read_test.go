package game_test

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/testkit/testgame"
)

func withFeature(feature string) []string { return []string{"\n]}", ",\n" + feature + "\n]}"} }

func withEdge(from, to int, coordinates string) []string {
	return withFeature(fmt.Sprintf(`{"properties": {"id": 77, "startid": %d, "endid": %d}, "geometry": {"type": "LineString", "coordinates": %s}}`,
		from, to, coordinates))
}

func withPoint(id int, coordinates string) []string {
	return withFeature(fmt.Sprintf(`{"properties": {"id": %d}, "geometry": {"type": "Point", "coordinates": %s}}`, id, coordinates))
}

func TestBadGraphs(t *testing.T) {
	for want, edits := range map[string][]string{
		"r.geojson:17: edge 77: its endid, 9, is the id of no point":                                                                        withEdge(0, 9, "[]"),
		"r.geojson:17: edge 77: its startid, 9, is the id of no point":                                                                      withEdge(9, 0, "[]"),
		"r.geojson:17: edge 77: on the way from place 0 to place 2, a robot of radius 0.11 m touches a wall or an obstacle at [0.92, 0.92]": withEdge(0, 2, "null"),
		"it is driven straight, since its coordinates do not begin":                                                                         withEdge(0, 2, "[[2.5, 2.5], [2.5, 0.5], [0.5, 0.5]]"),
		"edge 77: on the way from place 0 to place 1":                                                                                       withEdge(0, 1, "[[0.5, 0.5], [1.5, 1.5], [2.5, 0.5]]"),
		"edge 77: on the way from place 1 to place 4":                                                                                       withEdge(1, 4, "[[2.5, 0.5], [4, -50], [6.5, 0.5]]"),
		"edge 77: its coordinates must be a list":                                                                                           withEdge(0, 1, "3"),
		"r.geojson:17: place 9: [7.5, 1] is off the map, which goes":                                                                        withPoint(9, "[7.5, 1]"),
		"place 9: [5e+06, 1] is off the map":                                                                                                withPoint(9, "[5e6, 1]"),
		"place 9: [1.5, 1.5] is not free space on the map":                                                                                  withPoint(9, "[1.5, 1.5]"),
		"place 9: at [2.05, 1.5] a robot of radius 0.11 m touches":                                                                          withPoint(9, "[2.05, 1.5]"),
		"r.geojson:17: place 3: an earlier point has the same id":                                                                           withPoint(3, "[4, 2]"),
		"place 9: its coordinates hold [4,5,2,5] where two numbers":                                                                         withPoint(9, "[4,5, 2,5]"),
		"r.geojson:17: feature 16 of the list: its id is -1, and must":                                                                      withPoint(-1, "[4, 2]"),
		"r.geojson:17: feature 16 of the list: a feature must be":                                                                           withFeature("3"),
		"r.geojson:4: feature 3 of the list: it has no id":                                                                                  {`"id": 2`, `"name": 2`},
		"r.geojson:7: edge 100: it has no startid":                                                                                          {"startid", "start_id"},
		`r.geojson:7: edge 100: its geometry's type is "Line"`:                                                                              {"LineString", "Line"},
		"r.geojson:3: this is not GeoJSON: invalid character":                                                                               {`"id": 1}`, `"id": 1,}`},
		"r.geojson:16: the file ends too soon":                                                                                              {"\n]}\n", ""},
		`r.geojson: this is not a route graph: it has no list`:                                                                              {"features", "nodes"},
		"r.geojson: the file is empty":                                                                                                      {yardGraph, "\n"},
		"r.geojson: the graph has no places":                                                                                                {yardGraph, `{"features": []}`},
		"r.geojson: the graph has no edge between two places":                                                                               {yardGraph, testgame.Graph(yardPlaces, [][2]int{{0, 0}})},
		"[0.4, 0.6] leads nowhere: the nearest place is place 0 at":                                                                         {yardGraph, testgame.Graph(yardPlaces, [][2]int{{1, 0}})},
	} {
		wantFault(t, yardFile(t, replaced(t, yardGraph, edits...)), want)
	}
}

func TestAGraphInAnotherFormatIsNamed(t *testing.T) {
	for format, text := range map[string]string{
		"an Open-RMF graph":            "building_name: office\nlevels:\n  L1:\n    lanes:\n    - [0, 1, {}]\n    vertices:\n    - [1.0, 2.0, {name: a}]\n",
		"OpenStreetMap's XML":          "<?xml version='1.0'?>\n<osm version='0.6'>\n<node id='1' lat='1' lon='2'/></osm>",
		"OpenStreetMap's PBF":          "\x00\x00\x00\x0d\x0a\x09OSMHeader\x18\xff\xfe",
		"an export from OpenStreetMap": `{"features": [{"properties": {"@id": "node/4"}, "geometry": {"type": "Point", "coordinates": [8.5, 47.3]}}]}`,
		"GraphML":                      `<graphml xmlns="x"><graph/></graphml>`,
		"Graphviz's DOT":               "digraph site {\n a -> b\n}",
		"a list of nodes and links":    `{"nodes": [{"id": 1}], "links": []}`,
		"YAML":                         "# waypoints\npoints:\n- [1, 2]\n",
	} {
		wantFault(t, yardFile(t, text), "r.geojson: this is another format, "+format)
	}
}

func TestAStartThatIsFarFromAnyPlaceIsWarnedOf(t *testing.T) {
	for start, want := range map[string]bool{"[0.4, 0.6]": false, "[1.3, 0.4]": true} {
		model, err := game.Load(yardFile(t, yardGraph, "[0.4, 0.6]", start))
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join(model.(*game.Arena).Warnings(), " ")
		if strings.Contains(got, "is 0.8 m from any place, so the robot starts at place 0") != want || !want && got != "" {
			t.Errorf("for %s, got %q", start, got)
		}
	}
}

func TestGraphsPastTheLimits(t *testing.T) {
	var places [][2]float64
	var star [][2]int
	for i := range 1001 {
		places, star = append(places, [2]float64{3.5 + 0.3*float64(i/8), 0.4 + 0.3*float64(i%8)}), append(star, [2]int{0, i + 1})
	}
	four := []string{"  - {start: [0.4, 0.6]}\n", strings.Repeat("  - {start: [3.5, 0.4]}\n", 4)}
	for want, graph := range map[string]string{
		"place 1000: the graph is too large: it has more than the limit of 1000 places": testgame.Graph(places, nil),
		"edge 163: the graph is too large: place 0 has more than the limit of 63 edges": testgame.Graph(places[:70], star[:64]),
		"place 0 at [3.50, 0.40] has 8 edges, so the pursuers' moves there combine in":  testgame.Graph(places[:9], star[:8]),
		"edge 20100: the graph is too large: it has more than the limit of 20000 edges": testgame.Graph(places[:2], slices.Repeat(star[:1], 20_001)),
		"edge 77: the graph is too large: it has more than the limit of 200000":         replaced(t, yardGraph, withEdge(0, 1, "["+strings.Repeat("[1,1],", 200_000)+"[1,1]]")...),
		"r.geojson: the file is larger than the limit of 8 MiB":                         yardGraph + strings.Repeat(" ", 8<<20),
	} {
		wantFault(t, yardFile(t, graph, four...), want)
	}
}

func TestBadRouteGames(t *testing.T) {
	for _, c := range [][]string{
		{"r.geojson", "none.geojson", "none.geojson: no such file"},
		{"map: m.yaml, ", "", "arena.map: missing"},
		{"m.yaml", "m.yaml, cell: 1", "arena.cell: an arena with a graph takes only a map"},
		{"anywhere", "anywhere, moves: 4", "g.yaml:4: evader.moves: a robot on a graph takes no moves"},
		{"anywhere", "anywere", `g.yaml:4: evader.start: unknown value "anywere": did you mean "anywhere"?`},
		{"anywhere", "anywhere, radius: 0.6", "place 0: at [0.5, 0.5] a robot of radius 0.6 m touches"},
		{"[0.4, 0.6]", "anywhere", "only the evader can start anywhere"},
		{"[0.4, 0.6]", "[40, 6]", "g.yaml:3: pursuers[0].start: [40, 6] is off the map"},
		{"[0.4, 0.6]", "[[0, 0], [3, 0], [3, 3], [0, 3], [7, 0]]", "leaves none for the evader"},
		{"same_place", "same_cell", "this arena has a graph, so the rule is same_place, not same_cell"},
	} {
		wantFault(t, yardFile(t, yardGraph, c[:len(c)-1]...), c[len(c)-1])
	}
	wantFault(t, arenaFile(t, edited(t, "[[2.7, 2.7]]", "anywhere")), "anywhere needs an arena with a graph")
	wantFault(t, arenaFile(t, edited(t, "same_cell", "same_place")), "so the rule is same_cell")
}

var graphSpellings = [][]string{
	{`"id": 1}`, `"ID": 1.0, "frame": "map", "metadata": {"id": "dock"}}`, `"startid": 0`, `"StartId": "0"`},
	{`"properties": {"id": 2}`, `"id": 2, "properties": null`, "[0.5,0.5]", "[5e-1, 0.5, 0]"},
	{`"LineString", "coordinates": [[0.5,0.5],[2.5,0.5]]`, `"MultiLineString", "coordinates": [[[0.5,0.5]], [[0.5,0.5],[2.5,0.5]]]`},
	{`"LineString", "coordinates": [[0.5,0.5],[2.5,0.5]]`, `"MultiLineString"`}, // as Nav2 saves it
	{`{"type"`, "\ufeff" + `{"crs": {"features": 1}, "type"`},
	withFeature(`{"properties": {"id": 1}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0]]]}}, {"geometry": null}`),
	withEdge(0, 1, "[]"),
	withEdge(2, 2, "[]"),
	append(withPoint(9, "[2.6, 0.7]"), `"startid": 1`, `"startid": 9`),
}

func TestSpellingsOfOneGraph(t *testing.T) {
	want := yardWith(t).Graph()
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(yardGraph, "\n", "\r\n"))
	for i, edits := range append(graphSpellings, []string{yardGraph, wide}) {
		if a := arenaAt(t, yardFile(t, replaced(t, yardGraph, edits...))); !reflect.DeepEqual(a.Graph(), want) || a.Warnings() != nil {
			t.Errorf("spelling %d gives %v, and the warnings %q", i, a.Graph(), a.Warnings())
		}
	}
}

func TestEdgesFollowTheirCoordinatesUnlessStale(t *testing.T) {
	bent := withEdge(0, 2, "[[0.6, 0.5], [2.6, 0.4], [2.5, 2.4]]")
	stale := []string{"[[2.5,0.5],[6.5,0.5]]", "[[2.5,0.5],[4,2],[6,2]]", "[[6.5,0.5],[2.5,0.5]]", "[[6,2],[2.5,0.5]]"}
	a := arenaAt(t, yardFile(t, replaced(t, yardGraph, append(bent, stale...)...)))
	paths := fmt.Sprint(a.Path(0, xy(0.5, 0.5), 3), a.Path(0, xy(2.5, 0.5), 3), a.Path(0, xy(2.5, 0.5), 0))
	if want := "[{0.5 0.5} {2.6 0.4} {2.5 2.5}] [{2.5 0.5} {6.5 0.5}] [{2.5 0.5}]"; paths != want {
		t.Errorf("the paths are %s, want %s", paths, want)
	}
	if w := a.Warnings(); len(w) != 1 || !strings.Contains(w[0], "r.geojson:15: edge 108") || !strings.Contains(w[0], "2 edges in all") {
		t.Errorf("the warnings are %q", w)
	}
}

func FuzzGraph(f *testing.F) {
	source, _ := game.SourceOf(yardWith(f))
	f.Add([]byte(yardGraph))
	for _, edits := range graphSpellings {
		f.Add([]byte(replaced(f, yardGraph, edits...)))
	}
	f.Fuzz(func(t *testing.T, graph []byte) {
		files := maps.Clone(source.Files)
		files["graph.geojson"] = graph
		m, err := game.Restore(game.Source{Kind: source.Kind, Files: files})
		if err != nil {
			if !badinput.Is(err) {
				t.Fatal(err)
			}
			return
		}
		a := m.(*game.Arena)
		for _, start := range a.Start() {
			from := a.Positions(start.State)[1]
			for move := range a.EvaderActions(start.State) {
				path := a.Path(1, from, move)
				for i := range path[1:] {
					if !a.Clear(path[i], path[i+1], 0.11) {
						t.Fatalf("the path %v touches a wall", path)
					}
				}
				if _, next := a.Step(start.State, 0, move); len(next) != 1 || a.Positions(next[0].State)[1] != path[len(path)-1] {
					t.Fatalf("the path %v gives %v", path, next)
				}
			}
		}
	})
}
