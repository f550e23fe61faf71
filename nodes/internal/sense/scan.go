// Package sense reads a robot's laser: which scan still counts, and what it shows to be in the way.
package sense

import (
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
)

// A Scan is one sweep of a laser, in the frame of the robot's poses.
type Scan struct {
	Stamp   time.Duration // of its last beam, on the robot's clock; 0 if it has none
	Robot   geometry.Pose // at that time
	Beams   []Beam        // their headings allow for the robot's turning during the sweep
	Spacing float64       // radians between two beams
	Echoes  []geometry.Vec

	Scanner  geometry.Vec // where the beams began, half way through the sweep
	Smear    float64      // how far from there the first and the last began
	RangeMax float64
}

// A Beam that has not measured says nothing of the floor.
type Beam struct {
	Heading  float64
	Measured bool
	Range    float64 // +Inf if it met nothing; as it was read, if it has not measured
}

// sweepOf returns how long a sweep took.
func sweepOf(m *msgs.LaserScan) time.Duration {
	const longestSweep = 0.25 // seconds
	seconds := float64(m.TimeIncrement) * float64(len(m.Ranges)-1)
	if !(seconds > 0) || locate.Stamp(m.Header.Stamp) == 0 {
		return 0
	}
	return time.Duration(min(seconds, longestSweep) * float64(time.Second))
}

// StampOf returns when a sweep ended. Its header says when it began.
func StampOf(m *msgs.LaserScan) time.Duration { return locate.Stamp(m.Header.Stamp) + sweepOf(m) }

// read lays a message out round the robot. One that makes no sense has no beams.
func (l *Laser) read(m *msgs.LaserScan) Scan {
	const mostAngle = 1000 // radians, beyond which a float32 cannot tell beams apart
	s := Scan{Stamp: StampOf(m), Spacing: math.Abs(float64(m.AngleIncrement)), RangeMax: float64(m.RangeMax)}
	s.Robot = l.poses.At(s.Stamp)
	if !(m.RangeMin < m.RangeMax) || !(math.Abs(float64(m.AngleMin)) < mostAngle) || !geometry.Finite(s.Spacing) {
		return s
	}
	scanner, swept := s.Robot.Compose(l.Mount), l.motion(s.Stamp-sweepOf(m), s.Stamp)
	s.Scanner, s.Smear = scanner.At.Sub(swept.At.Scale(0.5)), swept.At.Len()/2
	first := scanner.Yaw - swept.Yaw + float64(m.AngleMin)
	step := float64(m.AngleIncrement) + swept.Yaw/float64(max(len(m.Ranges)-1, 1))
	s.Beams, s.Echoes = make([]Beam, len(m.Ranges)), make([]geometry.Vec, 0, len(m.Ranges))
	for i, direction := range geometry.Fan(first, step, len(m.Ranges)) {
		b := beamOf(m, m.Ranges[i], first+float64(i)*step)
		s.Beams[i] = b
		echo := scanner.At.Add(direction.Scale(b.Range))
		away := echo.Sub(s.Robot.At)
		if b.Measured && b.Range <= s.RangeMax && away.Dot(away) > l.Rim*l.Rim {
			s.Echoes = append(s.Echoes, echo)
		}
	}
	return s
}

// beamOf reads a range by REP 117: -Inf is too close to measure, and +Inf is free as far as the laser reaches.
// NaN, 0 and whatever else is under the least range say only that the beam failed.
func beamOf(m *msgs.LaserScan, reading float32, heading float64) Beam {
	switch {
	case math.IsInf(float64(reading), -1):
		reading = max(m.RangeMin, math.SmallestNonzeroFloat32)
	case reading > m.RangeMax:
		reading = float32(math.Inf(1))
	}
	return Beam{heading, reading > 0 && reading >= m.RangeMin, float64(reading)}
}

// motion returns how far the robot went and turned between two stamps.
// It takes the median of the rates between its poses, since a localiser's jump is no motion.
func (l *Laser) motion(from, to time.Duration) geometry.Pose {
	var x, y, yaw []float64
	for i := len(l.poses) - 1; from < to && i > 0 && l.poses[i].Stamp > from; i-- {
		a, b := l.poses[i-1], l.poses[i]
		if a.Stamp < to && a.Stamp < b.Stamp {
			times := float64(to-from) / float64(b.Stamp-a.Stamp)
			shift := b.Pose.At.Sub(a.Pose.At).Scale(times)
			x, y, yaw = append(x, shift.X), append(y, shift.Y), append(yaw, geometry.Wrap(b.Pose.Yaw-a.Pose.Yaw)*times)
		}
	}
	return geometry.Pose{At: geometry.Vec{X: median(x), Y: median(y)}, Yaw: median(yaw)}
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// Obstacle reports whether a disc would meet an echo along a way.
func (s *Scan) Obstacle(way geometry.Path, radius float64) bool {
	ahead := way[len(way)-1].Sub(way[0])
	return slices.ContainsFunc(s.Echoes, func(p geometry.Vec) bool { return p.Sub(way[0]).Dot(ahead) > 0 && way.DistanceTo(p) < radius })
}

// Blind reports whether, of the beams round a heading, a run that is wide enough to hide something has failed.
func (s *Scan) Blind(heading, widest float64) bool {
	const sector = math.Pi / 6 // to each side
	run, measured, failed := 0.0, false, false
	laps := 1
	if float64(len(s.Beams)+1)*s.Spacing >= 2*math.Pi { // the first beam follows the last
		laps = 2
	}
	for i := range laps * len(s.Beams) {
		b := s.Beams[i%len(s.Beams)]
		within := math.Abs(geometry.Wrap(b.Heading-heading)) <= sector
		measured, failed = measured || within && b.Measured, failed || within && !b.Measured
		if run += s.Spacing; b.Measured || !within {
			run = 0
		} else if run > widest {
			return true
		}
	}
	return failed && !measured && widest < 2*sector
}
