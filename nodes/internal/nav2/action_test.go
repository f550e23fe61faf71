package nav2

import (
	"slices"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros/interfaces"
)

// wayOf has a pose at each half metre.
func wayOf(metres float64) (way []geometry.Pose) {
	for x := 0.0; x <= metres; x += 0.5 {
		way = append(way, geometry.Pose{At: geometry.Vec{X: x}})
	}
	return way
}

func TestAWayGoesByTheActionThatKeepsClosestToIt(t *testing.T) {
	way := wayOf(4)
	for _, c := range []struct {
		offered []Action
		action  Action
		poses   []geometry.Pose
	}{
		{[]Action{FollowPath, ThroughPoses}, FollowPath, way},
		{[]Action{ThroughPoses}, ThroughPoses, []geometry.Pose{way[3], way[6], way[8]}},
		{nil, ToPose, way[8:]},
	} {
		f := newFake(t, true, false)
		f.forWays = c.offered
		f.Go(0, way...)
		f.expect(f.lastAction == c.action && slices.Equal(f.lastPoses, c.poses) && f.TakesWays() == (c.offered != nil), "another goal")
	}
}

func TestTheNavigatorGoesRoundWhatStopsTheController(t *testing.T) {
	f, blocked := newFake(t, true, false), interfaces.NavigateResult{Status: aborted, ErrorCode: 106}
	f.forWays = []Action{FollowPath, ThroughPoses}
	f.Go(0, wayOf(4)...)
	f.OnResult(f.sent[0], blocked)
	f.Go(time.Second, wayOf(4)[4:]...)
	f.expect(f.failures == nil && f.lastAction == ThroughPoses && f.lastPoses[0].At.X > 2, "the rest to go to the navigator")
	f.OnResult(f.sent[1], blocked)
	f.expect(len(f.failures) == 1, "the navigator's abort to count")
	f.Stop(time.Second, here)
	f.Go(2*time.Second, wayOf(4)...)
	f.expect(f.lastAction == FollowPath, "the next way to go to the controller")
}

func TestAWayIsExtendedWithNoHaltAndAStopCancelsBoth(t *testing.T) {
	f := newFake(t, true, true)
	f.forWays = []Action{FollowPath}
	f.Go(0, wayOf(2)...)
	f.OnAnswer(0, FollowPath, f.sent[0], true)
	f.OnFollowing(list('f', executing))
	f.Go(time.Second, wayOf(4)[1:]...)
	f.expect(f.Steers() && len(f.sent) == 2 && f.cancelled == nil, "the old goal to steer until the new one does")
	f.Stop(time.Second, here)
	f.expect(!f.Steers() && slices.Equal(f.cancelled, f.sent), "both to be cancelled")
}

func TestEveryErrorCodeHasItsOwnText(t *testing.T) {
	// Those of nav2_msgs, from Jazzy to Lyrical.
	for first, last := range map[uint16]uint16{
		1: 2, 100: 108, 200: 208, 300: 309, 400: 407, 500: 505, 600: 603, 700: 703, 710: 714, 720: 724, 730: 732, 740: 741,
		901: 907, 999: 999, 9000: 9003, 9100: 9103,
	} {
		seen := map[string]bool{"": true}
		for code := first; code <= last; code++ {
			if seen[cause(code)] {
				t.Errorf("%d has the text %q", code, cause(code))
			}
			seen[cause(code)] = true
		}
		if text := cause(last + 1); text != "" {
			t.Errorf("%d is no code, but has the text %q", last+1, text)
		}
	}
}
