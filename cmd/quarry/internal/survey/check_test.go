package survey

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/internal/testkit/testbuilding"
)

// The checks here read a survey's files as a game does, and share no code with the survey.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var usual = Options{Radius: 0.11}

func noted(s *Survey, words string) bool {
	return slices.ContainsFunc(s.Notes(), func(note string) bool { return strings.Contains(note, words) })
}

// routed surveys a map for two pursuers, and checks the game that results.
func routed(t *testing.T, mapFile string, options Options) (*Survey, *layout.Layout) {
	t.Helper()
	site, err := Open(mapFile, options)
	if err != nil {
		t.Fatal(err)
	}
	s, err := site.Route(max(2, len(options.Docks)), 0)
	if err != nil {
		t.Fatal(err)
	}
	l := played(t, s)
	if fault := sharedFloor(l, 2*options.Radius); fault != "" {
		t.Error(fault)
	}
	if doubled := doubledPlaces(l); doubled != nil {
		t.Errorf("the places at %v are doubled", doubled)
	}
	return s, l
}

// played reads a survey back. The game's reader refuses a place or an edge that a robot does not fit.
func played(t *testing.T, s *Survey) *layout.Layout {
	t.Helper()
	dir := t.TempDir()
	path, graph := filepath.Join(dir, "game.yaml"), "a: #1.geojson"
	must(0, writeFile(filepath.Join(dir, graph), s.Graph.geoJSON()))
	must(0, writeFile(path, must(s.gameText(dir, graph))))
	model, err := game.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	l := must(game.ArenaOf(model)).Layout()
	if len(l.Places) != len(s.Graph.Places) || len(l.Edges) != 2*len(s.Graph.Edges) {
		t.Errorf("the game has %d places and %d edges, for %s", len(l.Places), len(l.Edges), s.Graph.size())
	}
	for _, e := range l.Edges {
		for i := 1; i < len(e.Path); i++ {
			if !l.Floor.Clear(e.Path[i-1], e.Path[i], s.options.Radius+s.Graph.Clearance-1e-3) {
				t.Errorf("the edge %v has less than the stated clearance of %g", e.Path, s.Graph.Clearance)
			}
		}
	}
	reached := []int{0}
	for i := 0; i < len(reached); i++ {
		for _, e := range l.Places[reached[i]].Edges {
			if !slices.Contains(reached, l.Edges[e].To) {
				reached = append(reached, l.Edges[e].To)
			}
		}
	}
	if len(reached) != len(l.Places) {
		t.Errorf("only %d of %d places are joined to the first", len(reached), len(l.Places))
	}
	return l
}

// samples returns points of an edge, 2 cm apart or less.
func samples(e layout.Edge) (points []geometry.Vec) {
	for i, b := range e.Path[1:] {
		a := e.Path[i]
		count := math.Ceil(math.Hypot(b.X-a.X, b.Y-a.Y) / 0.02)
		for k := 0.0; k <= count; k++ {
			points = append(points, geometry.Vec{X: a.X + (b.X-a.X)*k/count, Y: a.Y + (b.Y-a.Y)*k/count})
		}
	}
	return points
}

// together returns a point of one edge that is within a gap of another, and more than 1.5 m from some places.
func together(a, b []geometry.Vec, gap float64, places ...geometry.Vec) (geometry.Vec, bool) {
	for _, p := range a {
		if slices.ContainsFunc(places, func(q geometry.Vec) bool { return math.Hypot(p.X-q.X, p.Y-q.Y) <= 1.5 }) {
			continue
		}
		for i := 0; i < len(b); i++ {
			distance := math.Sqrt((p.X-b[i].X)*(p.X-b[i].X) + (p.Y-b[i].Y)*(p.Y-b[i].Y))
			if distance < gap {
				return p, true
			}
			i += int((distance - gap) / 0.02)
		}
	}
	return geometry.Vec{}, false
}

// sharedFloor names two edges that come within a gap of each other, other than near a place that they share.
func sharedFloor(l *layout.Layout, gap float64) string {
	edges := slices.DeleteFunc(slices.Clone(l.Edges), func(e layout.Edge) bool { return e.From > e.To })
	var points [][]geometry.Vec
	for _, e := range edges {
		points = append(points, samples(e))
	}
	for i, a := range edges {
		for j, b := range edges {
			var shared []geometry.Vec
			for _, end := range []int{a.From, a.To} {
				if end == b.From || end == b.To {
					shared = append(shared, l.Places[end].At)
				}
			}
			if at, found := together(points[i], points[j], gap, shared...); i != j && found {
				return fmt.Sprintf("the edges %v and %v share the floor at %v", a.Path, b.Path, at)
			}
		}
	}
	return ""
}

// doubledPlaces returns those with two edges that are still within 0.3 m of each other more than 1.5 m away.
func doubledPlaces(l *layout.Layout) (doubled []geometry.Vec) {
	for _, place := range l.Places {
		for _, a := range place.Edges {
			for _, b := range place.Edges {
				if _, found := together(samples(l.Edges[a]), samples(l.Edges[b]), 0.3, place.At); a != b && found {
					doubled = append(doubled, place.At)
				}
			}
		}
	}
	return slices.Compact(doubled)
}

// roomsWithNoPlace is for a map with no plan. A room is a square metre or more of floor that is
// 0.6 m from all obstacles, with what lies nearer to it than to another, where a robot can get to.
func roomsWithNoPlace(l *layout.Layout, radius float64) (rooms []geometry.Vec) {
	const step, door = 0.1, 0.6
	at := func(p image.Point) geometry.Vec { return geometry.Vec{X: step * float64(p.X), Y: step * float64(p.Y)} }
	spread := func(from []image.Point, enter func(from, to image.Point) bool) []image.Point {
		for i := 0; i < len(from); i++ {
			for _, side := range []image.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
				if enter(from[i], from[i].Add(side)) {
					from = append(from, from[i].Add(side))
				}
			}
		}
		return from
	}
	var places, cores []image.Point
	for _, p := range l.Places {
		places = append(places, image.Pt(int(math.Round(p.At.X/step)), int(math.Round(p.At.Y/step))))
	}
	reached, roomOf := map[image.Point]bool{}, map[image.Point]int{}
	floor := spread(slices.Clone(places), func(from, to image.Point) bool {
		enters := !reached[to] && l.Floor.Clear(at(from), at(to), radius)
		reached[to] = reached[to] || enters
		return enters
	})
	middles := []geometry.Vec{{}}
	for _, first := range floor {
		claim := func(_, to image.Point) bool {
			claims := reached[to] && roomOf[to] == 0 && l.Floor.Fits(at(to), door)
			if claims {
				roomOf[to] = len(middles)
			}
			return claims
		}
		if !claim(first, first) {
			continue
		}
		core := spread([]image.Point{first}, claim)
		if float64(len(core))*step*step >= 1 {
			cores, middles = append(cores, core...), append(middles, at(core[len(core)/2]))
			continue
		}
		for _, p := range core {
			roomOf[p] = -1
		}
	}
	spread(cores, func(from, to image.Point) bool {
		joins := reached[to] && roomOf[to] <= 0
		if joins {
			roomOf[to] = roomOf[from]
		}
		return joins
	})
	for room := 1; room < len(middles); room++ {
		if !slices.ContainsFunc(places, func(p image.Point) bool { return roomOf[p] == room }) {
			rooms = append(rooms, middles[room])
		}
	}
	return rooms
}

// checkAgainstPlan checks a graph against what is truly in a building.
func checkAgainstPlan(t *testing.T, b *testbuilding.Building, l *layout.Layout) {
	t.Helper()
	var driven []geometry.Vec
	for _, e := range l.Edges {
		for _, p := range samples(e) {
			driven = append(driven, b.Own(p))
		}
	}
	for _, place := range l.Places {
		if !b.Indoors(place.At) {
			t.Errorf("the place at %v is outdoors", place.At)
		}
	}
	for i, room := range b.Rooms {
		if !slices.ContainsFunc(l.Places, func(p layout.Place) bool { return b.RoomAt(p.At) == i }) {
			t.Errorf("the room at %v has no place", b.OnMap(testbuilding.Centre(room)))
		}
	}
	for _, gap := range slices.Concat(b.Doors, b.Aisles) {
		if !slices.ContainsFunc(driven, gap.Contains) {
			t.Errorf("the door or aisle at %v has no edge", b.OnMap(testbuilding.Centre(gap)))
		}
	}
}
