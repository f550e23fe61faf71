package survey

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/spatial/r2"

	"quarry/game"
	"quarry/internal/input/navmap"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func surveyed(t *testing.T, mapFile string, options Options) (*Survey, *game.Arena) {
	t.Helper()
	s, err := Map(must(navmap.Load(mapFile)), options)
	if err != nil {
		t.Fatal(err)
	}
	return s, played(t, mapFile, s)
}

// played checks a survey against the game that it gives, whose reader has
// geometry of its own, and refuses an edge that a robot does not fit along.
func played(t *testing.T, mapFile string, s *Survey) *game.Arena {
	t.Helper()
	dir := t.TempDir()
	if err := writeFile(filepath.Join(dir, "a: #1.geojson"), s.geoJSON()); err != nil {
		t.Fatal(err)
	}
	if err := writeFile(filepath.Join(dir, "game.yaml"), s.game(must(filepath.Abs(mapFile)), "a: #1.geojson")); err != nil {
		t.Fatal(err)
	}
	arena := must(game.Load(filepath.Join(dir, "game.yaml"))).(*game.Arena)
	if g := arena.Graph(); len(g.Places) != len(s.Places) || len(g.Edges) != 2*len(s.Edges) {
		t.Errorf("the game has %d places and %d edges, for %d and twice %d", len(g.Places), len(g.Edges), len(s.Places), len(s.Edges))
	}
	links := simple.NewUndirectedGraph()
	for _, e := range s.Edges {
		links.SetEdge(simple.Edge{F: simple.Node(e.From), T: simple.Node(e.To)})
		for i := 1; i < len(e.Path); i++ {
			if !arena.Clear(game.Point(e.Path[i-1]), game.Point(e.Path[i]), s.Radius+s.Clearance-1e-3) {
				t.Errorf("the edge %v has less than the stated clearance of %g", e.Path, s.Clearance)
			}
		}
	}
	if parts := topo.ConnectedComponents(links); len(parts) != 1 || len(parts[0]) != len(s.Places) {
		t.Errorf("the graph falls apart: %v", parts)
	}
	for i, p := range s.Places {
		if slices.ContainsFunc(s.Places[:i], func(q r2.Vec) bool { return r2.Norm(r2.Sub(p, q)) < 4*s.Radius }) {
			t.Errorf("another place is too near %v", p)
		}
	}
	return arena
}

// passesThrough reports whether an edge enters a box of the building.
func (b building) passesThrough(s *Survey, box r2.Box) bool {
	return slices.ContainsFunc(s.Edges, func(e Edge) bool {
		for i := 1; i < len(e.Path); i++ {
			for share := 0.0; share < 1; share += 0.005 {
				if box.Contains(b.own(r2.Add(r2.Scale(share, e.Path[i]), r2.Scale(1-share, e.Path[i-1])))) {
					return true
				}
			}
		}
		return false
	})
}

func (b building) check(t *testing.T, s *Survey, arena *game.Arena, random *rand.Rand) {
	t.Helper()
	seen, tried := 0, 0
	for _, room := range b.rooms {
		if !slices.ContainsFunc(s.Places, func(p r2.Vec) bool { return room.Contains(b.own(p)) }) {
			t.Errorf("the room at %v has no place", b.onMap(room.Center()))
		}
		for range int(10 * room.Size().X * room.Size().Y) {
			p := game.Point(b.onMap(r2.Add(room.Min, r2.Vec{X: random.Float64() * room.Size().X, Y: random.Float64() * room.Size().Y})))
			if !arena.Clear(p, p, s.Radius) {
				continue
			}
			if tried++; slices.ContainsFunc(s.Places, func(q r2.Vec) bool { return arena.Clear(p, game.Point(q), 0) }) {
				seen++
			}
		}
	}
	if share := float64(seen) / float64(tried); s.Coverage < 0.9 || math.Abs(share-s.Coverage) > 0.04 {
		t.Errorf("the coverage is given as %.3f, and sampled as %.3f", s.Coverage, share)
	}
	for _, door := range b.doors {
		if !b.passesThrough(s, door) {
			t.Errorf("the door at %v has no edge", b.onMap(door.Center()))
		}
	}
	for i, table := range b.tables {
		room := b.rooms[slices.IndexFunc(b.rooms, func(room r2.Box) bool { return room.Contains(table.Center()) })]
		for _, wall := range room.Vertices() {
			// Specks can shut a way round, or leave it too tight.
			c := table.Center()
			for _, gap := range []r2.Box{r2.NewBox(c.X-0.1, c.Y, c.X+0.1, wall.Y), r2.NewBox(c.X, c.Y-0.1, wall.X, c.Y+0.1)} {
				if b.specks == 0 && !b.passesThrough(s, gap) {
					t.Errorf("no edge passes table %d at %v", i, b.onMap(gap.Center()))
				}
			}
		}
	}
}
