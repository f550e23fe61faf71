// Package judge follows a simulated game by the robots' true poses, which no player has.
package judge

import (
	"fmt"
	"math"
	"slices"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/game"
	"quarry/internal/layout"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/strategy"
)

// touching is the gap that counts as a contact, in metres. A simulator lets no gap fall much below 0.
const touching = 0.001

// A Judge sums up a game. It is not safe for concurrent use.
type Judge struct {
	layout *layout.Layout
	robots []robot
	report Report

	state      *msgs.State
	judged     turn // the last stage whose poses were compared
	decided    turn
	began      moment // the first pose after the start
	poseErrors []float64
	held       int // stages in which the guarantee held
	beams      struct{ all, right int }
}

type robot struct {
	name   string
	radius float64
	poses  []pose // the latest few
	status *msgs.DriverStatus
}

type pose struct {
	time time.Time
	at   game.Point
	yaw  float64
}

type moment struct{ simulated, real time.Time }

type turn struct{ game, episode, stage uint32 }

// New returns a judge that has seen nothing.
func New(site layout.Site, bounds strategy.Bounds) *Judge {
	l := site.Layout()
	far := l.Floor.Bounds().Size().Len()
	j := &Judge{
		layout: l, state: new(msgs.State),
		report: Report{Lower: bounds.Lower, Upper: bounds.Upper, MinClearance: far, MinGap: far, MinSeparation: far, Stops: []string{}},
	}
	for _, r := range l.Robots {
		j.robots = append(j.robots, robot{name: r.Name, radius: gazebo.RadiusOf(r)})
	}
	return j
}

// OnPose takes a robot's true pose.
func (j *Judge) OnPose(i int, m *msgs.Odometry, now time.Time) {
	const kept = 100
	r, q := &j.robots[i], m.Pose.Pose.Orientation
	p := pose{ros.TimeOf(m.Header.Stamp), game.Point{X: m.Pose.Pose.Position.X, Y: m.Pose.Pose.Position.Y}, 2 * math.Atan2(q.Z, q.W)}
	if math.IsNaN(p.at.X+p.at.Y+p.yaw) || math.IsInf(p.at.X+p.at.Y, 0) {
		j.touch("%s's true pose is not a number", r.name)
		return
	}
	r.poses = append(r.poses[max(len(r.poses)-kept, 0):], p)
	if j.state.Running {
		if j.began.real.IsZero() {
			j.began = moment{p.time, now}
		}
		j.report.SimulatedSeconds, j.report.RealSeconds = p.time.Sub(j.began.simulated).Seconds(), now.Sub(j.began.real).Seconds()
	}

	clearance := j.layout.Floor.Clearance(p.at) - r.radius
	if j.report.MinClearance = min(j.report.MinClearance, clearance); clearance < touching {
		j.touch("%s touched a wall at (%.2f, %.2f)", r.name, p.at.X, p.at.Y)
	}
	for k, other := range j.robots {
		// The robots' poses come on topics of their own, so one may be ahead of another.
		if there, known := other.poseAt(p.time); known && k != i {
			distance := p.at.Distance(there.at)
			gap := distance - r.radius - other.radius
			j.report.MinSeparation, j.report.MinGap = min(j.report.MinSeparation, distance), min(j.report.MinGap, gap)
			if gap < touching {
				j.touch("%s touched %s at (%.2f, %.2f)", r.name, other.name, p.at.X, p.at.Y)
			}
		}
	}
}

func (j *Judge) touch(format string, args ...any) {
	if j.report.Contact == "" {
		j.report.Contact = fmt.Sprintf(format, args...)
	}
}

// poseAt returns the pose that is nearest to a time, if one is within a pose's period of it.
func (r *robot) poseAt(t time.Time) (pose, bool) {
	if len(r.poses) == 0 {
		return pose{}, false
	}
	nearest := slices.MinFunc(r.poses, func(a, b pose) int { return int(a.time.Sub(t).Abs() - b.time.Sub(t).Abs()) })
	return nearest, nearest.time.Sub(t).Abs() <= gazebo.PosePeriod
}

// OnScan compares a scan, from a scanner at the robot's centre, with the walls.
func (j *Judge) OnScan(i int, m *msgs.LaserScan) {
	const tolerance = 0.05
	p, known := j.robots[i].poseAt(ros.TimeOf(m.Header.Stamp))
	if !known {
		return
	}
	j.report.Scans++
	for beam, distance := range m.Ranges {
		limit := float64(m.RangeMax)
		wall := j.layout.Sight.Ray(p.at, p.yaw+float64(m.AngleMin)+float64(beam)*float64(m.AngleIncrement), limit)
		if j.beams.all++; math.Abs(min(float64(distance), limit)-wall) <= tolerance {
			j.beams.right++
		}
	}
}

// OnStatus takes a driver's report.
func (j *Judge) OnStatus(i int, s *msgs.DriverStatus) { j.robots[i].status = s }

// OnState takes the referee's word.
func (j *Judge) OnState(s *msgs.State) {
	if j.state.Running && j.state.Hold == "" && s.Hold != "" && s.Stage.Phase != msgs.StageFinished {
		j.report.Stops = append(j.report.Stops, s.Hold)
	}
	j.state = s
	j.report.Episodes, j.report.Captures = int(s.Episodes), int(s.Captures)
	j.report.MeanReturn = s.TotalReturn / float64(max(s.Episodes, 1))
	// A driver's report has no stamp, so it can be compared only while the robot stands.
	if now := (turn{s.Stage.Game, s.Stage.Episode, s.Stage.Number}); s.Stage.Phase >= msgs.StageChoosing && now != j.judged {
		j.judged = now
		for _, r := range j.robots {
			if r.status != nil && r.status.Located && r.status.AtRest && len(r.poses) > 0 {
				j.poseErrors = append(j.poseErrors, r.poses[len(r.poses)-1].at.Distance(game.Point{X: r.status.Position.X, Y: r.status.Position.Y}))
			}
		}
	}
}

// OnDecision takes the pursuers' decision.
func (j *Judge) OnDecision(d *msgs.Decision) {
	if now := (turn{d.Game, d.Episode, d.Stage}); now != j.decided {
		j.decided = now
		if j.report.Stages++; d.GuaranteeHolds {
			j.held++
		}
	}
}

// Report sums up the game so far.
func (j *Judge) Report() Report {
	r := j.report
	r.GuaranteeShare, r.ScanAgreement = float64(j.held)/float64(max(r.Stages, 1)), float64(j.beams.right)/float64(max(j.beams.all, 1))
	for _, miss := range j.poseErrors {
		r.MeanPoseError, r.MaxPoseError = r.MeanPoseError+miss/float64(len(j.poseErrors)), max(r.MaxPoseError, miss)
	}
	for _, robot := range j.robots {
		if len(robot.poses) == 0 {
			r.Unseen = append(r.Unseen, robot.name)
		}
	}
	return r
}
