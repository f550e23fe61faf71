package traffic

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// straighten replaces a chain of lattice points by a few legs, as Douglas and Peucker
// do. A leg may come hardly nearer to a wall than the points that it stands for.
func (p *Planner) straighten(m *limits, chain geometry.Path) geometry.Path {
	const offEdge, loss = 0.1, 0.012
	leg := geometry.Segment{From: chain[0], To: chain[len(chain)-1]}
	if len(chain) <= 2 {
		return chain
	}
	farthest, off := len(chain)/2, 0.0
	for i, point := range chain {
		if d := leg.DistanceTo(point); d > off+geometry.Rounding {
			farthest, off = i, d
		}
	}
	asGood := func() bool {
		line, least := geometry.Path{leg.From, leg.To}, m.wall
		for _, point := range chain {
			clearance, _ := p.room.Nearest(point, m.easy)
			along, _ := line.Project(point, 0, math.Inf(1))
			if least = min(least, clearance); !p.room.Fits(line.At(along), clearance-loss) {
				return false
			}
		}
		return p.room.Keeps(leg, least)
	}
	if (!m.faithful || off <= offEdge) && m.avoids(leg) && (p.room.Keeps(leg, m.easy) || asGood()) {
		return geometry.Path{leg.From, leg.To}
	}
	first := p.straighten(m, chain[:farthest+1])
	return slices.Concat(first[:len(first)-1], p.straighten(m, chain[farthest:]))
}

// round replaces each corner by the widest arc that there is room for, so that the robot need not stop there.
func (p *Planner) round(m *limits, path geometry.Path) geometry.Path {
	const slight, reversal, loss = 0.1, 2.6, 0.02
	rounded := geometry.Path{path[0]}
	for i := 1; i < len(path)-1; i++ {
		bend, angle := geometry.Path{path[i]}, math.Abs(path.Corner(i))
		share := func(leg int) float64 { // an arc at the leg's other end needs its half
			if leg == 1 || leg == len(path)-1 {
				return 0.9 * path.Leg(leg).Length()
			}
			return 0.49 * path.Leg(leg).Length()
		}
		for radius := 0.48; radius > 0.05 && angle > slight && angle < reversal; radius /= 2 {
			cut := min(radius*math.Tan(angle/2), share(i), share(i+1))
			corner := geometry.Path{path[i].Add(path[i-1].Sub(path[i]).Limit(cut)), path[i], path[i].Add(path[i+1].Sub(path[i]).Limit(cut))}
			wall := m.easy
			for step := range 5 {
				wall, _ = p.room.Nearest(corner.At(cut*float64(step)/2), wall)
			}
			if curve := arc(corner); cut/math.Tan(angle/2) > 0.04 && p.keeps(m, curve, max(wall-loss, m.wall)) {
				bend = curve
				break
			}
		}
		rounded = append(rounded, bend...)
	}
	return append(rounded, path[len(path)-1])
}

// arc returns chords of the circle that touches a corner's two equal legs at their ends.
func arc(corner geometry.Path) geometry.Path {
	const mostPerChord = geometry.SharpCorner / 2
	angle, in := corner.Corner(1), corner[1].Sub(corner[0])
	centre := corner[0].Add(geometry.Vec{X: -in.Y, Y: in.X}.Scale(1 / math.Tan(angle/2)))
	chords := math.Ceil(math.Abs(angle) / mostPerChord)
	curve := geometry.Path{corner[0]}
	for i := 1.0; i < chords; i++ {
		curve = append(curve, centre.Add(corner[0].Sub(centre).Rotate(angle*i/chords)))
	}
	return append(curve, corner[2])
}

// keeps reports whether a path avoids the other robots, and keeps a distance from the walls.
func (p *Planner) keeps(m *limits, path geometry.Path, wall float64) bool {
	for i := 1; i < len(path); i++ {
		if !m.avoids(path.Leg(i)) || !p.room.Keeps(path.Leg(i), wall) {
			return false
		}
	}
	return true
}
