package survey

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
)

var buildings = flag.Int("buildings", 12, "how many random buildings to survey")

var usual = Options{Pursuers: 2, Radius: 0.11}

func TestTurnedSpeckledAndLeakingBuildings(t *testing.T) {
	for seed := range *buildings {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			b := randomBuilding(random, 2+random.IntN(3), 1+random.IntN(3))
			if seed%2 == 0 {
				b.specks = 0
			}
			s, arena := surveyed(t, b.save(t, random), usual)
			b.check(t, s, arena, random)
			t.Log(s.Summary(), s.Notes)
		})
	}
}

// sixRooms is square to the map, and has no faults.
func sixRooms() (building, *rand.Rand) {
	random := rand.New(rand.NewPCG(7, 7))
	b := randomBuilding(random, 3, 2)
	b.turn, b.specks, b.leaks, b.pixel = 0, 0, nil, 0.05
	return b, random
}

func noted(s *Survey, words string) bool {
	return slices.ContainsFunc(s.Notes, func(note string) bool { return strings.Contains(note, words) })
}

func TestAFreeOutsideNeedsFrom(t *testing.T) {
	for _, frontDoor := range []bool{false, true} {
		b, random := sixRooms()
		if b.turn, b.outsideGrey = 0.5, freeGrey; frontDoor {
			b.leaks = []r2.Box{r2.NewBox(0.5, -1, 1.5, 0.2)}
		}
		path := b.save(t, random)
		_, err := Map(must(navmap.Load(path)), usual)
		if !badinput.Is(err) || !strings.Contains(err.Error(), "--from=X,Y is needed") {
			t.Fatalf("got %v", err)
		}
		options, hint := usual, err.Error()
		options.From = &r2.Vec{}
		must(fmt.Sscanf(hint[strings.LastIndex(hint, "--from="):], "--from=%g,%g", &options.From.X, &options.From.Y))
		s, arena := surveyed(t, path, options)
		b.check(t, s, arena, random)
		if slices.ContainsFunc(s.Places, func(p r2.Vec) bool { return !(r2.Box{Max: b.size}).Contains(b.own(p)) }) || !noted(s, "Left out") {
			t.Errorf("got %v, and the notes %q", s.Places, s.Notes)
		}
	}
}

func TestSaysWhatItLeavesOut(t *testing.T) {
	for _, c := range []struct {
		want   string
		change func(b *building, o *Options)
	}{
		{"that a robot cannot reach", func(b *building, _ *Options) { b.doors = b.doors[:2] }},
		{"Left out the room", func(_ *building, o *Options) { o.Places = 4 }},
		{"has room for only", func(_ *building, o *Options) { o.Places, o.Radius = 100, 0.3 }},
		{"If the scan leaked", func(b *building, _ *Options) { b.leaks = []r2.Box{r2.NewBox(0.3, -4, 1.5, 0.2)} }},
		{"needs good localisation", func(b *building, _ *Options) {
			b.rooms, b.doors, b.tables = []r2.Box{r2.NewBox(0, 0, 2, 3), r2.NewBox(2.1, 0, 4, 3)}, []r2.Box{r2.NewBox(2, 1, 2.1, 1.25)}, nil
		}},
		{"specks block it", func(b *building, _ *Options) {
			speck := r2.NewBox(0.25, 1.5, 0.3, 1.55)
			b.rooms, b.doors, b.tables = []r2.Box{r2.NewBox(0, 0, 4, 4)}, nil, []r2.Box{r2.NewBox(0.5, 1, 2, 2), speck}
		}},
		{"Left out a way round", func(b *building, _ *Options) {
			b.rooms, b.doors, b.tables = []r2.Box{r2.NewBox(0, 0, 4, 4)}, nil, []r2.Box{r2.NewBox(0.3, 1, 2, 2)}
		}},
	} {
		b, random := sixRooms()
		options := usual
		c.change(&b, &options)
		if s, _ := surveyed(t, b.save(t, random), options); !noted(s, c.want) {
			t.Errorf("got %q, want %q", s.Notes, c.want)
		}
	}
}

func TestOptions(t *testing.T) {
	b, random := sixRooms()
	path := b.save(t, random)
	first, _ := surveyed(t, path, usual)
	if again := must(Map(must(navmap.Load(path)), usual)); !reflect.DeepEqual(first, again) || first.Notes != nil {
		t.Errorf("got %+v, and then %+v", first, again)
	}
	for _, places := range []int{3, 12, 20, 40} {
		if s, _ := surveyed(t, path, Options{Pursuers: 2, Radius: 0.11, Places: places}); len(s.Places) != places {
			t.Errorf("got %d places, want %d", len(s.Places), places)
		}
	}
	s, arena := surveyed(t, path, Options{Pursuers: 3, Radius: 0.2, Sight: new(3.5)})
	b.check(t, s, arena, random)
	if robots := arena.Robots(); len(robots) != 4 || robots[0].Radius != 0.2 || robots[3].Radius != 0.2 || arena.Grid().Sight != 3.5 {
		t.Errorf("got %+v, and a sight of %g", robots, arena.Grid().Sight)
	}
	s, _ = surveyed(t, path, Options{Pursuers: 1, Radius: 0.11, Region: &b.rooms[0], Sight: new(0.0)})
	if slices.ContainsFunc(s.Places, func(p r2.Vec) bool { return !b.rooms[0].Contains(p) }) {
		t.Errorf("%v are not all in %v", s.Places, b.rooms[0])
	}
	for want, options := range map[string]Options{
		"fits nowhere":           {Pursuers: 2, Radius: 4},
		"holds no free space":    {Pursuers: 2, Radius: 0.11, Region: new(r2.NewBox(-900, 0, -800, 1))},
		"the nearest is at":      {Pursuers: 2, Radius: 0.11, From: &r2.Vec{X: -2}},
		"room for only 1 of the": {Pursuers: 2, Radius: 0.11, Region: new(r2.NewBox(0.1, 0.1, 0.7, 0.7))},
	} {
		if _, err := Map(must(navmap.Load(path)), options); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Nav2's loader takes ids as unsigned numbers, and a node's first two coordinates.
func TestTheGraphHasWhatNav2Reads(t *testing.T) {
	s, _ := surveyed(t, "../../../../config/games/maps/building.yaml", usual)
	var file struct {
		Features []struct {
			Properties struct{ ID, StartID, EndID *uint32 }
			Geometry   struct {
				Type        string
				Coordinates json.RawMessage
			}
		}
	}
	if err := json.Unmarshal(s.geoJSON(), &file); err != nil {
		t.Fatal(err)
	}
	kinds := map[uint32]string{}
	for _, f := range file.Features {
		p := f.Properties
		if f.Geometry.Type != "Point" && (f.Geometry.Type != "LineString" || kinds[*p.StartID] != "Point" || kinds[*p.EndID] != "Point") {
			t.Errorf("feature %d is neither a node nor an edge between nodes", *p.ID)
		}
		kinds[*p.ID] = f.Geometry.Type
	}
	if len(kinds) != len(s.Places)+2*len(s.Edges) {
		t.Errorf("got %d different ids", len(kinds))
	}
}

func publicMaps(t testing.TB) map[string]Options {
	const dir = "../../../../../shared/games/public/maps/"
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the public maps are not beside this checkout")
	}
	maps := map[string]Options{}
	for _, path := range append(must(filepath.Glob(dir+"*.yaml")), must(filepath.Glob(dir+"*/*.yaml"))...) {
		options := usual
		if strings.Contains(path, "levine") {
			options.From = &r2.Vec{}
		}
		maps[path] = options
	}
	return maps
}

func TestPublicMaps(t *testing.T) {
	for path, options := range publicMaps(t) {
		if s, arena := surveyed(t, path, options); s.Coverage < 0.9 || s.Clearance < spare {
			t.Errorf("%s: %s", path, s.Summary())
		} else if size := arena.Grid().Bounds.Size(); max(size.X, size.Y) > 60 {
			t.Errorf("%s: the arena of %v holds the outdoors too", path, size)
		}
	}
}

func BenchmarkBuilding(b *testing.B) {
	for _, side := range []int{3, 6, 10} {
		random := rand.New(rand.NewPCG(1, 0))
		drawn := randomBuilding(random, side, side)
		drawn.pixel, drawn.specks = 0.05, 0.001
		m := must(navmap.Load(drawn.save(b, random)))
		b.Run(fmt.Sprint(side*side, "-rooms"), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(must(Map(m, usual)).Places)), "places")
			}
		})
	}
}
