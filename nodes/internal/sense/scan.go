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
	Beams   []Beam
	Spacing float64 // radians between two beams
	Echoes  []geometry.Vec
}

// A Beam that has not measured says nothing of the floor.
type Beam struct {
	Heading  float64
	Measured bool
}

// stampOf returns when a sweep ended. Its header says when it began.
func stampOf(m *msgs.LaserScan) time.Duration {
	const longestSweep = 0.25 // seconds
	stamp, sweep := locate.Stamp(m.Header.Stamp), float64(m.TimeIncrement)*float64(len(m.Ranges)-1)
	if stamp != 0 && sweep > 0 {
		stamp += time.Duration(min(sweep, longestSweep) * float64(time.Second))
	}
	return stamp
}

// read lays a message out round the robot. One that makes no sense has no beams.
func (l *Laser) read(m *msgs.LaserScan) Scan {
	s := Scan{Stamp: stampOf(m), Spacing: math.Abs(float64(m.AngleIncrement))}
	s.Robot = l.poses.At(s.Stamp)
	if !(m.RangeMin < m.RangeMax) || !geometry.Finite(float64(m.AngleMin), s.Spacing) {
		return s
	}
	scanner := s.Robot.Compose(l.Mount)
	for i, reading := range m.Ranges {
		// By REP 117, -Inf is too close to measure, and +Inf is free as far as the laser reaches.
		// NaN, 0 and whatever else is under the least range say only that the beam failed.
		if math.IsInf(float64(reading), -1) {
			reading = max(m.RangeMin, math.SmallestNonzeroFloat32)
		}
		b := Beam{scanner.Yaw + float64(m.AngleMin) + float64(i)*float64(m.AngleIncrement), reading > 0 && reading >= m.RangeMin}
		s.Beams = append(s.Beams, b)
		echo := scanner.At.Add(geometry.Polar(float64(reading), b.Heading))
		if b.Measured && reading <= m.RangeMax && echo.Distance(s.Robot.At) > l.Rim {
			s.Echoes = append(s.Echoes, echo)
		}
	}
	return s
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
