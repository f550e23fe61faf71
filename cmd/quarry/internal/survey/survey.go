// Package survey turns a Nav2 map into a route game.
//
// It puts a place in each room, spreads more over the floor, and gives each
// cell to the place that is nearest by road. Regions that touch give the edges.
// More places are added until each way round a large obstacle is a cycle, and
// little of the floor is hidden from all of them.
package survey

import (
	"fmt"
	"image"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
)

// MostPlaces is the greatest number of places that a survey gives.
const MostPlaces = 300

// Options say what game is wanted.
type Options struct {
	Pursuers int
	Radius   float64
	Places   int      // 0 for as many as suit the map
	Sight    *float64 // nil for one that suits the map
	From     *r2.Vec  // a point on the floor that is meant
	Region   *r2.Box  // all else is left out
}

// A Survey is a route graph, and a game on it.
type Survey struct {
	Places    []r2.Vec
	Edges     []Edge
	Starts    []int // the pursuers' places
	Radius    float64
	Sight     float64
	Coverage  float64  // the share of the reachable floor that is in a clear line from some place
	Clearance float64  // no edge takes the robot's rim nearer to an obstacle
	Notes     []string // what was left out, and what to check
}

// An Edge goes both ways between two places.
type Edge struct {
	From, To int
	Path     []r2.Vec
}

type surveyor struct {
	options Options
	notes   []string
}

// Map surveys a map. The same map and options always give the same survey.
func Map(m *navmap.Map, options Options) (*Survey, error) {
	s := &surveyor{options: options}
	pixels, err := freePixels(m, options.Region)
	if err != nil {
		return nil, err
	}
	f, err := s.chooseFloor(newGrid(m, pixels), hullOfWalls(m))
	if err != nil {
		return nil, err
	}
	l, g := s.layOut(f)
	if len(l.places) <= options.Pursuers {
		return nil, badinput.Errorf("the floor of %.1f m² at %s has room for only %d of the %d places that the robots need: check --radius, --from and the map's resolution",
			f.area(len(f.reachable)), listed([]r2.Vec{f.centre(l.places[0])}), len(l.places), options.Pursuers+1)
	}
	return s.report(l, g), nil
}

// freePixels returns the smallest rectangle that holds a region's free pixels.
func freePixels(m *navmap.Map, region *r2.Box) (image.Rectangle, error) {
	within := image.Rect(0, 0, m.Width, m.Height)
	if region != nil {
		pixel := func(p r2.Vec) image.Point {
			index := func(offset float64) int { return int(min(max(math.Round(offset/m.Resolution), 0), math.MaxInt32)) }
			return image.Pt(index(p.X-m.OriginX), index(p.Y-m.OriginY))
		}
		within = within.Intersect(image.Rectangle{pixel(region.Min), pixel(region.Max)})
	}
	var free image.Rectangle
	for row := within.Min.Y; row < within.Max.Y; row++ {
		for column := within.Min.X; column < within.Max.X; column++ {
			if m.Free(column, row) && !image.Pt(column, row).In(free) {
				free = free.Union(image.Rect(column, row, column+1, row+1))
			}
		}
	}
	switch {
	case !free.Empty():
		return free, nil
	case region != nil:
		return free, badinput.Errorf("--region holds no free space; the map runs from %s to %s", coordinates(r2.Vec{X: m.OriginX, Y: m.OriginY}),
			coordinates(r2.Vec{X: m.OriginX + float64(m.Width)*m.Resolution, Y: m.OriginY + float64(m.Height)*m.Resolution}))
	default:
		return free, badinput.Errorf("the map has no free space: check its negate and free_thresh")
	}
}

func (s *surveyor) layOut(f *floor) (*layout, *graph) {
	large := f.largeObstacles(f.has)
	if at := f.barelyJoined(large); at != nil {
		s.notef("Left out a way round the obstacle at %s: specks block it, or it leaves the robot under %g m on each side.", listed(at), spare)
	}
	l := newLayout(newRegions(f, f.raysFrom(large[1:])), f.openness(large))
	var g *graph
	if s.options.Places == 0 {
		g = l.arrange(l.suitsTheFloor(s.options.Pursuers))
	} else {
		g = l.arrangeExactly(s.options.Places)
	}
	if l.roomsLeftOut != nil {
		s.notef("Left out the room at %s: raise --places, or crop with --region.", listed(f.centres(l.roomsLeftOut)))
	}
	return l, g
}

func (s *surveyor) notef(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

func (g *grid) centres(cells []int) []r2.Vec {
	points := make([]r2.Vec, len(cells))
	for i, cell := range cells {
		p := g.centre(cell)
		points[i] = r2.Vec{X: math.Round(p.X*1e4) / 1e4, Y: math.Round(p.Y*1e4) / 1e4}
	}
	return points
}

func coordinates(p r2.Vec) string { return fmt.Sprintf("%.2f,%.2f", p.X, p.Y) }

// listed names the first few points.
func listed(points []r2.Vec) string {
	const most = 4
	var names []string
	for _, p := range points[:min(len(points), most)] {
		names = append(names, fmt.Sprintf("[%.1f, %.1f]", p.X, p.Y))
	}
	if len(points) > most {
		names = append(names, fmt.Sprintf("%d more", len(points)-most))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return names[0]
}
