package nav

import "math"

const (
	// Gap is the least distance between the rims of two robots.
	Gap = 0.08
	// Rounding is the distance below which arithmetic decides nothing.
	Rounding = 1e-9
	// bucketSide is the side of the squares by which obstacles are looked up.
	bucketSide = 0.5
)

// A Room is a walled rectangle with obstacles in it. It never changes.
type Room struct {
	walls         Box
	columns, rows int
	buckets       [][]Box // the obstacles that reach into each square, row by row
}

// A Box is a rectangle with sides along the axes.
type Box struct{ Low, High Vec }

// NewRoom indexes the obstacles, of which a map from SLAM has thousands.
func NewRoom(walls Box, obstacles []Box) *Room {
	r := &Room{walls: walls}
	if len(obstacles) == 0 {
		return r
	}
	size := walls.High.Sub(walls.Low)
	r.columns, r.rows = int(size.X/bucketSide)+1, int(size.Y/bucketSide)+1
	r.buckets = make([][]Box, r.columns*r.rows)
	for _, b := range obstacles {
		left, bottom := r.bucket(b.Low)
		right, top := r.bucket(b.High)
		for row := bottom; row <= top; row++ {
			for column := left; column <= right; column++ {
				r.buckets[row*r.columns+column] = append(r.buckets[row*r.columns+column], b)
			}
		}
	}
	return r
}

// Walls returns the rectangle that holds the room.
func (r *Room) Walls() Box { return r.walls }

// bucket returns the square that holds p, or the nearest one.
func (r *Room) bucket(p Vec) (column, row int) {
	p = p.Sub(r.walls.Low).Scale(1 / bucketSide)
	return int(min(max(p.X, 0), float64(r.columns-1))), int(min(max(p.Y, 0), float64(r.rows-1)))
}

// Clearance is the distance from p to the nearest wall or obstacle: 0 or less if p is not in free space.
func (r *Room) Clearance(p Vec) float64 {
	distance, _ := r.Nearest(p, math.Inf(1))
	return distance
}

// Nearest returns the clearance at p, or reach if that is less, and the point that gives it.
func (r *Room) Nearest(p Vec, reach float64) (distance float64, nearest Vec) {
	distance, nearest = reach, p
	for _, wall := range [...]struct {
		distance float64
		at       Vec
	}{
		{p.X - r.walls.Low.X, Vec{r.walls.Low.X, p.Y}}, {r.walls.High.X - p.X, Vec{r.walls.High.X, p.Y}},
		{p.Y - r.walls.Low.Y, Vec{p.X, r.walls.Low.Y}}, {r.walls.High.Y - p.Y, Vec{p.X, r.walls.High.Y}},
	} {
		if wall.distance < distance {
			distance, nearest = wall.distance, wall.at
		}
	}
	if r.buckets == nil || !(distance > 0) {
		return distance, nearest
	}
	column, row := r.bucket(p)
	for ring := 0; float64(ring-1)*bucketSide < distance; ring++ {
		for y := max(row-ring, 0); y <= min(row+ring, r.rows-1); y++ {
			stride := 2 * ring
			if y == row-ring || y == row+ring {
				stride = 1
			}
			for x := column - ring; x <= column+ring; x += stride {
				if x < 0 || x >= r.columns {
					continue
				}
				for _, b := range r.buckets[y*r.columns+x] {
					q := b.nearestTo(p)
					if away := p.Sub(q); away.Dot(away) < distance*distance {
						distance, nearest = away.Len(), q
					}
				}
			}
		}
	}
	return distance, nearest
}

// Clear reports whether all of s is in free space, and at least the given distance from every wall and obstacle.
func (r *Room) Clear(s Segment, distance float64) bool {
	distance = max(distance-Rounding, Rounding)
	low := Vec{min(s.From.X, s.To.X) - distance, min(s.From.Y, s.To.Y) - distance}
	high := Vec{max(s.From.X, s.To.X) + distance, max(s.From.Y, s.To.Y) + distance}
	if !(low.X >= r.walls.Low.X && low.Y >= r.walls.Low.Y && high.X <= r.walls.High.X && high.Y <= r.walls.High.Y) {
		return false
	}
	if r.buckets == nil {
		return true
	}
	left, bottom := r.bucket(low)
	right, top := r.bucket(high)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			for _, b := range r.buckets[row*r.columns+column] {
				if b.Low.X < high.X && b.High.X > low.X && b.Low.Y < high.Y && b.High.Y > low.Y && b.dist(s) < distance {
					return false
				}
			}
		}
	}
	return true
}

// Fits reports whether p is at least the given distance from every wall and obstacle.
func (r *Room) Fits(p Vec, distance float64) bool { return r.Clear(Segment{p, p}, distance) }

// crossing returns how far along a line it enters and leaves b; it misses if enter > leave.
func (b Box) crossing(from, direction Vec) (enter, leave float64) {
	enter, leave = math.Inf(-1), math.Inf(1)
	for _, axis := range [...][3]float64{
		{b.Low.X - from.X, b.High.X - from.X, direction.X}, {b.Low.Y - from.Y, b.High.Y - from.Y, direction.Y},
	} {
		rate := math.Copysign(max(math.Abs(axis[2]), Rounding), axis[2])
		enter, leave = max(enter, min(axis[0]/rate, axis[1]/rate)), min(leave, max(axis[0]/rate, axis[1]/rate))
	}
	return enter, leave
}

func (b Box) nearestTo(p Vec) Vec {
	if p.X < b.Low.X {
		p.X = b.Low.X
	} else if p.X > b.High.X {
		p.X = b.High.X
	}
	if p.Y < b.Low.Y {
		p.Y = b.Low.Y
	} else if p.Y > b.High.Y {
		p.Y = b.High.Y
	}
	return p
}

func (b Box) dist(s Segment) float64 {
	if enter, leave := b.crossing(s.From, s.To.Sub(s.From)); max(enter, 0) <= min(leave, 1) {
		return 0
	}
	least := min(b.nearestTo(s.From).Dist(s.From), b.nearestTo(s.To).Dist(s.To))
	for _, corner := range [...]Vec{b.Low, {b.High.X, b.Low.Y}, b.High, {b.Low.X, b.High.Y}} {
		least = min(least, s.DistTo(corner))
	}
	return least
}
