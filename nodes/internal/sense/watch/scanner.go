package watch

import (
	"errors"
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/sense"
)

var (
	errNoPose = errors.New("its robot has no pose")
	errFrozen = errors.New("the laser repeats an old scan")
	errLost   = errors.New("its scans do not fit the map: the robot is not where its localiser says")
	errNoFan  = errors.New("its beams do not fan out")
)

// A scanner is what is known of one robot and its laser.
type scanner struct {
	laser sense.Laser
	bound locate.Error
	shift geometry.Vec // from the localiser's position to the one that fitted last
	// lag leads from the robot's stamps to the watch's time. It is the least that a pose has taken, so it has no jitter.
	lag time.Duration

	waiting    *msgs.LaserScan // for a pose that is as late
	arrived    time.Duration
	reach      reach
	pulse      pulse
	fault      error // of the last scan that the laser took
	counted    time.Duration
	carriedOff bool // its laser is lost, and beams pass through its last pose
	detector   detector
}

func (s *scanner) located() bool { return len(s.laser.Poses()) > 0 }

func (s *scanner) onPose(now time.Duration, r locate.Reading, bound locate.Error) {
	const jump = time.Second // of the robot's clock, or else it has drifted so far
	lag := now - r.Stamp
	if !s.located() || lag < s.lag || lag > s.lag+jump {
		s.lag = lag
	}
	s.bound = bound
	s.laser.OnPose(r)
}

// stamped reports whether the robot's poses tell its time.
func (s *scanner) stamped() bool { return s.laser.Poses().Latest().Stamp != 0 }

// ahead reports whether the waiting scan is later than every pose.
func (s *scanner) ahead() bool {
	return s.stamped() && sense.StampOf(s.waiting) > s.laser.Poses().Latest().Stamp
}

// take gives the waiting message to the laser, and returns its scan and time, unless the laser refuses it.
func (s *scanner) take() (scan *sense.Scan, at time.Duration, ok bool) {
	if !s.laser.OnScan(s.arrived, s.waiting) {
		return nil, 0, false
	}
	scan, err := s.laser.Scan(s.arrived)
	if err != nil {
		return nil, 0, false
	}
	s.fault = nil
	if len(scan.Beams) < 2 || !fansOut(scan.Spacing) || !fansOut(math.Abs(scan.Beams[1].Heading-scan.Beams[0].Heading)) {
		s.fault = errNoFan
		return nil, 0, false
	}
	s.reach.claimed, s.reach.spacing = scan.RangeMax, scan.Spacing
	if scan.Stamp == 0 || !s.stamped() {
		return scan, s.arrived, true
	}
	return scan, scan.Stamp + s.lag, true
}

func fansOut(step float64) bool { return step > 1e-6 && step < 1 }

// bodyAt returns where the robot was at one of the watch's times.
func (s *scanner) bodyAt(at time.Duration) geometry.Disc {
	return geometry.Disc{At: s.laser.Poses().At(at - s.lag).At.Add(s.shift), Radius: s.laser.Rim}
}

// err says why the laser's scans do not count, if so. One that does not fit is no fault yet.
func (s *scanner) err(now time.Duration) error {
	if !s.located() {
		return errNoPose
	}
	if _, err := s.laser.Scan(now); err != nil {
		return err
	}
	if now-s.counted > s.laser.Timeout || s.reach.spacing == 0 {
		return s.fault
	}
	return nil
}
