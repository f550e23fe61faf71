package nav2

import "quarry/internal/geometry"

// An Action is one of Nav2's.
type Action int

// The sooner an action comes here, the closer it keeps the robot to a way.
const (
	FollowPath   Action = iota // the controller alone
	ThroughPoses               // the navigator, which plans from pose to pose
	ToPose                     // the navigator, which plans to the end
)

// TakesWays reports whether Nav2 can be given a whole way as one goal.
func (l *Link) TakesWays() bool { return l.ready(FollowPath) || l.ready(ThroughPoses) }

func (l *Link) ready(action Action) bool {
	_, ready := l.server.HasAction(action)
	return ready
}

// choose returns the best action for what is wanted.
func (l *Link) choose() Action {
	switch isWay := len(l.wanted) > 1; {
	case isWay && !l.blocked && l.ready(FollowPath):
		return FollowPath
	case isWay && l.ready(ThroughPoses):
		return ThroughPoses
	}
	return ToPose
}

// thin returns the poses of a way that an action is given. The navigator must reach
// each, so they leave it room to go round what is in the way, and above all at first.
func (a Action) thin(way []geometry.Pose) (poses []geometry.Pose) {
	const spacing = 1.5 // metres
	if a == FollowPath {
		return way
	}
	gone := 0.0
	for i := 1; a == ThroughPoses && i < len(way)-1; i++ {
		gone += way[i].At.Distance(way[i-1].At)
		if gone >= spacing {
			poses, gone = append(poses, way[i]), 0
		}
	}
	return append(poses, last(way))
}

func last(poses []geometry.Pose) geometry.Pose { return poses[len(poses)-1] }
