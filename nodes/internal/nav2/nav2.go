// Package nav2 keeps Nav2 to the one goal that a driver wants, and says when
// its velocities are for that goal.
//
// Goals go by an [Action] where the transport has actions, and else by the
// topic goal_pose, which takes one pose and has no way to cancel.
package nav2

import (
	"crypto/rand"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros/interfaces"
)

const (
	answerTime  = 3 * time.Second // for a goal, before it is sent again
	cancelPause = 500 * time.Millisecond
	windDown    = 2 * time.Second  // that a new goal waits for the end of an old one
	cancelTime  = 30 * time.Second // after which an old goal's server counts as gone
	settleTime  = time.Second      // for the goal that displaced an aborted one to be listed
)

// Server is Nav2, as far as the transport reaches it.
type Server interface {
	// HasAction reports whether an action is there, and whether it would hear a goal now.
	HasAction(Action) (has, ready bool)
	Send(action Action, id interfaces.UUID, poses []geometry.Pose)
	Cancel(action Action, id interfaces.UUID)
	Publish(goal geometry.Pose)
	// Lists reports whether the navigator, and the controller, publish their goals.
	Lists() (navigator, controller bool)
}

// A Link is a driver's side of Nav2.
type Link struct {
	server Server
	fail   func(why string)

	wanted  []geometry.Pose
	blocked bool // the controller has given up the way, so the navigator is to find one
	current *goal
	dropped []*goal // sent by the action, and not known to have ended

	navigating, following []interfaces.GoalStatus // as last listed
}

type goal struct {
	id        interfaces.UUID // zero if it went by the topic
	action    Action
	since     time.Duration // when it was sent, or dropped
	accepted  bool
	extends   bool // the goal before, which Nav2 follows until it has this one
	extended  bool // by the goal after, which ends it with no halt
	cancelled time.Duration
	ended     time.Duration            // when the list first said so
	before    map[interfaces.UUID]bool // the goals that were listed when it was sent
}

func (g *goal) byTopic() bool { return g.id == interfaces.UUID{} }

// New returns a link that calls fail when Nav2 gives up the goal that is wanted.
func New(server Server, fail func(why string)) *Link { return &Link{server: server, fail: fail} }

// Go asks for a goal: one pose, or the poses of a way, close together. A way that takes the place of another must continue it.
// Asking again does nothing while Nav2 is known to be at work on it: a new goal would begin its recoveries afresh, and it would never give up.
func (l *Link) Go(now time.Duration, poses ...geometry.Pose) {
	fresh := l.wanted == nil || last(l.wanted) != last(poses)
	l.wanted = poses
	switch g := l.current; {
	case g == nil:
	case fresh && g.action != ToPose && g.action == l.choose():
		l.extend(now)
	case fresh || g.byTopic() && l.listed() == nil:
		l.drop(now)
	}
	l.Tick(now)
}

// extend sends the longer way. It leaves Nav2 a moment to end the shorter one itself.
func (l *Link) extend(now time.Duration) {
	old := l.current
	old.since, old.cancelled, old.extended = now, now, true
	l.dropped = append(l.dropped, old)
	l.call(&goal{action: old.action, since: now, before: old.before, extends: old.accepted || old.extends})
}

// Stop ends the goal. One that cannot be cancelled is replaced by one where the robot stands.
func (l *Link) Stop(now time.Duration, here geometry.Pose) {
	if l.current != nil && l.current.byTopic() {
		l.server.Publish(here)
	}
	l.drop(now)
	l.wanted, l.blocked = nil, false
	l.Tick(now)
}

func (l *Link) drop(now time.Duration) {
	if g := l.current; g != nil && !g.byTopic() {
		g.since, g.cancelled = now, now-cancelPause
		l.dropped = append(l.dropped, g)
	}
	for _, g := range l.dropped {
		if g.extended {
			g.extended, g.cancelled = false, now-cancelPause
		}
	}
	l.current = nil
}

// Idle reports whether every goal that could be cancelled has ended.
func (l *Link) Idle() bool { return l.current == nil && len(l.dropped) == 0 }

// Tick sends what is due.
func (l *Link) Tick(now time.Duration) {
	if g := l.current; g != nil && !g.byTopic() && !g.accepted && now-g.since > answerTime {
		l.drop(now)
	}
	l.dropped = slices.DeleteFunc(l.dropped, func(g *goal) bool { return now-g.since > cancelTime })
	for _, g := range l.dropped {
		if now-g.cancelled >= cancelPause {
			g.cancelled = now
			l.server.Cancel(g.action, g.id)
		}
	}
	if l.current != nil && l.current.byTopic() {
		l.watchList(now)
	}
	windingDown := slices.ContainsFunc(l.dropped, func(g *goal) bool { return now-g.since < windDown })
	if l.wanted != nil && l.current == nil && !windingDown {
		l.send(now)
	}
}

func (l *Link) send(now time.Duration) {
	action := l.choose()
	hasAction, ready := l.server.HasAction(action)
	if hasAction && !ready {
		return
	}
	g := &goal{action: action, since: now, before: map[interfaces.UUID]bool{}}
	for _, s := range slices.Concat(l.navigating, l.following) {
		g.before[s.GoalInfo.GoalID] = true
	}
	if hasAction {
		l.call(g)
		return
	}
	l.current = g
	l.server.Publish(last(l.wanted))
}

func (l *Link) call(g *goal) {
	_, _ = rand.Read(g.id.UUID[:]) // it never fails
	l.current = g
	l.server.Send(g.action, g.id, g.action.thin(l.wanted))
}

// OnAnswer takes the answer to a goal.
func (l *Link) OnAnswer(now time.Duration, action Action, id interfaces.UUID, accepted bool) {
	switch {
	case !accepted:
		l.end(id, "Nav2 rejected the goal: check that it is active, and has no other task", true)
	case l.current != nil && l.current.id == id:
		l.current.accepted = true
	case slices.ContainsFunc(l.dropped, func(g *goal) bool { return g.id == id && g.extended }):
	default: // its cancellation may have overtaken it
		l.end(id, "", false)
		l.dropped = append(l.dropped, &goal{id: id, action: action, since: now, cancelled: now - cancelPause})
		l.Tick(now)
	}
}

// OnResult takes the end of a goal.
func (l *Link) OnResult(id interfaces.UUID, result interfaces.NavigateResult) {
	l.end(id, failure(result), result.Status == interfaces.GoalStatusStatusAborted)
}

// end notes that a goal is over. A way that the controller has given up is no failure if the navigator
// can go round: it gets the rest when the driver next asks, for only the driver knows how much that is.
func (l *Link) end(id interfaces.UUID, failure string, givenUp bool) {
	l.dropped = slices.DeleteFunc(l.dropped, func(g *goal) bool { return g.id == id })
	g := l.current
	if g == nil || g.id != id {
		return
	}
	l.current, l.wanted = nil, nil
	if givenUp && g.action == FollowPath && (l.ready(ThroughPoses) || l.ready(ToPose)) {
		l.blocked = true
	} else if failure != "" {
		l.fail(failure)
	}
}

// OnNavigating takes the list of the navigator's goals.
func (l *Link) OnNavigating(goals []interfaces.GoalStatus) { l.navigating = goals }

// OnFollowing takes the list of the controller's goals.
func (l *Link) OnFollowing(goals []interfaces.GoalStatus) { l.following = goals }

// listed returns what must be the goal that went by the topic: the newest of those listed since, or nil.
func (l *Link) listed() (newest *interfaces.GoalStatus) {
	nanoseconds := func(s *interfaces.GoalStatus) int64 {
		return int64(s.GoalInfo.Stamp.Sec)*1e9 + int64(s.GoalInfo.Stamp.Nanosec)
	}
	for i := range l.navigating {
		s := &l.navigating[i]
		// A simulator's clock may stamp two alike.
		if !l.current.before[s.GoalInfo.GoalID] && (newest == nil || nanoseconds(s) > nanoseconds(newest) || nanoseconds(s) == nanoseconds(newest) && active(*s)) {
			newest = s
		}
	}
	return newest
}

// watchList ends a goal that went by the topic. Nav2 also calls a goal aborted when another displaces it.
func (l *Link) watchList(now time.Duration) {
	g, s := l.current, l.listed()
	switch {
	case s == nil || active(*s):
		g.ended = 0
	case g.ended == 0:
		g.ended = now
	case now-g.ended > settleTime:
		l.OnResult(g.id, interfaces.NavigateResult{Status: s.Status})
	}
}

func active(s interfaces.GoalStatus) bool {
	return s.Status == interfaces.GoalStatusStatusAccepted || s.Status == interfaces.GoalStatusStatusExecuting
}

// Steers reports whether Nav2's velocities are now those of its controller, for the
// goal that is wanted. During a recovery the controller has no goal.
func (l *Link) Steers() bool {
	g := l.current
	if g == nil {
		return false
	}
	navigatorLists, controllerLists := l.server.Lists()
	taken := g.accepted || g.extends
	if g.byTopic() {
		s := l.listed()
		taken = !navigatorLists || s != nil && active(*s)
	}
	return taken && (!controllerLists || slices.ContainsFunc(l.following, func(s interfaces.GoalStatus) bool {
		return active(s) && !g.before[s.GoalInfo.GoalID]
	}))
}
