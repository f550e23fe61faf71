// Package world is the built-in simulator: bases that obey commands, their odometry, localisers and lasers,
// and the walkers and furniture that those meet.
package world

import (
	"math"
	"math/rand/v2"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/nodes/internal/locate"
)

// Config describes the simulated robots.
type Config struct {
	Holonomic    bool
	Acceleration float64 // m/s²
	TurnAccel    float64 // rad/s²
	PoseNoise    float64 // standard deviation of each reading, in metres and in radians
	WheelError   float64 // the greatest share by which a wheel's speed is off
	Latency      float64 // seconds from a command's arrival to its effect
	Seed         uint64

	MinSpeed, MinTurnRate float64        // the motors ignore less
	Drift                 locate.Error   // the most that odometry errs by, for each metre
	Placement             locate.Error   // the most that a robot is put down off its mark
	OdometryZero          *geometry.Pose // what odometry reads at first, if not the mark
	LocaliserError        float64        // m
	LocaliserTurn         float64        // rad; at 0, the heading is off by up to half of LocaliserError
	ScanDropout           float64        // the share of beams that fail
	ScanFailure           float32        // what those read: 0 on an LDS, +Inf on an RPLIDAR
	ScanNoise             float64        // standard deviation of a range, in metres
}

// Defaults describes a good small robot.
func Defaults() Config {
	return Config{Acceleration: 1, TurnAccel: 6, PoseNoise: 0.001, WheelError: 0.01}
}

// A Base is one robot. Like many real ones, it obeys its last command for ever.
type Base struct {
	Pose     geometry.Pose // the true one
	Velocity geometry.Velocity
	Jammed   bool // its wheels turn it and move it no more
	Laser    Laser

	radius      float64
	left, right float64 // true over intended speed, for each wheel
	command     geometry.Velocity
	underWay    []delayed
	senses
}

type delayed struct {
	due     float64
	command geometry.Velocity
}

// A World is some bases on a floor. They pass through everything, and it records how close they came.
type World struct {
	Bases         []*Base
	Walkers       []*Walker
	Bodies        []geometry.Disc // round things that are not on the map, such as a chair's legs
	Boxes         []geometry.Rect // and square ones, such as crates and shut doors
	Seconds       float64
	MinSeparation float64 // between two centres
	MinClearance  float64 // from a rim to a wall or obstacle
	MinGap        float64 // from a rim to a walker, a body or a box

	cfg    Config
	site   *layout.Layout
	random *rand.Rand
}

// New puts each of a site's robots on its mark.
func New(site *layout.Layout, marks []geometry.Vec, cfg Config) *World {
	w := &World{
		cfg: cfg, site: site, random: rand.New(rand.NewPCG(cfg.Seed, 0)),
		MinSeparation: math.Inf(1), MinClearance: math.Inf(1), MinGap: math.Inf(1),
	}
	for i, mark := range marks {
		b := &Base{Pose: geometry.Pose{At: mark}, radius: site.Robots[i].Radius, left: 1 + w.upTo(cfg.WheelError), right: 1 + w.upTo(cfg.WheelError)}
		w.fitSensors(b)
		w.Bases = append(w.Bases, b)
	}
	w.PutBack()
	w.record()
	return w
}

// Positions returns where the robots truly are.
func (w *World) Positions() (positions []geometry.Vec) {
	for _, b := range w.Bases {
		positions = append(positions, b.Pose.At)
	}
	return positions
}

// Command sends a robot a velocity. It ignores one that is not finite.
func (w *World) Command(robot int, v geometry.Velocity) {
	if !geometry.Finite(v.Linear.X, v.Linear.Y, v.Turn) {
		return
	}
	if !w.cfg.Holonomic {
		v.Linear.Y = 0
	}
	if v.Linear.Len() < w.cfg.MinSpeed {
		v.Linear = geometry.Vec{}
	}
	if math.Abs(v.Turn) < w.cfg.MinTurnRate {
		v.Turn = 0
	}
	b, due := w.Bases[robot], w.Seconds+w.cfg.Latency
	if last := len(b.underWay) - 1; last >= 0 && b.underWay[last].due == due {
		b.underWay = b.underWay[:last]
	}
	b.underWay = append(b.underWay, delayed{due, v})
}

// Advance lets some seconds pass.
func (w *World) Advance(seconds float64) {
	const finest = 0.01
	steps := math.Ceil(seconds / finest)
	for range int(steps) {
		dt := seconds / steps
		for _, b := range w.Bases {
			for len(b.underWay) > 0 && b.underWay[0].due <= w.Seconds+dt/2 {
				b.command, b.underWay = b.underWay[0].command, b.underWay[1:]
			}
			b.Velocity = b.Velocity.Towards(b.command, w.cfg.Acceleration*dt, w.cfg.TurnAccel*dt)
			if b.Jammed {
				b.Velocity = geometry.Velocity{}
			}
			if b.Velocity != (geometry.Velocity{}) {
				v := b.withWheelError()
				b.Pose = b.Pose.After(v, dt)
				b.roll(v, dt)
			}
		}
		w.Seconds += dt
	}
	w.record()
}

func (b *Base) withWheelError() geometry.Velocity {
	halfTrack := 0.75 * b.radius
	v := b.Velocity
	left, right := b.left*(v.Linear.X-v.Turn*halfTrack), b.right*(v.Linear.X+v.Turn*halfTrack)
	return geometry.Velocity{
		Linear: geometry.Vec{X: (left + right) / 2, Y: v.Linear.Y * b.left},
		Turn:   (right - left) / (2 * halfTrack),
	}
}

func (w *World) record() {
	for i, b := range w.Bases {
		clearance, _ := w.site.Floor.Nearest(b.Pose.At, w.MinClearance+2*b.radius)
		w.MinClearance = min(w.MinClearance, clearance-b.radius)
		w.MinGap = min(w.MinGap, w.distanceToThings(b.Pose.At)-b.radius)
		for _, other := range w.Bases[:i] {
			w.MinSeparation = min(w.MinSeparation, b.Pose.At.Distance(other.Pose.At))
		}
	}
}
