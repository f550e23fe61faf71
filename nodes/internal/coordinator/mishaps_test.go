package coordinator_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
	"quarry/nodes/internal/fleet"
)

const (
	found      = msgs.SearchStatusFound
	cleared    = msgs.SearchStatusClear
	searched   = msgs.SearchStatusSearched
	incomplete = msgs.SearchStatusIncomplete
)

var crate = testbuilding.Box(3.4, 3.0, 3.9, 3.5)

func TestTheRestGoOnWithoutALostRobot(t *testing.T) {
	faults := map[string]func(r *rig){
		"dead":         func(r *rig) { r.kill(0) },
		"frozen laser": func(r *rig) { r.world.Bases[0].Laser.Frozen = true },
		"jammed": func(r *rig) {
			i := slices.IndexFunc(r.Robots(), func(robot *fleet.Robot) bool { return robot.Remaining > 0 })
			r.world.Bases[i].Jammed = true
		},
	}
	for name, fault := range faults {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, flatFor(t, 3), 1).search(coordinator.Goal{})
			r.underWay(2)
			fault(r)
			r.expect(cleared)
			if len(r.Status().Lost) != 1 {
				r.fail("one robot should be lost")
			}
		})
	}
}

// The dead robot leaves a corner that the plan's rule can only glimpse.
func TestARobotThatDiesInACornerIsSweptRound(t *testing.T) {
	r := newRig(t, flatFor(t, 3), 0).search(coordinator.Goal{})
	r.run(time.Second)
	r.kill(0)
	r.expect(cleared)
}

func TestTooFewRobotsSearchAndDoNotClear(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 2).search(coordinator.Goal{})
	r.underWay(1)
	r.kill(1)
	result := r.expect(searched)
	if !slices.Equal(r.promises, []string{"sure", "still"}) || result.ErrorCode != msgs.SearchStatusRobotLost {
		r.fail("the promises were %v", r.promises)
	}
}

func TestASearchEndsWithItsLastRobot(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 2).search(coordinator.Goal{})
	r.underWay(1)
	r.kill(0)
	r.kill(1)
	if r.expect(incomplete).ErrorCode != msgs.SearchStatusRobotLost {
		r.fail("the cause is wrong")
	}
}

func TestAShutDoorIsNoSighting(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 3)
	r.world.Boxes = []geometry.Rect{middleDoor}
	result := r.search(coordinator.Goal{}).expect(incomplete)
	const room = (2.5 - 0.4) * (3 - 0.4) // where the intruder's centre may be
	if result.UnseenArea < room || result.UnseenArea > 1.3*room || !strings.Contains(result.ErrorMsg, "door") || result.Promise == "sure" {
		r.fail("the room has %.1f m²", room)
	}
}

func TestADismissedCrateIsLookedBehind(t *testing.T) {
	r := newRig(t, flatFor(t, 3), 4)
	r.world.Boxes = []geometry.Rect{crate}
	position := r.search(coordinator.Goal{}).expect(found).Position.Point
	if crate.Distance(at(position.X, position.Y)) > 0.2 {
		r.fail("that is not the crate")
	}
	r.search(coordinator.Goal{}).expect(found)
	r.search(coordinator.Goal{Dismiss: true}).expect(cleared)

	furniture := r.lookout.Furniture()
	r.startPerception()
	if err := r.lookout.Restore(furniture); err != nil {
		t.Fatal(err)
	}
	r.run(2 * time.Second)
	r.search(coordinator.Goal{}).expect(cleared)
}

func TestSomebodyBehindADismissedCrateIsFound(t *testing.T) {
	r := newRig(t, flatFor(t, 3), 5)
	r.world.Boxes = []geometry.Rect{crate}
	person := r.world.AddWalker(at(3.65, 3.9))
	position := r.search(coordinator.Goal{}).expect(found).Position.Point
	if crate.Distance(at(position.X, position.Y)) > 0.2 {
		r.fail("the crate should hide them at first")
	}
	position = r.search(coordinator.Goal{Dismiss: true}).expect(found).Position.Point
	if person.At.Distance(at(position.X, position.Y)) > 0.3 {
		r.fail("they are at %v", person.At)
	}
}

func TestWhatWasLearntIsNotFound(t *testing.T) {
	r := newRig(t, flatFor(t, 3), 6)
	r.world.Boxes = []geometry.Rect{crate, testbuilding.Box(4.6, 0, 5.1, 0.5)}
	r.Obey(r.now, coordinator.Learn)
	r.until("the tour's end", func() bool { return r.Orders().Finished })
	if r.Status().Outcomes != 0 {
		r.fail("learning has no outcome")
	}
	r.search(coordinator.Goal{}).expect(cleared)
}

func TestAShortLaserIsSaidAndPlannedWith(t *testing.T) {
	for name, claimed := range map[string]float64{"that owns up": 0, "that claims more": 8} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, flatFor(t, 3), 7)
			for _, base := range r.world.Bases {
				base.Laser.Reach, base.Laser.Claimed = 3.5, claimed
			}
			r.search(coordinator.Goal{}).expect(cleared)
			r.expectSaid("reaches only 3.")
		})
	}
}

// Somebody slips into a room that was cleared before the restart, while the node is down.
func TestNoFloorIsClearAfterARestart(t *testing.T) {
	t.Run("coordinator", func(t *testing.T) {
		r := newRig(t, flatFor(t, 2), 8).search(coordinator.Goal{})
		hideout := r.clearedHideout()
		r.startCoordinator()
		r.run(time.Second)
		r.expectStop()
		if r.Status().Searching || !r.lookout.Unseen().Has(hideout) {
			r.fail("it should wait, and believe nothing")
		}
		r.search(coordinator.Goal{}).expect(cleared)
	})
	t.Run("perception", func(t *testing.T) {
		r := newRig(t, flatFor(t, 2), 8).search(coordinator.Goal{})
		r.world.AddWalker(r.clearedHideout())
		r.startPerception()
		r.expect(found)
	})
}

// clearedHideout waits until a corner of the west room has been cleared, and no robot is in that room.
func (r *rig) clearedHideout() geometry.Vec {
	hideout := at(0.3, 2.0)
	r.until("the corner to be left", func() bool {
		return !r.lookout.Unseen().Has(hideout) && !slices.ContainsFunc(r.world.Positions(), func(p geometry.Vec) bool { return p.Y > 1.2 && p.X < 2.5 })
	})
	return hideout
}

func TestTheTeamGoesBackForWhatItsLasersMissed(t *testing.T) {
	r := newRig(t, flatFor(t, 2), 9).search(coordinator.Goal{})
	r.clearedHideout()
	r.lookout.Forget() // as if the lasers had let everybody through
	r.expect(cleared)
	r.expectSaid("going back")
}
