package survey

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/layout"
	"quarry/internal/testkit/testbuilding"
)

var buildings = flag.Int("buildings", 8, "how many seeded buildings each test surveys")

const shipped = "../../../../config/games/maps/building.yaml"

var box = testbuilding.Box

// seeded returns buildings of 40 to 600 m², most of them small. Some have specks, coarse pixels, or a white outdoors.
func seeded(seed int) *testbuilding.Building {
	b := testbuilding.New(uint64(seed), []float64{40, 70, 110, 160, 240, 90, 350, 130, 600}[seed%9])
	b.Resolution = []float64{0.05, 0.05, 0.04, 0.05, 0.075}[seed%5]
	b.FreeOutside = seed%7 == 3
	if seed%3 == 2 {
		b.Specks = 0.001
	}
	return b
}

// plain returns a building with no faults, that is just these rooms, and things in them.
func plain(rooms []geometry.Rect, furniture ...geometry.Rect) *testbuilding.Building {
	b := &testbuilding.Building{Rooms: rooms, Furniture: furniture, Resolution: 0.05}
	for _, room := range rooms {
		b.Size = geometry.Vec{X: max(b.Size.X, room.Max.X), Y: max(b.Size.Y, room.Max.Y)}
	}
	return b
}

func TestEdgesShareNoFloorAndReachEveryRoomDoorAndAisle(t *testing.T) {
	for seed := range *buildings {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b, options := seeded(seed), usual
			if seed%6 == 4 && b.Specks == 0 {
				options.Radius = 0.175
			}
			s, l := routed(t, b.Save(t, t.TempDir()), options)
			checkAgainstPlan(t, b, l)
			if s.Graph.Coverage < 0.9 || len(s.Walls()) > 0 {
				t.Errorf("the coverage is %.3f, and the walls are %v", s.Graph.Coverage, s.Walls())
			}
		})
	}
}

func TestTheCheckFindsEdgesThatShareACorridor(t *testing.T) {
	l := &layout.Layout{Graph: layout.Graph{
		Places: []layout.Place{{At: geometry.Vec{Y: 3}, Edges: []int{0, 1}}, {At: geometry.Vec{X: 4, Y: 3}}, {At: geometry.Vec{X: -4, Y: 3}}},
		Edges: []layout.Edge{
			{To: 1, Path: []geometry.Vec{{Y: 3}, {}, {X: 4}, {X: 4, Y: 3}}},
			{To: 2, Path: []geometry.Vec{{Y: 3}, {X: -0.2}, {X: -4}, {X: -4, Y: 3}}},
		},
	}}
	if sharedFloor(l, 0.22) == "" || len(doubledPlaces(l)) != 1 {
		t.Error("it finds nothing")
	}
}

func TestAislesBetweenRowsOfLegsGetEdges(t *testing.T) {
	b := plain([]geometry.Rect{box(0, 0, 14, 12)})
	for row := range 5 {
		y := 4 + 0.9*float64(row)
		for leg := range 6 {
			x := 5 + 0.6*float64(leg)
			b.Furniture = append(b.Furniture, box(x, y, x+0.1, y+0.1))
		}
		if row > 0 {
			b.Aisles = append(b.Aisles, box(6.4, y-0.8, 6.7, y))
		}
	}
	b.Turn = 0.4
	_, l := routed(t, b.Save(t, t.TempDir()), usual)
	checkAgainstPlan(t, b, l)
}

func TestARoomIsNotClearedByAGlanceThroughItsDoor(t *testing.T) {
	_, l := routed(t, "../../testdata/surveys/corridor/map.yaml", usual)
	inCorridor := func(p layout.Place) bool { return p.At.Y > 7 && p.At.Y < 8.5 }
	rooms := slices.DeleteFunc(slices.Clone(l.Places), inCorridor)
	for _, room := range rooms {
		if len(room.Edges) != 1 || slices.ContainsFunc(l.Places, func(p layout.Place) bool { return inCorridor(p) && l.Sight.Clear(p.At, room.At, 0) }) {
			t.Errorf("the place at %v has %d edges, or is seen from the corridor", room.At, len(room.Edges))
		}
	}
	if len(rooms) != 18 {
		t.Errorf("%d places are in the 18 rooms", len(rooms))
	}
}

func TestATightAisleGetsAnEdge(t *testing.T) {
	b := plain([]geometry.Rect{box(0, 0, 7, 7)}, box(2, 2, 3, 5), box(3.39, 2, 4.4, 5))
	b.Aisles, b.Turn = []geometry.Rect{box(3, 3, 3.39, 4)}, 0.3
	_, l := routed(t, b.Save(t, t.TempDir()), usual)
	checkAgainstPlan(t, b, l)
}

func TestADeadEndAisleGetsAnEdge(t *testing.T) {
	b := plain([]geometry.Rect{box(0, 0, 7, 7)}, box(0, 4, 3, 7), box(3.6, 4, 7, 7))
	b.Aisles = []geometry.Rect{box(3, 5.5, 3.6, 7)}
	_, l := routed(t, b.Save(t, t.TempDir()), usual)
	checkAgainstPlan(t, b, l)
}

func TestATableAndAHallGetALoopOfFourPlacesOrMore(t *testing.T) {
	for _, b := range []*testbuilding.Building{plain([]geometry.Rect{box(0, 0, 4, 3.5)}, box(1.3, 1.3, 2.7, 2.1)), plain([]geometry.Rect{box(0, 0, 9, 8)})} {
		site := must(Open(b.Save(t, t.TempDir()), usual))
		g := must(site.Route(1, 0)).Graph
		moves := g.moves()
		for _, e := range g.Edges {
			for third := range g.Places {
				if moves[e.From][third] == 1 && moves[e.To][third] == 1 {
					t.Errorf("the places %d, %d and %d make a triangle", e.From, e.To, third)
				}
			}
		}
		if len(g.Edges) < len(g.Places) {
			t.Errorf("there is no loop in %s", g.size())
		}
	}
}

func TestCoverageIsMeasuredWithAndWithoutTheSight(t *testing.T) {
	options := usual
	options.Sight = new(1.5)
	s, l := routed(t, shipped, options)
	random, bounds := rand.New(rand.NewPCG(1, 1)), l.Floor.Bounds()
	var tried, inLine, inSight float64
	for tried < 3000 {
		p := bounds.Min.Add(geometry.Vec{X: random.Float64() * bounds.Size().X, Y: random.Float64() * bounds.Size().Y})
		if !l.Floor.Fits(p, options.Radius) {
			continue
		}
		tried++
		viewers := slices.DeleteFunc(slices.Clone(l.Places), func(q layout.Place) bool { return !l.Sight.Clear(p, q.At, 0) })
		inLine += float64(min(len(viewers), 1))
		if slices.ContainsFunc(viewers, func(q layout.Place) bool { return p.Distance(q.At) <= 1.5 }) {
			inSight++
		}
	}
	if g := s.Graph; math.Abs(g.Coverage-inLine/tried) > 0.03 || math.Abs(g.CoverageInSight-inSight/tried) > 0.03 || g.CoverageInSight > 0.9 {
		t.Errorf("got %.3f and %.3f, and sampled %.3f and %.3f", g.Coverage, g.CoverageInSight, inLine/tried, inSight/tried)
	}
}

func TestAPlaceIsPutJustOnEachDock(t *testing.T) {
	for seed := range *buildings {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b, options := seeded(seed), usual
			b.Specks = 0
			// Two side by side against a wall, and one anywhere in a corridor.
			random, wall := rand.New(rand.NewPCG(uint64(seed), 5)), b.Rooms[0].Max.Sub(geometry.Vec{X: 0.4, Y: 0.27})
			anywhere := b.Corridors[0].Min.Add(geometry.Vec{X: 0.3 + 4*random.Float64(), Y: 0.3 + 0.7*random.Float64()})
			for _, p := range []geometry.Vec{wall, wall.Sub(geometry.Vec{X: 0.3 + 0.5*random.Float64()}), anywhere} {
				at := b.OnMap(p)
				options.Docks = append(options.Docks, geometry.Vec{X: math.Round(1000*at.X) / 1000, Y: math.Round(1000*at.Y) / 1000})
			}
			_, l := routed(t, b.Save(t, t.TempDir()), options)
			checkAgainstPlan(t, b, l)
			for i, dock := range options.Docks {
				if start := l.Robots[i].Starts[0]; start.Distance(dock) > 1e-6 {
					t.Errorf("pursuer %d starts at %v, and its dock is at %v", i+1, start, dock)
				}
			}
		})
	}
}

func TestTheNumberOfPlacesIsAsAsked(t *testing.T) {
	site := must(Open(shipped, usual))
	first := must(site.Route(2, 0))
	if again := must(must(Open(shipped, usual)).Route(2, 0)); !reflect.DeepEqual(first.Graph, again.Graph) || len(first.Notes()) > 0 {
		t.Errorf("got %+v, and then %+v", first.Graph, again.Graph)
	}
	for _, places := range []int{3, 5, 8, 12, 20, 40} {
		s := must(site.Route(2, places))
		if l := played(t, s); len(l.Places) != places || noted(s, "Left out the room") != (places < 6) && places != 8 {
			t.Errorf("got %d places for %d, and the notes %q", len(l.Places), places, s.Notes())
		}
	}
	if s := must(site.Route(2, 900)); !noted(s, "has room for only") {
		t.Errorf("got %q", s.Notes())
	}
}

func TestTightSpotsAreNoted(t *testing.T) {
	room := []geometry.Rect{box(0, 0, 4, 4)}
	twoRooms := plain([]geometry.Rect{box(0, 0, 2, 3), box(2.1, 0, 4, 3)})
	twoRooms.Doors = []geometry.Rect{box(2, 1, 2.1, 1.25)}
	for want, b := range map[string]*testbuilding.Building{
		"needs good localisation": twoRooms,
		"Left out a way round":    plain(room, box(0.3, 1, 2, 2)),
	} {
		s, l := routed(t, b.Save(t, t.TempDir()), usual)
		if !noted(s, want) {
			t.Errorf("got %q, want %q", s.Notes(), want)
		}
		checkAgainstPlan(t, b, l)
	}
}

func TestAFloorThatIsTooSmallIsRefused(t *testing.T) {
	site := must(Open(plain([]geometry.Rect{box(0, 0, 0.7, 0.7)}).Save(t, t.TempDir()), usual))
	_, errRoute := site.Route(2, 0)
	_, errSearch := site.Search(2)
	for _, err := range []error{errRoute, errSearch} {
		if !badinput.Is(err) || !strings.Contains(err.Error(), "has room for only") {
			t.Errorf("got %v", err)
		}
	}
}

// Nav2's loader takes ids as unsigned numbers, and a node's first two coordinates.
func TestTheGraphHasWhatNav2Reads(t *testing.T) {
	g := must(must(Open(shipped, usual)).Route(2, 0)).Graph
	var file struct {
		Features []struct {
			Properties struct{ ID, StartID, EndID *uint32 }
			Geometry   struct{ Type string }
		}
	}
	must(0, json.Unmarshal(g.geoJSON(), &file))
	kinds := map[uint32]string{}
	for _, f := range file.Features {
		p := f.Properties
		if f.Geometry.Type != "Point" && (f.Geometry.Type != "LineString" || kinds[*p.StartID] != "Point" || kinds[*p.EndID] != "Point") {
			t.Errorf("feature %d is neither a node nor an edge between nodes", *p.ID)
		}
		kinds[*p.ID] = f.Geometry.Type
	}
	if len(kinds) != len(g.Places)+2*len(g.Edges) {
		t.Errorf("got %d different ids", len(kinds))
	}
}

func BenchmarkBuilding(b *testing.B) {
	for _, area := range []float64{150, 500, 1500, 5000} {
		path := testbuilding.New(2, area).Save(b, b.TempDir())
		b.Run(fmt.Sprint(area, "m2"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				b.ReportMetric(float64(len(must(must(Open(path, usual)).Route(2, 0)).Graph.Places)), "places")
			}
		})
	}
}
