package watch_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/sense/watch"
	"quarry/nodes/internal/world"
)

const (
	period  = 200 * time.Millisecond
	lag     = 200 * time.Millisecond
	timeout = time.Second
	epoch   = 1000 * time.Hour // of the robots' clock
)

var (
	rules = watch.Rules{Radius: 0.2, Body: 0.1, Speed: 2, Sight: 5.5}
	bound = locate.Error{Metres: 0.05, Radians: 2 * math.Pi / 180}
	// real lasers have noise, and lose some beams.
	realLasers = world.Config{ScanNoise: 0.01, ScanDropout: 0.02}
	infinity   = float32(math.Inf(1))
)

func at(x, y float64) geometry.Vec { return geometry.Vec{X: x, Y: y} }

func box(left, bottom, right, top float64) geometry.Rect {
	return geometry.Rect{Min: at(left, bottom), Max: at(right, top)}
}

// A site is a floor, and all that can be shared between runs on it.
type site struct {
	layout *layout.Layout
	ground *watch.Ground
}

// newSite walls a rectangle. Its floor is each cell in which the intruder fits somewhere.
func newSite(width, height float64, walls ...geometry.Rect) site {
	const side = 0.1
	floor := geometry.NewFloor(box(0, 0, width, height), walls)
	var cells []geometry.Rect
	for row := range int(height / side) {
		for column := range int(width / side) {
			cell := box(float64(column)*side, float64(row)*side, float64(column+1)*side, float64(row+1)*side)
			for _, corner := range []geometry.Vec{cell.Min, cell.Max, at(cell.Min.X, cell.Max.Y), at(cell.Max.X, cell.Min.Y)} {
				if floor.Fits(corner, rules.Radius+1e-6) {
					cells = append(cells, cell)
					break
				}
			}
		}
	}
	l := &layout.Layout{Floor: floor, Sight: floor}
	for range 12 {
		l.Robots = append(l.Robots, layout.Robot{Radius: 0.11})
	}
	return site{l, watch.NewGround(l, cells, side, rules)}
}

// A rig moves robots by hand, and gives their scans to a watch, late and with a localiser's jumping error.
type rig struct {
	*watch.Watch
	site   site
	world  *world.World
	random *rand.Rand
	time   time.Duration
	beams  int
	errors []geometry.Pose // of each localiser
	tamper func(robot int, m *msgs.LaserScan)
	seen   []watch.Sighting
}

func (s site) rig(cfg world.Config, starts ...geometry.Vec) *rig {
	r := &rig{site: s, world: world.New(s.layout, starts, cfg), random: rand.New(rand.NewPCG(cfg.Seed, 1)), beams: 360}
	robots := make([]watch.Robot, len(starts))
	for i := range robots {
		robots[i].Radius = s.layout.Robots[i].Radius
		r.errors = append(r.errors, r.anyError())
	}
	r.Watch = watch.New(s.ground, robots, timeout)
	return r
}

func (r *rig) anyError() geometry.Pose {
	return geometry.Pose{At: geometry.Polar(bound.Metres, 2*math.Pi*r.random.Float64()), Yaw: math.Copysign(bound.Radians, r.random.NormFloat64())}
}

func stampOf(t time.Duration) msgs.Time {
	return msgs.Time{Sec: int32((epoch + t) / time.Second), Nanosec: uint32((epoch + t) % time.Second)}
}

func (r *rig) locate(robot int) {
	truth, wrong := r.world.Bases[robot].Pose, r.errors[robot]
	pose := geometry.Pose{At: truth.At.Add(wrong.At), Yaw: truth.Yaw + wrong.Yaw}
	r.OnPose(robot, r.time+lag, locate.Reading{Stamp: epoch + r.time, Pose: pose}, bound)
}

func (r *rig) scan(robot int) {
	for i := range r.world.Bases {
		r.locate(i)
	}
	m := r.world.LaserScan(robot, r.beams, stampOf(r.time))
	if r.tamper != nil {
		r.tamper(robot, m)
	}
	r.OnScan(robot, r.time+lag, m)
	r.seen = append(r.seen, r.Sightings()...)
}

// stand lets each robot scan some times, in turn.
func (r *rig) stand(scans int) {
	for range scans {
		for robot := range r.world.Bases {
			r.time += period / time.Duration(len(r.world.Bases))
			r.scan(robot)
		}
	}
}

// drive takes the first robot along straight legs. After each scan it calls a function, if there is one.
func (r *rig) drive(each func(), way ...geometry.Vec) {
	const step = 0.06
	base := r.world.Bases[0]
	for _, to := range way {
		for base.Pose.At.Distance(to) > 1e-6 {
			leg := to.Sub(base.Pose.At)
			base.Pose = geometry.Pose{At: base.Pose.At.Add(leg.Limit(step)), Yaw: leg.Angle()}
			if r.random.IntN(5) == 0 {
				r.errors[0] = r.anyError()
			}
			r.stand(1)
			if each != nil {
				each()
			}
		}
	}
}

func (r *rig) firstLaser() (float64, error) { return r.Laser(0, r.time+lag) }

func (r *rig) wantNoSighting(t *testing.T) {
	t.Helper()
	if len(r.seen) > 0 {
		t.Fatalf("%d sightings, the first at %s after %v", len(r.seen), geometry.Format(r.seen[0].At), r.seen[0].Time)
	}
}

func (r *rig) sighted(where geometry.Vec) bool {
	for _, s := range r.seen {
		if s.At.Distance(where) < 0.3 {
			return true
		}
	}
	return false
}
