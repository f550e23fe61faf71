package floorplan

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"quarry/internal/geometry"
)

const pixel = 0.05

var room = geometry.Rect{Max: geometry.Vec{X: 3, Y: 2}}

func pixels(solid func(column, row int) bool) (obstacles []geometry.Rect) {
	for row := range 40 {
		for column := range 60 {
			if solid(column, row) {
				at := func(step int) geometry.Vec {
					return geometry.Vec{X: pixel * float64(column+step), Y: pixel * float64(row+step)}
				}
				obstacles = append(obstacles, geometry.Rect{Min: at(0), Max: at(1)})
			}
		}
	}
	return obstacles
}

// winding counts how often the loops go round a point, anticlockwise.
func winding(p geometry.Vec, loops ...geometry.Path) int {
	angle := 0.0
	for _, loop := range loops {
		for i := range loop {
			a, b := loop[i].Sub(p), loop[(i+1)%len(loop)].Sub(p)
			angle += math.Atan2(a.X*b.Y-a.Y*b.X, a.X*b.X+a.Y*b.Y)
		}
	}
	return int(math.Round(angle / (2 * math.Pi)))
}

func TestASlantedWallIsOneLine(t *testing.T) {
	for _, slope := range []float64{1, 0.7, 0.31} {
		wall := pixels(func(column, row int) bool { return float64(row) > 10+slope*float64(column) })
		if loops := Reached(geometry.NewFloor(room, wall), []geometry.Vec{{X: 2, Y: 0.1}}).Outline(); len(loops) != 1 || len(loops[0]) > 10 {
			t.Errorf("at a slope of %g, the outline is %v", slope, loops)
		}
	}
}

func TestRightAnglesStaySharp(t *testing.T) {
	wall := pixels(func(column, row int) bool { return column/2 == 10 && row < 20 })
	if loops := Reached(geometry.NewFloor(room, wall), []geometry.Vec{{X: 2, Y: 1}}).Outline(); len(loops[0]) != 8 || !slices.Contains(loops[0], geometry.Vec{X: 1, Y: 1}) {
		t.Errorf("the outline is %v", loops)
	}
}

func TestFloorThatIsCutOffIsSolid(t *testing.T) {
	wall := pixels(func(column, row int) bool { return column == row }) // its pixels meet only at their corners
	loops := Reached(geometry.NewFloor(room, wall), []geometry.Vec{{X: 2, Y: 0.5}}).Outline()
	if winding(geometry.Vec{X: 2.5, Y: 1}, loops...) != 1 || winding(geometry.Vec{X: 0.5, Y: 1.5}, loops...) != 0 {
		t.Errorf("the outline is %v", loops)
	}
	if loops := Reached(geometry.NewFloor(room, wall), []geometry.Vec{{X: -1}}).Outline(); loops != nil {
		t.Errorf("a point off the map has the floor %v", loops)
	}
}

func TestShapesAgreeWithThePixels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	anywhere := func() geometry.Vec { return geometry.Vec{X: 3 * random.Float64(), Y: 2 * random.Float64()} }
	for range 8 {
		a, b, from := anywhere(), anywhere(), anywhere()
		obstacles := pixels(func(column, row int) bool {
			at := geometry.Vec{X: pixel * float64(column), Y: pixel * float64(row)}
			return at.Distance(from) > 0.2 && (min(at.Distance(a), at.Distance(b)) < 0.3 || random.IntN(200) == 0)
		})
		near := func(p geometry.Vec, reach float64) bool {
			return slices.ContainsFunc(obstacles, func(r geometry.Rect) bool { return r.Distance(p) <= reach })
		}
		outline := Reached(geometry.NewFloor(room, obstacles), []geometry.Vec{from}).Outline()
		for range 100 {
			p, blocked, grazed := anywhere(), false, false
			for share := 0.0; share < 1 && !blocked; share += 0.005 {
				on := geometry.Vec{X: from.X + share*(p.X-from.X), Y: from.Y + share*(p.Y-from.Y)}
				blocked, grazed = near(on, 0), grazed || near(on, pixel/2)
			}
			if min(p.X, p.Y, 3-p.X, 2-p.Y) < pixel {
				continue
			}
			if !grazed && !near(p, pixel) && winding(p, outline...) != 1 || p.Distance(a) < 0.15 && a.Distance(from) > 0.5 && winding(p, outline...) != 0 {
				t.Fatalf("%v is on the wrong side of the outline", p)
			}
		}
	}
}
