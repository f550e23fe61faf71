package watch

import (
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/nodes/internal/locate"
)

// A pulse tells a laser that repeats old ranges under new stamps. A real laser never gives the same scan twice. A simulated
// one may, so a repeat counts against a laser only if the robot has moved, or the laser has been seen to flicker at rest.
type pulse struct {
	ranges []float32
	pose   geometry.Pose // where they were first read
	kinds  []kind

	flickers int  // scans in a row that differed though the robot stood still
	lively   bool // there were enough of those
	exact    bool // it repeated itself before that
}

// frozen takes the next scan's ranges, and reports whether they are stale.
func (p *pulse) frozen(ranges []float32, v *view, pose geometry.Pose, bound locate.Error) bool {
	const stillMetres, stillRadians, enough = 0.005, 0.005, 3
	moved, turned := pose.At.Distance(p.pose.At), math.Abs(geometry.Wrap(pose.Yaw-p.pose.Yaw))
	if slices.Compare(ranges, p.ranges) == 0 {
		hasEchoes := len(v.sample) >= 2
		stale := hasEchoes && (p.lively || moved > 2*bound.Metres+0.02 || turned > 2*bound.Radians+0.05)
		p.exact = !stale
		return stale
	}
	p.flickers++
	if p.exact || moved > stillMetres || turned > stillRadians || !p.flickered(ranges, v) {
		p.flickers = 0
	}
	p.lively = p.lively || p.flickers >= enough
	p.ranges, p.pose, p.kinds = append(p.ranges[:0], ranges...), pose, p.kinds[:0]
	for i := range v.beams {
		p.kinds = append(p.kinds, v.beams[i].kind)
	}
	return false
}

// flickered reports whether more ranges changed than the things that can move account for.
func (p *pulse) flickered(ranges []float32, v *view) bool {
	if len(ranges) != len(p.ranges) || len(p.kinds) != len(v.beams) {
		return false
	}
	unexplained := 0
	for i, reading := range ranges {
		if math.Float32bits(reading) != math.Float32bits(p.ranges[i]) {
			unexplained++
		}
	}
	for i, before := range p.kinds {
		if before > mapped || v.beams[i].kind > mapped {
			unexplained--
		}
	}
	return unexplained >= 3
}
