package schedule

import (
	"math"
	"sort"

	"quarry/game"
	"quarry/internal/geometry"
)

// A Timetable says where the robots are if each begins every step as soon as it may, turns on the spot
// at its turn rate, and drives at its speed. A robot starts facing along its first leg.
type Timetable struct {
	Begins, Ends []float64 // of each step
	Seconds      float64   // to the last scan

	tracks [][]timedPose // of each robot; it moves evenly from one to the next
}

type timedPose struct {
	seconds float64
	at      geometry.Vec
	yaw     float64 // not wrapped
}

// Timetable times a schedule, whose steps must name only the game's robots and earlier steps.
func (s Schedule) Timetable(search *game.Search) *Timetable {
	scan := 1 / search.ScanRate
	t := &Timetable{Seconds: scan}
	for _, robot := range search.Robots {
		t.tracks = append(t.tracks, []timedPose{{seconds: scan, at: robot.Start}})
	}
	for _, step := range s {
		track, robot := t.tracks[step.Robot], search.Robots[step.Robot]
		if len(track) == 1 {
			track[0].yaw = step.Path[1].Sub(step.Path[0]).Angle()
		}
		now := track[len(track)-1]
		for _, earlier := range step.After {
			now.seconds = max(now.seconds, t.Ends[earlier])
		}
		t.Begins, track = append(t.Begins, now.seconds), append(track, now)
		for _, to := range step.Path[1:] {
			leg := to.Sub(now.at)
			if leg.Len() == 0 {
				continue
			}
			turn := geometry.Wrap(leg.Angle() - now.yaw)
			turned := timedPose{now.seconds + math.Abs(turn)/robot.TurnRate, now.at, now.yaw + turn}
			now = timedPose{turned.seconds + leg.Len()/robot.Speed, to, turned.yaw}
			track = append(track, turned, now)
		}
		t.tracks[step.Robot], t.Ends = track, append(t.Ends, now.seconds)
		t.Seconds = max(t.Seconds, now.seconds+scan)
	}
	return t
}

// Pose returns where a robot is at a time.
func (t *Timetable) Pose(robot int, seconds float64) geometry.Pose {
	track := t.tracks[robot]
	next := sort.Search(len(track), func(i int) bool { return track[i].seconds > seconds })
	from, to := track[max(next-1, 0)], track[min(next, len(track)-1)]
	share := 0.0
	if to.seconds > from.seconds {
		share = (seconds - from.seconds) / (to.seconds - from.seconds)
	}
	return geometry.Pose{At: from.at.Add(to.at.Sub(from.at).Scale(share)), Yaw: geometry.Wrap(from.yaw + share*(to.yaw-from.yaw))}
}

// Positions returns where all robots are at a time.
func (t *Timetable) Positions(seconds float64) []geometry.Vec {
	positions := make([]geometry.Vec, len(t.tracks))
	for robot := range positions {
		positions[robot] = t.Pose(robot, seconds).At
	}
	return positions
}

// Append makes the poses go on with those of another timetable, which begins where this one ends. It takes some seconds in all.
// In the first of them, the robots turn to face their ways.
func (t *Timetable) Append(next *Timetable, turning, seconds float64) {
	for robot, track := range next.tracks {
		if robot == len(t.tracks) {
			t.tracks = append(t.tracks, []timedPose{{at: track[0].at, yaw: track[0].yaw}})
		}
		if len(track) == 1 {
			continue
		}
		last := t.tracks[robot][len(t.tracks[robot])-1]
		unwrap := last.yaw + geometry.Wrap(track[0].yaw-last.yaw) - track[0].yaw
		t.tracks[robot] = append(t.tracks[robot], timedPose{t.Seconds, last.at, last.yaw})
		for _, pose := range track {
			t.tracks[robot] = append(t.tracks[robot], timedPose{t.Seconds + turning + pose.seconds, pose.at, pose.yaw + unwrap})
		}
	}
	t.Seconds += seconds
}
