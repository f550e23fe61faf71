package watch_test

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/sense/watch"
)

// A recording is one of Angus Leigh's, of people who walk by a still laser: github.com/angusleigh/leg_tracker.
// Its passes and stretches are model-labelled, and count scans from 0.
type recording struct {
	name       string
	background [2]int   // the scans of which the map is made; none if somebody is in sight all through
	empty      [][2]int // other stretches with nobody in sight
	passes     []pass
}

// A pass is the first scan in which three beams meet somebody within sight, and where.
type pass struct {
	scan int
	x, y float64
}

var recordings = []recording{
	{"positive_1", [2]int{52, 77}, [][2]int{{77, 102}, {182, 232}}, []pass{{109, 5.4, -0.3}, {238, 5.4, -0.8}, {315, -0.5, 0.7}, {364, 5.5, -0.5}, {384, 1, 2.2}}},
	{"positive_2", [2]int{28, 53}, [][2]int{{53, 138}, {228, 243}}, []pass{{145, 5.4, 0}}},
	{"positive_3", [2]int{75, 100}, [][2]int{{0, 11}, {100, 134}, {245, 281}}, []pass{{14, -0.9, -1.2}, {140, 5.4, -1}, {169, 5.3, 0.3}, {286, 5.4, -0.4}}},
	{name: "positive_4", passes: []pass{{38, 0.1, 2.2}, {132, 4.4, 1.5}}},
	{name: "positive_5"},
	{"positive_6", [2]int{175, 200}, [][2]int{{75, 88}, {200, 272}}, []pass{{94, 5.4, 0.3}, {280, 5.4, 0.4}}},
	{"positive_7", [2]int{75, 100}, [][2]int{{100, 142}, {240, 298}, {386, 443}}, []pass{{149, 5.4, 0.3}, {305, 5.2, 0.3}, {448, 5.5, 0.2}}},
	{name: "demo_stationary_simple_environment"},
}

func TestPeopleInRealScansAreSightedAndNothingElseIs(t *testing.T) {
	folder := os.Getenv("QUARRY_LEG_TRACKER_BAGS")
	if folder == "" {
		t.Skip("set QUARRY_LEG_TRACKER_BAGS to a folder with the bags of github.com/angusleigh/leg_tracker")
	}
	for _, every := range []int{1, 3} { // each third beam is about a degree from the next, as a TurtleBot's are
		var delays []time.Duration
		emptyScans := 0
		for _, rec := range recordings {
			scans := readBag(t, filepath.Join(folder, rec.name+".bag"))
			sightings := replay(rec.mapOf(scans), scans, every)
			for _, p := range rec.passes {
				delays = append(delays, p.delay(scans, sightings))
				if delays[len(delays)-1] > time.Second {
					t.Logf("%s: the pass at scan %d is sighted late", rec.name, p.scan)
				}
			}
			for _, stretch := range rec.empty {
				emptyScans += stretch[1] - stretch[0]
				for _, s := range slices.Concat(sightings[stretch[0]:stretch[1]]...) {
					t.Errorf("%s, each %d beams: nobody is at %s after %v", rec.name, every, geometry.Format(s.At), s.Time)
				}
			}
			if rec.empty == nil {
				t.Logf("%s: %d of %d scans give a sighting", rec.name, len(slices.DeleteFunc(sightings, func(s []watch.Sighting) bool { return s == nil })), len(scans))
			}
		}
		slices.Sort(delays)
		t.Logf("each %d beams: %d scans with nobody in sight, and passes sighted after %v", every, emptyScans, delays)
		if delays[(95*len(delays)+99)/100-1] > time.Second {
			t.Error("fewer than 95% of the passes were sighted within a second")
		}
	}
}

func (p pass) delay(scans []*msgs.LaserScan, sightings [][]watch.Sighting) time.Duration {
	for i := p.scan; i < len(scans); i++ {
		delay := locate.Stamp(scans[i].Header.Stamp) - locate.Stamp(scans[p.scan].Header.Stamp)
		if slices.ContainsFunc(sightings[i], func(s watch.Sighting) bool { return s.At.Distance(at(p.x, p.y)) < min(0.4+2.5*delay.Seconds(), 2) }) {
			return delay.Round(10 * time.Millisecond)
		}
	}
	return time.Hour
}

// mapOf makes a wall of each pixel that had an echo in the background's scans. Where there are none, it must have had one in half of all.
func (rec recording) mapOf(scans []*msgs.LaserScan) *watch.Ground {
	const pixel = 0.05
	least := len(scans) / 2
	if rec.empty != nil {
		scans, least = scans[rec.background[0]:rec.background[1]], 1
	}
	hits := map[image.Point]int{}
	var walls []geometry.Rect
	for _, m := range scans {
		for i, reading := range m.Ranges {
			if reading > m.RangeMin && reading < m.RangeMax {
				echo := geometry.Polar(float64(reading)/pixel, float64(m.AngleMin+float32(i)*m.AngleIncrement))
				x, y := math.Floor(echo.X), math.Floor(echo.Y)
				hits[image.Pt(int(x), int(y))]++
				if hits[image.Pt(int(x), int(y))] == least {
					walls = append(walls, box(x*pixel, y*pixel, (x+1)*pixel, (y+1)*pixel))
				}
			}
		}
	}
	floor := geometry.NewFloor(box(-12, -12, 12, 12), walls)
	return watch.NewGround(&layout.Layout{Floor: floor, Sight: floor}, nil, 0.1, rules)
}

// replay returns each scan's sightings. The pose is wrong by all of its bound, and jumps each second or so.
func replay(ground *watch.Ground, scans []*msgs.LaserScan, every int) (sightings [][]watch.Sighting) {
	w := watch.New(ground, []watch.Robot{{Radius: 0.11}}, timeout)
	for i, whole := range scans {
		m := *whole
		m.AngleIncrement, m.TimeIncrement, m.Ranges = m.AngleIncrement*float32(every), 0, nil
		for beam := 0; beam < len(whole.Ranges); beam += every {
			m.Ranges = append(m.Ranges, whole.Ranges[beam])
		}
		stamp, jumps := locate.Stamp(m.Header.Stamp), float64(i/8)
		now := stamp - locate.Stamp(scans[0].Header.Stamp)
		wrong := geometry.Pose{At: geometry.Polar(bound.Metres, 2*jumps), Yaw: math.Copysign(bound.Radians, math.Sin(5*jumps))}
		w.OnPose(0, now, locate.Reading{Stamp: stamp, Pose: wrong}, bound)
		w.OnScan(0, now, &m)
		sightings = append(sightings, w.Sightings())
	}
	return sightings
}
