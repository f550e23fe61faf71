package survey

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/layout"
	"quarry/internal/testkit/testbuilding"
)

// paint sets the pixels of a map whose centres pass a test.
func paint(p *testbuilding.Pixels, grey byte, within func(geometry.Vec) bool) {
	for i := range p.Greys {
		if within(p.Centre(i%p.Columns, i/p.Columns)) {
			p.Greys[i] = grey
		}
	}
}

// searchedBounds returns what the reader of a search keeps of a map: the box of all that anybody can get to.
func searchedBounds(t *testing.T, mapFile string, options Options) geometry.Rect {
	t.Helper()
	options.Search = true
	return must(must(must(Open(mapFile, options)).Search(1)).Game()).Map.Bounds()
}

// onAPage draws a building on white with a wide margin, and with a frame round that or not.
func onAPage(b *testbuilding.Building, framed, frontDoor bool) *testbuilding.Pixels {
	b.FreeOutside = true
	b.Leaks = []geometry.Rect{box(-5, -5, -4, -4), box(b.Size.X+4, b.Size.Y+4, b.Size.X+5, b.Size.Y+5)}
	if middle := testbuilding.Centre(b.Corridors[0]); frontDoor {
		b.Leaks = append(b.Leaks, box(-1, middle.Y-0.55, 0.5, middle.Y+0.55))
	}
	p := b.Pixels()
	for i := range p.Greys {
		if column, row := i%p.Columns, i/p.Columns; framed && min(column, row, p.Columns-1-column, p.Rows-1-row) < 3 {
			p.Greys[i] = testbuilding.Wall
		}
	}
	return p
}

func TestTheOutdoorsIsLeftOutAndShutOff(t *testing.T) {
	for seed := range *buildings {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b, options := testbuilding.New(uint64(seed), 70), usual
			framed, frontDoor := seed%2 == 0 != (seed%8 > 3), seed%4 < 2
			path := onAPage(b, framed, frontDoor).Save(t, t.TempDir(), "map")
			if seed%3 == 0 {
				options.From = &b.Starts(1)[0]
			}
			s, l := routed(t, path, options)
			checkAgainstPlan(t, b, l)
			if noted(s, "runs outdoors") != frontDoor || frontDoor != (len(s.Walls()) == 1) {
				t.Errorf("got the walls %v, and the notes %q", s.Walls(), s.Notes())
			}
			if size := searchedBounds(t, path, options).Size(); max(size.X, size.Y) > b.Size.Len()+1.5 {
				t.Errorf("a search covers %v, and the building only %v", size, b.Size)
			}
		})
	}
}

func TestAUsersWallOrAPointOutdoorsSettlesTheDoubt(t *testing.T) {
	b, options := testbuilding.New(0, 70), usual
	path := onAPage(b, true, true).Save(t, t.TempDir(), "map")
	options.Walls = []geometry.Segment{{To: geometry.Vec{Y: b.Size.Y}}}
	s, l := routed(t, path, options)
	checkAgainstPlan(t, b, l)
	if noted(s, "runs outdoors") || len(s.Walls()) != 1 {
		t.Errorf("got the walls %v, and the notes %q", s.Walls(), s.Notes())
	}
	options.Walls, options.From = nil, &geometry.Vec{X: -3, Y: -3}
	s, l = routed(t, path, options)
	if !noted(s, "seems to run outdoors") || !slices.ContainsFunc(l.Places, func(p layout.Place) bool { return !b.Indoors(p.At) }) {
		t.Errorf("got the places %v, and the notes %q", l.Places, s.Notes())
	}
}

func TestAHallWithAHutOrARingOfCorridorIsNoYard(t *testing.T) {
	hut := plain([]geometry.Rect{box(0, 0, 16, 12)}, box(6, 4, 10, 4.1), box(6, 8, 10, 8.1), box(6, 4, 6.1, 8), box(10, 4, 10.1, 7))
	ring := plain([]geometry.Rect{box(0, 0, 16, 12)}, box(2, 2, 14, 2.1), box(2, 6, 14, 6.1), box(2, 2, 2.1, 10), box(14, 2, 14.1, 10), box(3, 10, 7, 10.1),
		box(8, 6, 8.1, 10), box(8, 10, 13, 10.1))
	for _, b := range []*testbuilding.Building{hut, ring} {
		if s, _ := routed(t, b.Save(t, t.TempDir()), usual); len(s.Walls()) > 0 || noted(s, "outdoors") {
			t.Errorf("got the walls %v, and the notes %q", s.Walls(), s.Notes())
		}
	}
}

// leaking draws a building whose scan went out through a window in a fan of beams, some of which end on something.
func leaking(b *testbuilding.Building, reach float64) *testbuilding.Pixels {
	room := slices.MinFunc(b.Rooms, func(p, q geometry.Rect) int { return int(1000 * (p.Min.Y - q.Min.Y)) })
	window := geometry.Vec{X: room.Max.X - 0.6}
	b.Leaks = []geometry.Rect{box(window.X-0.45, -0.3, window.X+0.45, 0.2), box(window.X, -reach, window.X, -reach)}
	p := b.Pixels()
	beam := func(at geometry.Vec) (along, length float64) {
		from := b.Own(at).Sub(window.Add(geometry.Vec{Y: 1}))
		angle := from.Angle() + math.Pi/2
		if math.Abs(angle) > 0.42 || b.Own(at).Y > -0.25 {
			return 0, -1
		}
		return from.Len() - 1, reach * []float64{1, 0.5, 0.8, 0.3, 0.9, 0.6}[int((angle+0.42)/0.141)]
	}
	paint(p, testbuilding.Free, func(at geometry.Vec) bool { along, length := beam(at); return along < length })
	paint(p, testbuilding.Wall, func(at geometry.Vec) bool {
		along, length := beam(at)
		return length > 0.85*reach && along >= length && along < length+0.1
	})
	return p
}

func TestALeakIsShutOffAndARoomIsNot(t *testing.T) {
	for seed := range *buildings {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b, options := testbuilding.New(uint64(seed), 60), usual
			path := leaking(b, 3+float64(seed%5)).Save(t, t.TempDir(), "map")
			s, l := routed(t, path, options)
			checkAgainstPlan(t, b, l)
			if !noted(s, "the scan leaked") {
				t.Errorf("got %q", s.Notes())
			}
			options.Search = true
			floor := must(must(must(Open(path, options)).Search(1)).Game()).Layout().Sight
			if window := b.OnMap(testbuilding.Centre(b.Leaks[0])); floor.Clear(window, b.OnMap(testbuilding.Centre(b.Leaks[0]).Sub(geometry.Vec{Y: 1})), 0.2) {
				t.Error("an intruder can get into the leak")
			}
			options.KeepLeaks = true
			if kept := must(Open(path, options)); len(kept.Walls()) > 0 || kept.Area() < s.Area()+1 {
				t.Errorf("with the leak, the floor has %.1f m² and the walls %v", kept.Area(), kept.Walls())
			}
		})
	}
}

func TestWallsThatAreDrawnInGreyAreNoLeaks(t *testing.T) {
	b := testbuilding.New(0, 120)
	p := b.Pixels()
	for i, grey := range p.Greys {
		if at := p.Centre(i%p.Columns, i/p.Columns); grey == testbuilding.Wall && box(0.1, 0.1, b.Size.X-0.1, b.Size.Y-0.1).Contains(at) {
			p.Greys[i] = testbuilding.Unknown
		}
	}
	s, l := routed(t, p.Save(t, t.TempDir(), "map"), usual)
	checkAgainstPlan(t, b, l)
	if noted(s, "leak") {
		t.Errorf("got %q", s.Notes())
	}
}

// maskOf bars a rectangle of the map, in pixels that are not the map's.
func maskOf(t *testing.T, zone geometry.Rect) string {
	t.Helper()
	p := &testbuilding.Pixels{Columns: 300, Rows: 300, Resolution: 0.08, Origin: geometry.Vec{X: -1.03, Y: -2.01}}
	p.Greys = slices.Repeat([]byte{testbuilding.Free}, p.Columns*p.Rows)
	paint(p, testbuilding.Wall, zone.Contains)
	return p.Save(t, t.TempDir(), "mask")
}

func TestNoPlaceEdgeOrStartIsOnTheMask(t *testing.T) {
	b, options := testbuilding.New(4, 120), usual
	zone, path := box(0.6*b.Size.X, -1, 30, 30), b.Save(t, t.TempDir())
	options.Keepout = maskOf(t, zone)
	s, l := routed(t, path, options)
	for _, e := range l.Edges {
		if slices.ContainsFunc(samples(e), func(p geometry.Vec) bool { return zone.Distance(p) < options.Radius-0.04 }) {
			t.Errorf("the edge %v is on the mask", e.Path)
		}
	}
	if len(l.Keepout) == 0 || len(s.Walls()) > 0 {
		t.Errorf("the game has the zones %v and the walls %v", l.Keepout, s.Walls())
	}
	options.Search = true
	search := must(must(must(Open(path, options)).Search(MostSearchers)).Game())
	if search.Map.Bounds().Max.X < b.Size.X-0.2 {
		t.Errorf("a search covers only %v, though an intruder may be under the mask", search.Map.Bounds())
	}
}

func TestARegionIsWalledIn(t *testing.T) {
	options := usual
	options.Region = new(box(-5, -5, 6, 20))
	_, l := routed(t, shipped, options)
	if slices.ContainsFunc(l.Places, func(p layout.Place) bool { return p.At.X > 6 }) || searchedBounds(t, shipped, options).Max.X > 6.3 {
		t.Errorf("got the places %v, and a search of %v", l.Places, searchedBounds(t, shipped, options))
	}
}

func TestAFloorThatCannotBeFoundIsRefused(t *testing.T) {
	point := func(x, y float64) []geometry.Vec { return []geometry.Vec{{X: x, Y: y}} }
	for want, options := range map[string]Options{
		"fits nowhere: check --radius": {Radius: 4},
		"holds no free space":          {Radius: 0.11, Region: new(box(-900, 0, -800, 1))},
		"the nearest is at":            {Radius: 0.11, From: &geometry.Vec{X: -2}},
		"the wall is off the map":      {Radius: 0.11, Walls: []geometry.Segment{{From: geometry.Vec{X: 90}, To: geometry.Vec{X: 91}}}},
		"bars all of the floor":        {Radius: 0.11, Keepout: maskOf(t, box(-9, -9, 30, 30))},
		"--keepout: ":                  {Radius: 0.11, Keepout: "nowhere.yaml"},
		"on the keep-out mask":         {Radius: 0.11, Keepout: maskOf(t, box(5, -9, 30, 30)), Docks: point(6.4, 3.7)},
		"is not on free floor":         {Radius: 0.11, Docks: append(point(6.4, 3.7), point(2, 3.5)...)},
		"and two robots take":          {Radius: 0.11, Docks: append(point(6.4, 3.7), point(6.5, 3.7)...)},
		"cut off from the first dock":  {Radius: 0.11, Keepout: maskOf(t, box(5, -9, 5.3, 30)), Docks: append(point(6.4, 3.7), point(3.5, 3.7)...)},
	} {
		if _, err := Open(shipped, options); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASearchStartsTogetherInOneRoomyEnd(t *testing.T) {
	for seed := range *buildings {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b, options := seeded(seed), usual
			options.Search = true
			site := must(Open(b.Save(t, t.TempDir()), options))
			team := must(site.Search(MostSearchers))
			floor := must(team.Game()).Layout().Floor
			for i, start := range team.Starts {
				crowds := func(other geometry.Vec) bool { return other.Distance(start) < 0.6 }
				if !floor.Fits(start, 0.28) || slices.ContainsFunc(team.Starts[:i], crowds) || !b.Indoors(start) {
					t.Errorf("start %d, at %v, has too little room", i+1, start)
				}
			}
			few := must(site.Search(3)).Starts
			inDoor := func(p geometry.Vec) bool {
				return slices.ContainsFunc(b.Doors, func(door geometry.Rect) bool { return door.Contains(b.Own(p)) && door.Size().Len() < 1.2 })
			}
			if !slices.Equal(few, team.Starts[:3]) || geometry.BoundsOf(few...).Size().Len() > 4 || slices.ContainsFunc(few, inDoor) {
				t.Errorf("three robots start at %v, and twelve at %v", few, team.Starts)
			}
		})
	}
}

func TestPublicMaps(t *testing.T) {
	const dir = "../../../../../shared/games/public/maps/"
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the public maps are not beside this checkout")
	}
	leaks := []string{"diag", "intel", "limo", "sentry_scans"}
	for _, path := range append(must(filepath.Glob(dir+"*.yaml")), must(filepath.Glob(dir+"*/*.yaml"))...) {
		t.Run(path[len(dir):], func(t *testing.T) {
			options := usual
			if strings.Contains(path, "levine") {
				options.From = &geometry.Vec{}
			}
			s, l := routed(t, path, options)
			if rooms := roomsWithNoPlace(l, options.Radius); rooms != nil {
				t.Errorf("the rooms at %v have no place", rooms)
			}
			if s.Graph.Coverage < 0.9 || noted(s, "leak") != slices.Contains(leaks, filepath.Base(filepath.Dir(path))) {
				t.Errorf("%s\n%q", s.Summary(), s.Notes())
			}
		})
	}
}
