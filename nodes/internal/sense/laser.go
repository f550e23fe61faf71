package sense

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
)

// A Laser keeps one robot's latest scan for as long as it is fresh. A scan's age is
// counted by the stamps of that robot's poses, for its clock need not agree with this machine's.
type Laser struct {
	Mount   geometry.Pose // of the scanner, in the robot's frame
	Rim     float64       // echoes from within this radius are of the robot's own posts
	Timeout time.Duration // the greatest age, and the longest wait for a new scan

	poses   locate.Trail
	scan    Scan
	ranges  []float32 // of which the scan was made
	arrived time.Duration
	refused error // why the last message was not taken
}

// OnPose takes the robot's next pose.
func (l *Laser) OnPose(r locate.Reading) { l.poses.Add(r) }

// Poses returns those of the last few seconds.
func (l *Laser) Poses() locate.Trail { return l.poses }

// OnScan takes a message, unless its stamp is out of time or it is no news.
func (l *Laser) OnScan(now time.Duration, m *msgs.LaserScan) (taken bool) {
	scan := l.read(m)
	l.refused = l.checkStamp(scan.Stamp)
	if l.refused == nil && l.repeats(&scan, m.Ranges) {
		l.refused = errors.New("the laser repeats an old scan")
	}
	if l.refused == nil {
		l.scan, l.ranges, l.arrived = scan, slices.Clone(m.Ranges), now
	}
	return l.refused == nil
}

func (l *Laser) checkStamp(stamp time.Duration) error {
	const longestLead = time.Second // poses may come this late
	robotTime := l.poses.Latest().Stamp
	switch age := robotTime - stamp; {
	case stamp == 0 || robotTime == 0:
	case age > l.Timeout:
		return fmt.Errorf("its stamp is over %v older than the pose's, so the laser is late, or on another clock", l.Timeout)
	case age < -longestLead:
		return fmt.Errorf("its stamp is over %v ahead of the pose's: put the laser and the poses on one clock", longestLead)
	}
	return nil
}

// repeats reports whether a scan is no newer than the one held. One with no
// stamp gives itself away by echoes that keep their ranges though the robot has moved.
func (l *Laser) repeats(scan *Scan, ranges []float32) bool {
	const distance, angle = 0.01, 0.05 // more than the noise of a pose
	if scan.Stamp != 0 {
		clockTurnedBack := l.checkStamp(l.scan.Stamp) != nil || scan.Stamp < l.scan.Stamp-time.Minute // poses with no stamps cannot tell
		return scan.Stamp == l.scan.Stamp || scan.Stamp < l.scan.Stamp && !clockTurnedBack
	}
	if len(scan.Echoes) < 2 || slices.Compare(ranges, l.ranges) != 0 {
		return false
	}
	scan.Robot, scan.Echoes = l.scan.Robot, l.scan.Echoes // or a slow robot would never have moved
	motion := scan.Robot.Inverse().Compose(l.poses.Latest().Pose)
	return motion.At.Len() > distance || math.Abs(motion.Yaw) > angle
}

// Scan returns the latest scan, or why none counts.
func (l *Laser) Scan(now time.Duration) (*Scan, error) {
	if now-l.arrived > l.Timeout || l.checkStamp(l.scan.Stamp) != nil {
		return nil, cmp.Or(l.refused, errors.New("no new one comes"))
	}
	if !slices.ContainsFunc(l.scan.Beams, func(b Beam) bool { return b.Measured }) {
		return nil, errors.New("it measures nothing")
	}
	return &l.scan, nil
}
