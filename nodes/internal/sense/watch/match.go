package watch

import (
	"math"

	"quarry/internal/geometry"
	"quarry/nodes/internal/locate"
)

// A fit is the change of a laser's pose that lays its scan on the map, and what doubt is left.
type fit struct {
	shift geometry.Vec
	turn  float64
	doubt symmetric // the square of the bound on the error of x, y and the heading

	scatter         float64 // the root mean square of the distances from the walls, of the echoes that are on them
	onWall, inWalls int     // how many of the echoes are on a wall, and deep in one
	echoes          int
}

// A matcher lays echoes on the walls by Gauss and Newton's method, with the localiser's pose as a prior.
type matcher struct {
	walls  *field
	origin geometry.Vec
	echoes []geometry.Vec // from the origin
	bound  locate.Error
}

const (
	onWallWithin = 0.08 // metres
	fewestOnWall = 12   // fewer could all be somebody's legs
)

// match returns the best fit. Where too few echoes meet a wall, that is the localiser's pose, with the localiser's doubt.
func (m *matcher) match() fit {
	const good, stride = 0.85, 0.06
	best := m.descend(0)
	// A pose that is late, or caught in a jump, may be turned by more than one descent mends.
	for _, turn := range [...]float64{stride, -stride, 2 * stride, -2 * stride} {
		if best.inWalls == 0 && float64(best.onWall) >= good*float64(best.echoes) {
			break
		}
		other := m.descend(turn)
		if other.onWall > best.onWall+best.onWall/10 {
			best = other
		}
	}
	if best.onWall < fewestOnWall || length(best.shift) > 2*m.bound.Metres+0.2 {
		best.shift, best.turn, best.doubt = geometry.Vec{}, 0, m.prior(1).inverse()
	}
	return best
}

// prior is what the localiser knows, as the inverse of a squared bound.
func (m *matcher) prior(weight float64) symmetric {
	position := weight / (m.bound.Metres * m.bound.Metres)
	return symmetric{xx: position, yy: position, tt: weight / (m.bound.Radians * m.bound.Radians)}
}

func (m *matcher) descend(turn float64) fit {
	const (
		mostSteps, settled = 12, 0.002
		widestGate         = 0.4
		leastEchoError     = 0.04 // the bound on one echo's error. Echoes err together, so it is several times their scatter
	)
	f, gate := fit{turn: turn, echoes: len(m.echoes)}, widestGate
	var known symmetric
	for range mostSteps {
		var pull [3]float64
		known, pull = m.linearise(&f, gate)
		prior := m.prior(leastEchoError * leastEchoError / 4)
		pull = [3]float64{pull[0] + prior.xx*f.shift.X, pull[1] + prior.yy*f.shift.Y, pull[2] + prior.tt*f.turn}
		step := known.plus(prior, 1).inverse().times(pull)
		f.shift, f.turn = f.shift.Sub(geometry.Vec{X: step[0], Y: step[1]}), f.turn-step[2]
		moved := math.Abs(step[0]) + math.Abs(step[1]) + 3*math.Abs(step[2])
		if gate == onWallWithin && moved < settled {
			break
		}
		gate = max(min(gate*0.7, 4*moved), onWallWithin)
	}
	echoError := max(leastEchoError, 4*f.scatter)
	f.doubt = m.prior(1).plus(known, 1/(echoError*echoError)).inverse()
	return f
}

// linearise sums the normal equations, with Tukey's weights: an echo that is farther from a wall than the gate has none.
func (m *matcher) linearise(f *fit, gate float64) (known symmetric, pull [3]float64) {
	const deep = -0.15
	sin, cos := math.Sincos(f.turn)
	origin, squares := m.origin.Add(f.shift), 0.0
	f.onWall, f.inWalls = 0, 0
	for _, e := range m.echoes {
		arm := geometry.Vec{X: cos*e.X - sin*e.Y, Y: sin*e.X + cos*e.Y}
		distance, normal := m.walls.at(origin.Add(arm))
		switch {
		case math.Abs(distance) < onWallWithin:
			f.onWall, squares = f.onWall+1, squares+distance*distance
		case distance < deep:
			f.inWalls++
		}
		weight := 1 - distance*distance/(gate*gate)
		if weight <= 0 || normal.Dot(arm) >= 0 { // a laser cannot meet a wall's far face
			continue
		}
		weight *= weight
		x, y, t := normal.X, normal.Y, arm.Cross(normal)
		known = known.plus(symmetric{x * x, x * y, x * t, y * y, y * t, t * t}, weight)
		pull[0], pull[1], pull[2] = pull[0]+weight*distance*x, pull[1]+weight*distance*y, pull[2]+weight*distance*t
	}
	f.scatter = math.Sqrt(squares / float64(max(f.onWall, 1)))
	return known, pull
}

// lost reports whether the scan cannot be of this place. Furniture makes echoes fall short of the walls, but never beyond.
func (f *fit) lost() bool {
	return f.inWalls >= fewestOnWall && 4*f.inWalls > f.echoes && 3*f.onWall < 2*f.echoes
}

// A symmetric matrix is over x, y and the turn.
type symmetric struct{ xx, xy, xt, yy, yt, tt float64 }

func (a symmetric) plus(b symmetric, k float64) symmetric {
	return symmetric{a.xx + k*b.xx, a.xy + k*b.xy, a.xt + k*b.xt, a.yy + k*b.yy, a.yt + k*b.yt, a.tt + k*b.tt}
}

func (a symmetric) times(v [3]float64) [3]float64 {
	return [3]float64{a.xx*v[0] + a.xy*v[1] + a.xt*v[2], a.xy*v[0] + a.yy*v[1] + a.yt*v[2], a.xt*v[0] + a.yt*v[1] + a.tt*v[2]}
}

func (a symmetric) inverse() symmetric {
	adjugate := symmetric{
		a.yy*a.tt - a.yt*a.yt, a.xt*a.yt - a.xy*a.tt, a.xy*a.yt - a.xt*a.yy,
		a.xx*a.tt - a.xt*a.xt, a.xy*a.xt - a.xx*a.yt, a.xx*a.yy - a.xy*a.xy,
	}
	return symmetric{}.plus(adjugate, 1/(a.xx*adjugate.xx+a.xy*adjugate.xy+a.xt*adjugate.xt))
}
