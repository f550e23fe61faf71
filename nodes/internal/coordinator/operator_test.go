package coordinator_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
	"quarry/nodes/internal/wire"
	"quarry/search"
)

func (r *rig) expectAtStarts() {
	r.Helper()
	for i, position := range r.world.Positions() {
		if position.Distance(r.plan.Game().Robots[i].Start) > 0.25 {
			r.fail("robot %d is at %v", i, position)
		}
	}
}

func TestACancelAndTheTimeLimitEndASearch(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 1).search(coordinator.Goal{ReturnToStart: true})
	r.underWay(1)
	r.Cancel(r.now)
	if result := r.expect(incomplete); result.ErrorCode != msgs.SearchStatusCancelled || math.Abs(result.UnseenArea-r.lookout.NeverSeen().Area()) > 1 {
		r.fail("%.2f m² were never seen", r.lookout.NeverSeen().Area())
	}
	result := r.search(coordinator.Goal{TimeLimit: 10 * time.Second, ReturnToStart: true}).expect(incomplete)
	if result.ErrorCode != msgs.SearchStatusTimeLimit || math.Abs(result.Seconds-10) > 0.2 {
		r.fail("the result is %+v", result)
	}
	r.expectAtStarts()
}

func TestWordsStartPauseAndDock(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 2)
	r.expectStop()
	r.OnCommand(r.now, 1, "start")
	r.underWay(3)
	r.OnCommand(r.now, 1, "pause")
	r.expectStop()
	r.OnCommand(r.now, 1, "start")
	r.underWay(1)
	if r.plans > 0 {
		r.fail("a pause should cost the sweep nothing")
	}
	r.until("an outcome", func() bool { return r.Status().Outcomes > 0 })
	if s := r.Status(); s.Outcome != cleared || s.Chance != 1 {
		r.fail("the floor should be clear")
	}
	r.OnCommand(r.now, 1, "dock")
	r.underWay(0)
	r.until("the robots to dock", func() bool { return r.Status().Activity == msgs.SearchStatusIdle })
	r.expectAtStarts()
}

// By the last copy of a word, the robots may have found something else.
func TestACopyOfDismissDismissesNothing(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 3)
	r.world.Boxes = []geometry.Rect{testbuilding.Box(3, 0, 3.4, 0.4)}
	r.search(coordinator.Goal{}).expect(found)
	r.OnCommand(r.now, 1, "dismiss")
	r.world.AddWalker(at(2, 1.2))
	for range 5 {
		r.run(time.Second)
		r.OnCommand(r.now, 1, "dismiss")
	}
	if s := r.Status(); s.Outcome != found || s.Outcomes != 2 {
		r.fail("the person should be found, once")
	}
}

func TestTheEmergencyStopHoldsASearch(t *testing.T) {
	r := newRig(t, flatFor(t, 3), 4).search(coordinator.Goal{})
	press := func(pressed bool) {
		r.OnEstop(r.now, wire.AnyButton, pressed)
		r.toRobots(func(_ int, d *robot) { d.OnEstop(r.now, wire.AnyButton, pressed) })
	}
	r.underWay(1)
	press(true)
	r.expectStop()
	var refusal msgs.SearchStatus
	r.Search(r.now, coordinator.Goal{}, func(result msgs.SearchStatus) { refusal = result })
	r.run(time.Second)
	if refusal.ErrorCode != msgs.SearchStatusNotStarted {
		r.fail("a goal got %+v", refusal)
	}
	press(false)
	r.kill(2) // going on without a robot must not start the others
	r.each = func() {
		if r.moving() {
			r.fail("a robot moves with no start")
		}
	}
	r.run(10 * time.Second)
	r.each = func() {}
	r.Obey(r.now, "start")
	r.underWay(0.5)
}

func TestRobotsKeepOffWhatTheDetectorDoesNotConfirm(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 5)
	person := r.world.AddWalker(at(3, 0.5))
	fastest := 0.0
	r.each = func() {
		for i, base := range r.world.Bases {
			r.lookout.OnDetections(i, r.now, nil)
			if base.Pose.At.Distance(person.At) < 1.5 && base.Pose.At.Y < 1.6 {
				fastest = max(fastest, base.Velocity.Linear.Len())
			}
		}
	}
	r.run(time.Second)
	result := r.search(coordinator.Goal{TimeLimit: 2 * time.Minute}).outcome()
	if result.Outcome != incomplete || !r.lookout.Unseen().Has(person.At) || fastest == 0 || fastest > 0.11 || r.world.MinGap < 0.1 {
		r.fail("the robots passed at %.2f m/s, and %.2f m away", fastest, r.world.MinGap)
	}
	if !slices.ContainsFunc(r.world.Positions(), func(p geometry.Vec) bool { return p.X > 4 }) {
		r.fail("no robot has found a way round")
	}
}

func TestALikelySearchPlaysItsStages(t *testing.T) {
	plan, err := search.ReadPlan(t.Context(), "../../../search/testdata/v2-likely.plan")
	s := siteOf(t, plan, err)
	if s.plan.Promise() != search.Likely {
		t.Fatalf("the promise is %s", s.plan.Promise())
	}
	r := newRig(t, s, 6).search(coordinator.Goal{})
	result := r.expect(searched)
	if result.Chance < search.FinalChance || result.ErrorCode != msgs.SearchStatusNoError || !slices.Equal(r.promises, []string{"likely"}) {
		r.fail("the promises were %v", r.promises)
	}
	r.addHider(6)
	r.search(coordinator.Goal{}).expect(found)
}

// The operator walks up to see what was found, and so is the latest sighting.
func TestDismissIsAboutWhatWasFound(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 7)
	r.world.Boxes = []geometry.Rect{testbuilding.Box(3, 0, 3.4, 0.4)}
	r.search(coordinator.Goal{}).expect(found)
	operator := r.world.AddWalker(at(2, 1.3))
	r.run(3 * time.Second)
	position := r.search(coordinator.Goal{Dismiss: true}).expect(found).Position.Point
	if operator.At.Distance(wire.Vec(position)) > 0.3 {
		r.fail("the operator should be found next")
	}
}

func TestNothingIsLearntWhileNobodyVouchesForTheFloor(t *testing.T) {
	halts := map[string]func(r *rig){
		"a pause":            func(r *rig) { r.Obey(r.now, "pause") },
		"a dead coordinator": func(r *rig) { r.cutOff = true },
	}
	for name, halt := range halts {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, flatFor(t, 2), 8)
			r.Obey(r.now, coordinator.Learn)
			r.underWay(0.2)
			halt(r)
			r.run(2 * time.Second)
			r.world.AddWalker(at(3.5, 0.8))
			r.expectStop()
			if len(r.lookout.Obstacles()) > 0 || len(r.lookout.Report().InView) == 0 {
				r.fail("somebody who walked in was not sighted")
			}
		})
	}
}
