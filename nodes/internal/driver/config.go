package driver

import (
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// Config describes one robot and its limits.
type Config struct {
	Robot     int
	Control   uint8 // as in DriverStatus
	Holonomic bool
	Leader    string // the node that gives the orders

	Frame     geometry.Pose  // of the poses' frame, in the arena's
	StartPose bool           // Frame was given as where odometry reads zero
	PlacedAt  *geometry.Pose // where the robot stands at first; it replaces Frame
	Doubt     string         // what looks wrong with these

	Placement    locate.Error // of a robot that is put on its mark
	Drift        locate.Error // of odometry, for each metre
	PoseError    float64      // m, the least that a localiser is taken to be wrong by
	MaxPoseError float64      // m

	MaxSpeed     float64 // m/s
	MaxTurnRate  float64 // rad/s
	MinSpeed     float64 // the motors may ignore less than these two
	MinTurnRate  float64
	Acceleration float64 // m/s²
	TurnAccel    float64 // rad/s²

	PoseTimeout  time.Duration
	LinkTimeout  time.Duration
	StuckTimeout time.Duration // on the robot's clock
	MaxJump      float64       // m
	Handover     float64       // m before a goal, where the driver takes over from Nav2

	ScanDistance float64       // m of free floor needed ahead; 0 reads no scan
	ScanMount    geometry.Pose // of the scanner, in the robot's frame
	ScanBlind    float64       // rad: the widest run of beams ahead that may measure nothing
	ScanTimeout  time.Duration
}

// Defaults suits a small differential-drive robot.
func Defaults() Config {
	return Config{
		Placement: locate.Error{Metres: 0.02, Radians: 0.035}, Drift: locate.Error{Metres: 0.02, Radians: 0.0088}, MaxPoseError: 0.38,
		MaxSpeed: 0.22, MaxTurnRate: 1.5, MinSpeed: 0.05, MinTurnRate: 0.3, Acceleration: 0.5, TurnAccel: 3,
		PoseTimeout: 300 * time.Millisecond, LinkTimeout: 400 * time.Millisecond, StuckTimeout: 20 * time.Second,
		Leader: wire.Referee, MaxJump: 0.2, Handover: 0.35, ScanBlind: 0.26, ScanTimeout: 450 * time.Millisecond,
	}
}

// slowest returns the least speed and rate of turn that the driver holds: a little more than the motors may ignore.
func (c *Config) slowest() (speed, turn float64) {
	const margin, crawl, creep = 1.1, 0.015, 0.03 // or the last centimetre would take for ever
	return min(max(margin*c.MinSpeed, crawl), c.MaxSpeed), min(max(margin*c.MinTurnRate, creep), c.MaxTurnRate)
}

// firm returns the part of a command that the motors must obey.
func (c *Config) firm(v geometry.Velocity) geometry.Velocity {
	if v.Linear.Len() < min(c.MinSpeed, c.MaxSpeed-geometry.Rounding) {
		v.Linear = geometry.Vec{}
	}
	if math.Abs(v.Turn) < min(c.MinTurnRate, c.MaxTurnRate-geometry.Rounding) {
		v.Turn = 0
	}
	return v
}
