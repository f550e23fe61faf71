package floorplan

import "quarry/internal/geometry"

// Outline is [Plan.Corners] with the staircases of slanted walls smoothed, by about a pixel.
func (p *Plan) Outline() []geometry.Path {
	loops, pixel := p.Corners(), p.Pixel()
	for i := range loops {
		loops[i] = Simplify(bevel(loops[i], pixel), 0.9*pixel)
	}
	return loops
}

// Corners returns the floor's borders as closed loops, each with the floor on its left.
func (p *Plan) Corners() (loops []geometry.Path) {
	passed := make([]uint8, len(p.floor)) // a bit for each heading
	for row := range p.rows() {
		for column := range p.columns() {
			c := cell{column, row}
			// Every loop goes east somewhere.
			if p.isFloor(c) && !p.isFloor(c.plus(steps[3])) && passed[p.index(c)]&1 == 0 {
				loops = append(loops, p.trace(c, passed))
			}
		}
	}
	return loops
}

// trace follows a wall on its right, eastwards at first, and returns the corners on the way round.
func (p *Plan) trace(c cell, passed []uint8) (corners []geometry.Vec) {
	ends := [4]cell{{1, 0}, {1, 1}, {0, 1}, {0, 0}} // of a cell's right side, by heading
	for heading := 0; passed[p.index(c)]&(1<<heading) == 0; {
		passed[p.index(c)] |= 1 << heading
		end, ahead, right := c.plus(ends[heading]), c.plus(steps[heading]), (heading+3)%4
		switch {
		case !p.isFloor(ahead):
			heading = (heading + 1) % 4
		case p.isFloor(ahead.plus(steps[right])):
			c, heading = ahead.plus(steps[right]), right
		default:
			c = ahead
			continue
		}
		corners = append(corners, geometry.Vec{X: p.xs[end.column], Y: p.ys[end.row]})
	}
	return corners
}

// bevel cuts the corners at each end of a one-pixel step, so that a staircase
// lies within half a pixel of a straight line. Other corners stay sharp.
func bevel(corners []geometry.Vec, pixel float64) (loop []geometry.Vec) {
	for i, at := range corners {
		neighbours := [2]geometry.Vec{corners[(i+len(corners)-1)%len(corners)], corners[(i+1)%len(corners)]}
		if min(at.Distance(neighbours[0]), at.Distance(neighbours[1])) > 1.5*pixel {
			loop = append(loop, at)
			continue
		}
		for _, to := range neighbours {
			loop = append(loop, at.Add(to.Sub(at).Limit(pixel).Scale(0.5)))
		}
	}
	return loop
}

// Simplify drops the corners of a loop that it passes within a tolerance.
// It keeps a speck as it is, or nothing would be left of it.
func Simplify(loop []geometry.Vec, tolerance float64) []geometry.Vec {
	if fewer := simplify(nil, append(loop, loop[0]), tolerance); len(fewer) >= 4 {
		return fewer
	}
	return simplify(nil, append(loop, loop[0]), tolerance/100)
}

// simplify appends to kept the points of a line that Douglas and Peucker's method keeps, but for the last.
func simplify(kept, line []geometry.Vec, tolerance float64) []geometry.Vec {
	farthest, distance := 0, tolerance
	for i, at := range line {
		if d := at.DistanceToSegment(line[0], line[len(line)-1]); d > distance {
			farthest, distance = i, d
		}
	}
	if farthest == 0 {
		return append(kept, line[0])
	}
	return simplify(simplify(kept, line[:farthest+1], tolerance), line[farthest:], tolerance)
}
