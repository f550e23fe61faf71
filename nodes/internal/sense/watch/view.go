package watch

import (
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/sense"
)

// A view is a scan that has been laid on the map. Its beams go anticlockwise, and at most once round.
type view struct {
	fit
	robot int
	time  time.Duration
	body  geometry.Disc // the robot's

	mostDoubt, mostTurn float64 // bounds on the error of the origin, and of the heading

	origin      geometry.Vec
	smear       float64
	first, step float64      // the first beam's heading, and the angle to each next one
	heading     geometry.Vec // of the first
	beams       []beam

	sample []geometry.Vec // the matcher's echoes
}

type beam struct {
	kind   kind
	free   float64 // how far it is known to have passed
	length float64 // to its echo
	echo   geometry.Vec
}

// A kind is what became of a beam.
type kind uint8

const (
	failed kind = iota
	zero        // it read 0, as an LDS's does both when it fails and when it meets nothing
	silent      // it read +Inf
	mapped      // from here on it has an echo: of a wall or a shut door, or from beyond the horizon
	teammate
	learnt
	foreign
)

func (b *beam) echoed() bool { return b.kind >= mapped }

// lay matches a scan to the map, and takes its beams from the pose that fits.
func (v *view) lay(scan *sense.Scan, radius float64, bound locate.Error, walls *field) {
	const leastMetres, leastRadians, enough = 0.02, 0.01, 150
	beams := scan.Beams
	if len(beams) > 1 && beams[1].Heading < beams[0].Heading {
		beams = slices.Clone(beams)
		slices.Reverse(beams)
	}
	v.first, v.step = beams[0].Heading, (beams[len(beams)-1].Heading-beams[0].Heading)/float64(len(beams)-1)
	beams = beams[:min(len(beams), int(2*math.Pi/v.step+0.5))]

	v.sample = v.sample[:0]
	skip := max(len(scan.Echoes)/enough, 1)
	for i, direction := range geometry.Fan(v.first, v.step*float64(skip), (len(beams)+skip-1)/skip) {
		b := beams[i*skip]
		if b.Measured && b.Range <= scan.RangeMax && b.Range > 2*radius {
			v.sample = append(v.sample, direction.Scale(b.Range))
		}
	}
	m := matcher{walls, scan.Scanner, v.sample, locate.Error{Metres: max(bound.Metres, leastMetres), Radians: max(bound.Radians, leastRadians)}}
	v.fit = m.match()
	v.origin, v.first, v.smear = scan.Scanner.Add(v.shift), v.first+v.turn, scan.Smear
	v.heading = geometry.Polar(1, v.first)
	v.mostDoubt, v.mostTurn = math.Sqrt(v.doubt.xx+v.doubt.yy)+v.smear, math.Sqrt(v.doubt.tt)
	v.body = geometry.Disc{At: scan.Robot.At.Add(v.shift), Radius: radius}

	v.beams = v.beams[:0]
	for i, direction := range geometry.Fan(v.first, v.step, len(beams)) {
		v.beams = append(v.beams, v.beamOf(beams[i], direction))
	}
}

func (v *view) beamOf(b sense.Beam, direction geometry.Vec) beam {
	switch {
	case b.Range == 0:
		return beam{kind: zero}
	case !b.Measured:
		return beam{kind: failed}
	case math.IsInf(b.Range, 1):
		return beam{kind: silent}
	}
	return beam{mapped, b.Range, b.Range, v.origin.Add(direction.Scale(b.Range))}
}

// doubtAt bounds the error, in one direction, of a point that is given from the origin.
func (v *view) doubtAt(arm, direction geometry.Vec) float64 {
	x, y, t, d := direction.X, direction.Y, arm.Cross(direction), &v.doubt
	return math.Sqrt(math.Abs(d.xx*x*x+d.yy*y*y+d.tt*t*t+2*(d.xy*x*y+d.xt*x*t+d.yt*y*t))) + v.smear
}

// doubtOf bounds the error of a point in any direction.
func (v *view) doubtOf(p geometry.Vec) float64 {
	arm := p.Sub(v.origin)
	return length(geometry.Vec{X: v.doubtAt(arm, geometry.Vec{X: 1}), Y: v.doubtAt(arm, geometry.Vec{Y: 1})})
}

// noise is how far an echo may lie from the surface that gave it.
func (v *view) noise() float64 { return max(0.06, 3.5*v.scatter) }

// bearing returns the angle from the first beam to a direction, from 0 to 2π.
func (v *view) bearing(arm geometry.Vec) float64 {
	along, aside := v.heading.Dot(arm), v.heading.Cross(arm)
	x, y := math.Abs(along), math.Abs(aside)
	angle := math.Pi/4 + arctangent((y-x)/(y+x+geometry.Rounding))
	if along < 0 {
		angle = math.Pi - angle
	}
	if aside < 0 {
		angle = 2*math.Pi - angle
	}
	return angle
}

// arctangent is Hastings's polynomial, which is good to 0.00001 between −1 and 1.
func arctangent(x float64) float64 {
	s := x * x
	return x * (0.9998660 + s*(-0.3302995+s*(0.1801410+s*(-0.0851330+s*0.0208351))))
}

// around yields the beams within an angle of a bearing, anticlockwise, and the angle from the bearing to each.
func (v *view) around(bearing, within float64, yield func(offset float64, b *beam) bool) {
	for lap := -1.0; lap <= 1; lap++ {
		middle := bearing - 2*math.Pi*lap
		if middle+within < 0 || middle-within > 2*math.Pi {
			continue
		}
		last := min(int((middle+within)/v.step), len(v.beams)-1)
		for i := max(int(math.Ceil((middle-within)/v.step)), 0); i <= last; i++ {
			if !yield(float64(i)*v.step-middle, &v.beams[i]) {
				return
			}
		}
	}
}

// beam returns one by a number that may have gone round. Outside the field of view, it is one that failed.
func (v *view) beam(i int) *beam {
	n := len(v.beams)
	switch {
	case i >= 0 && i < n:
		return &v.beams[i]
	case float64(n+2)*v.step < 2*math.Pi:
		return &beam{}
	}
	return &v.beams[(i%n+n)%n]
}

// seesThrough reports whether every beam that went by a point passed well beyond it.
func (v *view) seesThrough(p geometry.Vec) bool {
	const beyond = 0.15
	arm := p.Sub(v.origin)
	distance, passed := length(arm), 0
	within := min((v.noise()+v.doubtOf(p))/distance+v.step, math.Pi/2)
	v.around(v.bearing(arm), within, func(_ float64, b *beam) bool {
		passed++
		if b.free < distance+beyond {
			passed = 0
		}
		return passed > 0
	})
	return passed > 0 && float64(passed+1)*v.step >= 2*within
}
