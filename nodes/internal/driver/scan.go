package driver

import (
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// A scan is what the laser last showed, in the arena's frame.
type scan struct {
	echoes  []geometry.Vec
	beams   []beam
	width   float64 // of one beam
	valid   bool
	arrived time.Duration
}

type beam struct {
	heading  float64
	measured bool
}

// OnScan takes a laser scan. One that measures nothing is no scan.
func (d *Driver) OnScan(now time.Duration, m *msgs.LaserScan) {
	s := &d.scan
	s.echoes, s.beams, s.width, s.arrived = s.echoes[:0], s.beams[:0], math.Abs(float64(m.AngleIncrement)), now
	scanner := d.tracker.pose.Compose(d.cfg.ScanMount)
	for i, reading := range m.Ranges {
		// By REP 117, -Inf is too close to measure, and +Inf is free as far as the laser reaches.
		// NaN, 0 and whatever else is under the least range say only that the beam failed.
		if math.IsInf(float64(reading), -1) {
			reading = max(m.RangeMin, math.SmallestNonzeroFloat32)
		}
		b := beam{scanner.Yaw + float64(m.AngleMin) + float64(i)*float64(m.AngleIncrement), reading > 0 && reading >= m.RangeMin}
		if s.beams = append(s.beams, b); b.measured && reading <= m.RangeMax {
			// Echoes from within the rim are of the robot's own posts.
			if echo := scanner.At.Add(geometry.Polar(float64(reading), b.heading)); echo.Distance(d.tracker.pose.At) > d.radius {
				s.echoes = append(s.echoes, echo)
			}
		}
	}
	s.valid = m.RangeMin < m.RangeMax && geometry.Finite(float64(m.AngleMin), s.width) && slices.ContainsFunc(s.beams, func(b beam) bool { return b.measured })
	if o := d.obstructed; o != nil && s.valid && (d.laserForbids(o) == "" || o.DistanceTo(d.tracker.pose.At) > 2*pushDistance) {
		d.obstructed = nil
	}
	d.Tick(now)
}

func (d *Driver) scanTrouble(now time.Duration) string {
	if d.cfg.ScanDistance > 0 && (!d.scan.valid || now-d.scan.arrived > d.cfg.ScanTimeout) {
		return "the laser scan is stale or empty"
	}
	return ""
}

// wayAhead is the floor that must be free: along the route, or else straight on. A wall just beyond the route's end is no obstacle.
func (d *Driver) wayAhead(braking geometry.Segment) geometry.Path {
	step := braking.To.Sub(braking.From)
	length := max(d.cfg.ScanDistance, step.Len())
	if d.pilot != nil && !d.pilot.byNav2 {
		if ahead := d.pilot.ahead(length - d.predicted.At.Distance(braking.From)); ahead.Length() > 0 {
			return append(geometry.Path{braking.From}, ahead[1:]...)
		}
		length = step.Len()
	}
	return geometry.Path{braking.From, braking.From.Add(geometry.Polar(length, step.Angle()))}
}

// laserForbids says why the scan does not show a way to be free, or nothing.
func (d *Driver) laserForbids(way geometry.Path) string {
	ahead := way[len(way)-1].Sub(way[0])
	if slices.ContainsFunc(d.scan.echoes, func(p geometry.Vec) bool { return p.Sub(way[0]).Dot(ahead) > 0 && way.DistanceTo(p) < d.radius }) {
		return "the laser sees an obstacle in the way"
	}
	if d.scan.blind(ahead.Angle(), d.cfg.ScanBlind) {
		return "the laser measures nothing in the way ahead: if the floor there is free beyond its range, raise scan_blind_angle"
	}
	return ""
}

// blind reports whether, of the beams round a heading, a run that is wide enough to hide something has failed.
func (s *scan) blind(heading, widest float64) bool {
	const sector = math.Pi / 6 // to each side
	run, measured, failed := 0.0, false, false
	laps := 1
	if float64(len(s.beams)+1)*s.width >= 2*math.Pi { // the first beam follows the last
		laps = 2
	}
	for i := range laps * len(s.beams) {
		b := s.beams[i%len(s.beams)]
		within := math.Abs(geometry.Wrap(b.heading-heading)) <= sector
		measured, failed = measured || within && b.measured, failed || within && !b.measured
		if run += s.width; b.measured || !within {
			run = 0
		} else if run > widest {
			return true
		}
	}
	return failed && !measured && widest < 2*sector
}
