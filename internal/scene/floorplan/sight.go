package floorplan

import (
	"math"

	"quarry/game"
)

// Sight returns the polygon of floor that is within a distance of a point, and
// in a clear line from it. It goes anticlockwise, and the point sees all of it.
func (p *Plan) Sight(from game.Point, distance float64) []game.Point {
	const rays = 1440
	loop := make([]game.Point, rays)
	for i := range loop {
		angle := 2 * math.Pi * (float64(i) + 0.5) / rays
		length := p.Range(from, angle, distance)
		loop[i] = from.Add(game.Point{X: length * math.Cos(angle), Y: length * math.Sin(angle)})
	}
	return simplifyLoop(loop, p.Pixel()/4)
}

// Range returns how far a ray goes before it leaves the floor, up to a limit.
func (p *Plan) Range(from game.Point, angle, limit float64) (length float64) {
	// exit returns how far along the ray it leaves a column or a row, and for which.
	exit := func(lines []float64, i int, start, rate float64) (float64, int) {
		switch {
		case rate > 0:
			return (lines[i+1] - start) / rate, i + 1
		case rate < 0:
			return (lines[i] - start) / rate, i - 1
		}
		return math.Inf(1), i
	}
	sin, cos := math.Sincos(angle)
	for c := p.cellAt(from); length < limit && p.isFloor(c); {
		across, column := exit(p.xs, c.column, from.X, cos)
		up, row := exit(p.ys, c.row, from.Y, sin)
		if across < up {
			length, c.column = across, column
		} else {
			length, c.row = up, row
		}
	}
	return min(length, limit)
}
