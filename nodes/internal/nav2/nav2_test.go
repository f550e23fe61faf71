package nav2

import (
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros/interfaces"
)

const (
	executing = interfaces.GoalStatusStatusExecuting
	aborted   = interfaces.GoalStatusStatusAborted
	canceled  = interfaces.GoalStatusStatusCanceled
)

var here, there, further = geometry.Pose{}, geometry.Pose{At: geometry.Vec{X: 1}}, geometry.Pose{At: geometry.Vec{X: 2}}

// fake is a Nav2 that only takes notes, with a link to it.
type fake struct {
	*Link
	t               *testing.T
	action, lists   bool
	sent, cancelled []interfaces.UUID
	published       []geometry.Pose
	failures        []string

	forWays    []Action
	lastAction Action
	lastPoses  []geometry.Pose
}

func newFake(t *testing.T, action, lists bool) *fake {
	f := &fake{t: t, action: action, lists: lists}
	f.Link = New(f, func(why string) { f.failures = append(f.failures, why) })
	return f
}

func (f *fake) HasAction(action Action) (bool, bool) {
	has := f.action && action == ToPose || slices.Contains(f.forWays, action)
	return has, has
}

func (f *fake) Send(action Action, id interfaces.UUID, poses []geometry.Pose) {
	f.sent, f.lastAction, f.lastPoses = append(f.sent, id), action, poses
}

func (f *fake) Lists() (bool, bool)                 { return f.lists, f.lists }
func (f *fake) Cancel(_ Action, id interfaces.UUID) { f.cancelled = append(f.cancelled, id) }
func (f *fake) Publish(goal geometry.Pose)          { f.published = append(f.published, goal) }

func (f *fake) expect(holds bool, what string) {
	if f.t.Helper(); !holds {
		f.t.Fatalf("expected %s; got %+v", what, *f)
	}
}

// list has a goal of each status, numbered and stamped from 1.
func list(family byte, statuses ...int8) (goals []interfaces.GoalStatus) {
	for i, status := range statuses {
		info := interfaces.GoalInfo{GoalID: interfaces.UUID{UUID: [16]byte{family, byte(i + 1)}}, Stamp: interfaces.Time{Sec: int32(i + 1)}}
		goals = append(goals, interfaces.GoalStatus{GoalInfo: info, Status: status})
	}
	return goals
}

func TestAGoalIsCancelledUntilItEndsAndOnlyThenReplaced(t *testing.T) {
	f := newFake(t, true, false)
	f.Go(0, there)
	f.expect(!f.Steers(), "no steering before the goal is accepted")
	f.OnAnswer(0, ToPose, f.sent[0], true)
	f.Go(5*time.Second, there)
	f.expect(f.Steers() && len(f.sent) == 1, "one goal, which steers")

	f.Stop(6*time.Second, here)
	f.Go(6*time.Second, there)
	f.Tick(7 * time.Second)
	f.expect(!f.Steers() && len(f.sent) == 1 && slices.Equal(f.cancelled, []interfaces.UUID{f.sent[0], f.sent[0]}), "the cancellation to be repeated")
	f.OnResult(f.sent[0], interfaces.NavigateResult{Status: canceled})
	f.Tick(7 * time.Second)
	f.expect(len(f.sent) == 2 && f.sent[1] != f.sent[0] && f.failures == nil, "a new goal")
}

func TestAGoalThatIsAcceptedLateIsStillCancelled(t *testing.T) {
	f := newFake(t, true, false)
	f.Go(0, there)
	f.Tick(4 * time.Second)
	f.Tick(7 * time.Second)
	f.expect(len(f.sent) == 2, "an unanswered goal to be sent again")
	f.Stop(7*time.Second, here)
	f.Tick(time.Minute)
	f.expect(f.Idle(), "a silent server to be given up")
	f.cancelled = nil
	f.OnAnswer(time.Minute, ToPose, f.sent[0], true)
	f.expect(!f.Steers() && slices.Equal(f.cancelled, f.sent[:1]), "the late goal to be cancelled")
}

func TestAFailureGivesItsCause(t *testing.T) {
	for want, result := range map[string]interfaces.NavigateResult{
		"aborted the goal: it finds no path (error 208)": {Status: aborted, ErrorCode: 208},
		"aborted the goal: blocked (error 9000)":         {Status: aborted, ErrorCode: 9000, ErrorMessage: "blocked"},
		"aborted the goal: its log says why":             {Status: aborted},
		"someone else cancelled":                         {Status: canceled},
		"rejected the goal":                              {},
	} {
		f := newFake(t, true, false)
		f.Go(0, there)
		f.OnAnswer(0, ToPose, f.sent[0], result.Status != 0)
		f.OnResult(f.sent[0], result)
		f.expect(len(f.failures) == 1 && strings.Contains(f.failures[0], want) && f.Idle(), want)
	}
}

func TestNeitherAnOldGoalNorARecoverySteers(t *testing.T) {
	f := newFake(t, false, true)
	f.OnNavigating(list('n', executing))
	f.OnFollowing(list('f', executing))
	f.Go(0, there)
	f.expect(!f.Steers(), "the old goal not to steer")
	f.OnNavigating(list('n', aborted, executing))
	f.expect(!f.Steers(), "the old path not to steer")
	f.OnFollowing(list('f', aborted, executing))
	f.expect(f.Steers(), "the new path to steer")
	f.OnFollowing(list('f', aborted, aborted))
	f.Go(5*time.Second, there)
	f.expect(!f.Steers() && len(f.published) == 1, "a recovery neither to steer nor to be begun afresh")

	f.OnNavigating(list('n', aborted, aborted))
	f.Tick(6 * time.Second)
	f.Tick(8 * time.Second)
	f.expect(len(f.failures) == 1, "the abort to be reported")
}

func TestByTopicAGoalIsReplacedByOneOnTheSpot(t *testing.T) {
	f := newFake(t, false, true)
	f.Go(0, there)
	f.Go(2*time.Second, there) // it was lost
	f.Stop(3*time.Second, here)
	f.Go(3*time.Second, further)
	f.expect(slices.Equal(f.published, []geometry.Pose{there, there, here, further}), "these goals")

	f.OnNavigating(list('n', aborted, aborted))
	f.Tick(4 * time.Second)
	f.OnNavigating(list('n', aborted, aborted, executing))
	f.Tick(9 * time.Second)
	f.expect(f.failures == nil, "displaced goals to be no failure")
}
