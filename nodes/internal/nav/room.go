package nav

import "math"

// A Room is a walled rectangle with obstacles in it. It is not safe for use by several goroutines.
type Room struct {
	walls     Box
	cell      float64
	obstacles []Box
	roadmaps  map[float64]*roadmap // by the distance kept from the walls
}

// A Box is a rectangle with sides along the axes.
type Box struct{ Low, High Vec }

// NewRoom returns a room divided into square cells of the given side.
func NewRoom(walls Box, cell float64, obstacles []Box) *Room {
	return &Room{walls: walls, cell: cell, obstacles: obstacles, roadmaps: map[float64]*roadmap{}}
}

// middles lists the middle of every cell.
func (r *Room) middles() []Vec {
	var middles []Vec
	for y := r.walls.Low.Y + r.cell/2; y < r.walls.High.Y; y += r.cell {
		for x := r.walls.Low.X + r.cell/2; x < r.walls.High.X; x += r.cell {
			middles = append(middles, Vec{x, y})
		}
	}
	return middles
}

// Clearance is the distance from p to the nearest wall or obstacle: 0 or less if p is not in free space.
func (r *Room) Clearance(p Vec) float64 {
	least := r.toWall(p)
	for _, b := range r.obstacles {
		least = min(least, b.distTo(p))
	}
	return least
}

// Clear reports whether all of s is in free space, and at least the given distance from every wall and obstacle.
func (r *Room) Clear(s Segment, distance float64) bool {
	distance = max(distance-slack, slack)
	if min(r.toWall(s.From), r.toWall(s.To)) < distance {
		return false
	}
	low := Vec{min(s.From.X, s.To.X) - distance, min(s.From.Y, s.To.Y) - distance}
	high := Vec{max(s.From.X, s.To.X) + distance, max(s.From.Y, s.To.Y) + distance}
	for _, b := range r.obstacles {
		if b.Low.X < high.X && b.High.X > low.X && b.Low.Y < high.Y && b.High.Y > low.Y && b.dist(s) < distance {
			return false
		}
	}
	return true
}

func (r *Room) fits(p Vec, distance float64) bool { return r.Clear(Segment{p, p}, distance) }

func (r *Room) toWall(p Vec) float64 {
	return min(p.X-r.walls.Low.X, p.Y-r.walls.Low.Y, r.walls.High.X-p.X, r.walls.High.Y-p.Y)
}

// crossing returns how far along a line it enters and leaves b; it misses if enter > leave.
func (b Box) crossing(from, direction Vec) (enter, leave float64) {
	enter, leave = math.Inf(-1), math.Inf(1)
	for _, axis := range [...][3]float64{
		{b.Low.X - from.X, b.High.X - from.X, direction.X}, {b.Low.Y - from.Y, b.High.Y - from.Y, direction.Y},
	} {
		rate := math.Copysign(max(math.Abs(axis[2]), slack), axis[2])
		enter, leave = max(enter, min(axis[0]/rate, axis[1]/rate)), min(leave, max(axis[0]/rate, axis[1]/rate))
	}
	return enter, leave
}

func (b Box) corners() [4]Vec {
	return [...]Vec{b.Low, {b.High.X, b.Low.Y}, b.High, {b.Low.X, b.High.Y}}
}

func (b Box) distTo(p Vec) float64 {
	return Vec{max(b.Low.X-p.X, 0, p.X-b.High.X), max(b.Low.Y-p.Y, 0, p.Y-b.High.Y)}.Len()
}

func (b Box) dist(s Segment) float64 {
	if enter, leave := b.crossing(s.From, s.To.Sub(s.From)); max(enter, 0) <= min(leave, 1) {
		return 0
	}
	least := min(b.distTo(s.From), b.distTo(s.To))
	for _, corner := range b.corners() {
		least = min(least, s.DistTo(corner))
	}
	return least
}
