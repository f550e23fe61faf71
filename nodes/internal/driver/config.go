package driver

import (
	"time"

	"quarry/nodes/internal/nav"
)

// Config describes one robot and its limits.
type Config struct {
	Robot     int
	Control   uint8 // as in DriverStatus
	Holonomic bool
	Frame     nav.Pose // of the poses' frame, in the arena's

	MaxSpeed     float64 // m/s
	MaxTurnRate  float64 // rad/s
	Acceleration float64 // m/s²
	TurnAccel    float64 // rad/s²

	PoseTimeout  time.Duration
	LinkTimeout  time.Duration
	StuckTimeout time.Duration // on the robot's clock
	MaxJump      float64       // m
	Handover     float64       // m before a goal, where the driver takes over from Nav2

	ScanDistance float64  // m of free floor needed ahead; 0 reads no scan
	ScanMount    nav.Pose // of the scanner, in the robot's frame
	ScanTimeout  time.Duration
}

// Defaults suits a small differential-drive robot.
func Defaults() Config {
	return Config{
		MaxSpeed: 0.22, MaxTurnRate: 1.5, Acceleration: 0.5, TurnAccel: 3,
		PoseTimeout: 300 * time.Millisecond, LinkTimeout: 400 * time.Millisecond, StuckTimeout: 20 * time.Second,
		MaxJump: 0.2, Handover: 0.35, ScanTimeout: 450 * time.Millisecond,
	}
}
