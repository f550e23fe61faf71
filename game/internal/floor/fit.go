package floor

import (
	"fmt"
	"math"

	"quarry/perception"
)

// CheckFit says why a robot cannot stand at a point, and where nearby it can.
func (m Map) CheckFit(p perception.Point, radius float64) error {
	if err := m.CheckOnMap(p); err != nil {
		return err
	}
	if m.near(p, radius).Clear(p, p, radius) {
		return nil
	}
	fault := fmt.Sprintf("at [%g, %g] a robot of radius %g m touches a wall or an obstacle", p.X, p.Y, radius)
	if m.near(p, radius).Solid.Clear(p, p, radius) {
		fault = fmt.Sprintf("at [%g, %g] a robot of radius %g m touches the keep-out mask", p.X, p.Y, radius)
	}
	if pixel := m.pixelAt(p); pixel.In(m.pixels()) && !m.Free(pixel.X, pixel.Y) {
		kind := "occupied"
		if m.Unknown(pixel.X, pixel.Y) {
			kind = "unknown, which counts as an obstacle"
		}
		if m.Masked(pixel.X, pixel.Y) {
			kind = "under the keep-out mask"
		}
		fault = fmt.Sprintf("[%g, %g] is not free space on the map: the pixel there is %s", p.X, p.Y, kind)
	}
	for _, spare := range []float64{0.05, 0} { // a real robot needs a little more than its radius
		if nearest, found := m.nearestFit(p, radius+spare); found {
			return fmt.Errorf("%s; the nearest point with room for the robot is [%g, %g]", fault, nearest.X, nearest.Y)
		}
	}
	return fmt.Errorf("%s; the robot fits nowhere within %d m", fault, searched)
}

// CheckOnMap returns an error if the image does not cover a point.
func (m Map) CheckOnMap(p perception.Point) error {
	if e := m.Extent(); !e.Contains(p) {
		return fmt.Errorf("[%g, %g] is off the map, which goes from [%g, %g] to [%g, %g]", p.X, p.Y, e.Min.X, e.Min.Y, e.Max.X, e.Max.Y)
	}
	return nil
}

// near returns the floor within a distance of a point on the image.
func (m Map) near(p point, distance float64) *Floor {
	bounds := m.Around(rect{Min: p, Max: p}, distance+m.Resolution)
	f, _ := m.Floor(perception.Grid{Bounds: bounds, Cell: max(distance/16, m.Resolution)}, math.MaxInt)
	return f
}

// searched is how many metres away nearestFit looks.
const searched = 2

// nearestFit tries whole centimetres, which a person can type, in widening squares.
func (m Map) nearestFit(p point, radius float64) (nearest point, found bool) {
	f := m.near(p, searched+radius)
	x, y := math.Round(100*p.X), math.Round(100*p.Y)
	least := float64(searched)
	try := func(right, up int) {
		q := point{X: (x+float64(right))/100 + 0, Y: (y+float64(up))/100 + 0}
		if distance := p.Distance(q); distance < least && f.Clear(q, q, radius) {
			nearest, least, found = q, distance, true
		}
	}
	for ring := 0; float64(ring-1) <= 100*least; ring++ {
		for along := -ring; along <= ring; along++ {
			try(along, ring)
			try(along, -ring)
			try(ring, along)
			try(-ring, along)
		}
	}
	return nearest, found
}
