package survey

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

// The greys of Nav2's map saver.
const (
	wallGrey    = 0
	unknownGrey = 205
	freeGrey    = 254
)

// A building is rooms in rows and columns, and a scan's faults. Its boxes are
// in a frame of its own, which is turned about the map's origin.
type building struct {
	size                 r2.Vec
	rooms, doors, tables []r2.Box
	leaks                []r2.Box // rays through windows
	turn, specks, pixel  float64
	outsideGrey          byte
}

func randomBuilding(random *rand.Rand, columns, rows int) building {
	const halfWall = 0.07
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	lines := func(rooms int) []float64 {
		at := []float64{0}
		for range rooms {
			at = append(at, at[len(at)-1]+between(1.9, 4.8))
		}
		return at
	}
	xs, ys := lines(columns), lines(rows)
	b := building{
		size: r2.Vec{X: xs[columns], Y: ys[rows]}, turn: between(0, 2*math.Pi), specks: between(0, 0.003),
		pixel: []float64{0.05, 0.05, 0.04, 0.1}[random.IntN(4)], outsideGrey: unknownGrey,
	}
	for y := range rows {
		for x := range columns {
			room := r2.NewBox(xs[x]+halfWall, ys[y]+halfWall, xs[x+1]-halfWall, ys[y+1]-halfWall)
			b.rooms = append(b.rooms, room)
			if size, middle := room.Size(), room.Center(); min(size.X, size.Y) > 3.4 {
				b.tables = append(b.tables, r2.NewBox(middle.X-0.6, middle.Y-0.4, middle.X+0.6, middle.Y+0.4))
			}
			// Each room has a door to the west or the south, and some have both.
			west, width := y == 0 || x > 0 && random.IntN(2) == 0, between(0.8, 1.1)
			both := random.IntN(3) == 0
			if low := between(room.Min.Y+0.2, room.Max.Y-0.2-width); x > 0 && (west || both) {
				b.doors = append(b.doors, r2.NewBox(xs[x]-halfWall, low, xs[x]+halfWall, low+width))
			}
			if low := between(room.Min.X+0.2, room.Max.X-0.2-width); y > 0 && (!west || both) {
				b.doors = append(b.doors, r2.NewBox(low, ys[y]-halfWall, low+width, ys[y]+halfWall))
			}
			if low := between(room.Min.X, room.Max.X-0.4); y == 0 {
				b.leaks = append(b.leaks, r2.NewBox(low, -between(1, 3), low+between(0.05, 0.4), halfWall))
			}
		}
	}
	return b
}

func (b building) own(p r2.Vec) r2.Vec { return r2.Rotate(p, -b.turn, r2.Vec{}) }

func (b building) onMap(p r2.Vec) r2.Vec { return r2.Rotate(p, b.turn, r2.Vec{}) }

func (b building) grey(p r2.Vec) byte {
	in := func(boxes ...r2.Box) bool {
		return slices.ContainsFunc(boxes, func(box r2.Box) bool { return box.Contains(p) })
	}
	switch {
	case in(b.tables...):
		return wallGrey
	case in(b.rooms...), in(b.doors...), in(b.leaks...):
		return freeGrey
	case in(r2.NewBox(-0.1, -0.1, b.size.X+0.1, b.size.Y+0.1)):
		return wallGrey
	}
	return b.outsideGrey
}

// save writes the building as a Nav2 map, and returns the path of its YAML file.
func (b building) save(t testing.TB, random *rand.Rand) string {
	t.Helper()
	middle, half := b.onMap(r2.Scale(0.5, b.size)), r2.Norm(b.size)/2+3
	side := int(2 * half / b.pixel)
	image := fmt.Appendf(nil, "P5 %d %d 255\n", side, side)
	for i := range side * side {
		p := b.own(r2.Vec{X: middle.X - half + (float64(i%side)+0.5)*b.pixel, Y: middle.Y - half + (float64(side-i/side)-0.5)*b.pixel})
		grey := b.grey(p)
		// A speck in a door would shut it.
		if grey == freeGrey && random.Float64() < b.specks && !slices.ContainsFunc(b.doors, func(door r2.Box) bool { return r2.Norm(r2.Sub(door.Center(), p)) < 0.8 }) {
			grey = []byte{wallGrey, unknownGrey}[random.IntN(2)]
		}
		image = append(image, grey)
	}
	return saveMap(t, image, b.pixel, middle.X-half, middle.Y-half)
}

func saveMap(t testing.TB, image []byte, pixel, x, y float64) string {
	t.Helper()
	dir := t.TempDir()
	header := fmt.Sprintf("image: map.pgm\nresolution: %g\norigin: [%g, %g, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n", pixel, x, y)
	for name, data := range map[string][]byte{"map.pgm": image, "map.yaml": []byte(header)} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "map.yaml")
}
