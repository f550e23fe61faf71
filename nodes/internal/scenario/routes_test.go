package scenario

import (
	"math"
	"testing"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

func TestNodesPlayARouteGameAsPlayDoes(t *testing.T) {
	for name, episodes := range map[string]int{"building": 3, "corridors": 6} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, name)
			r.roughen()
			r.watchArrivals()
			r.boot().command("start").playEpisodes(episodes)
			r.expectSameAsPlay()
			r.expectNoContact()
			r.expectNoWarning()
			if r.state().Captures == 0 {
				r.fail("no capture")
			}
		})
	}
}

func TestRobotsFollowTheEdgesTogetherAndRoundTheCorners(t *testing.T) {
	r := newRig(t, "building")
	var edges []geometry.Path
	for _, e := range r.setup.Arena.Graph().Edges {
		edges = append(edges, e.Path)
	}
	var driving, together, onEdge, turnsUnderWay, turnsAtRest float64
	setOff := make([]bool, len(r.drivers))
	r.eachPose = func() {
		rolling := 0.0
		for i, b := range r.world.Bases {
			if setOff[i] = r.state().Robots[i].RouteID != 0 && (setOff[i] || b.Velocity.Linear.X > 0); !setOff[i] {
				continue
			}
			if b.Velocity.Linear.X == 0 {
				turnsAtRest += math.Abs(b.Velocity.Turn)
				continue
			}
			rolling++
			turnsUnderWay += math.Abs(b.Velocity.Turn)
			for _, edge := range edges {
				if edge.DistanceTo(b.Pose.At) < 0.15 {
					onEdge++
					break
				}
			}
		}
		if driving += rolling; rolling > 1 {
			together += rolling
		}
	}
	r.boot().command("start").playEpisodes(3)
	if onEdge < 0.85*driving || together < driving/2 || turnsAtRest > turnsUnderWay/4 {
		t.Errorf("of %v steps, %v were on an edge and %v beside another robot's; once off, the robots turned by %.0f at rest and %.0f under way",
			driving, onEdge, together, turnsAtRest, turnsUnderWay)
	}
}

func TestRestartsAndABadNetworkChangeNothingInARouteGame(t *testing.T) {
	r := newRig(t, "corridors")
	r.restartAtRandom(25)
}

func TestTheRefereeGoesOnTalkingWhileItPlans(t *testing.T) {
	r := newRig(t, "corridors")
	r.thinking = 3 * time.Second
	r.boot().command("start").playEpisodes(1)
	r.expectSameAsPlay()
	r.expectNoWarning()
}

func TestAPersonAndAStrangerChooseEdges(t *testing.T) {
	r := newRig(t, "corridors")
	r.evaderCfg.Person, r.refereeCfg.External = true, []string{wire.Pursuer}
	r.boot(wire.Pursuer).command("start").untilPhase(msgs.StageChoosing)
	r.run(time.Second)
	arena, turn, evader := r.setup.Arena, r.turn(), r.setup.Evader()
	from := func(robot int) game.Point { return wire.Vec(r.state().Robots[robot].Position) }
	r.evader.OnChoice(&msgs.Choice{Game: turn.Game, Move: int32(arena.Moves(evader, from(evader)))})
	r.expectLog("ignoring the choice")
	r.evader.OnChoice(&msgs.Choice{Game: turn.Game, Move: 1})
	r.referee.OnChosen(r.now, wire.Pursuer, &msgs.Chosen{Game: turn.Game})
	r.untilPhase(msgs.StageRevealing)

	step := arena.Destination(0, from(0), 1).Sub(from(0))
	r.referee.OnGoal(r.now, 0, &msgs.VelocityGoal{Game: turn.Game, Velocity: msgs.Vector3{X: step.X, Y: step.Y}, Duration: 1})
	for robot := 1; robot < evader; robot++ {
		r.referee.OnMove(r.now, robot, &msgs.Choice{Game: turn.Game, Move: -3})
		r.referee.OnMove(r.now, robot, &msgs.Choice{Game: turn.Game, Move: 1})
	}
	r.untilPhase(msgs.StageMoving)
	r.expectLog("the move -3 is none of the moves")
	for _, robot := range r.state().Robots {
		if robot.Move != 1 {
			t.Errorf("%s makes the move %d", robot.Name, robot.Move)
		}
	}
}

// playRoughly plays with a localiser that errs by 5 cm and corrects in jumps, a deadband, and 0.3 s of lag.
func (r *rig) playRoughly(bound float64, episodes int) {
	r.localised(0.05, bound, nil).sluggish(0.3).boot().command("start").playEpisodes(episodes)
	r.expectNoContact()
	r.expectNoStop()
}

func TestARouteGameOnRoughRobots(t *testing.T) {
	for _, bound := range []float64{0, 0.05, 0.1} { // what the localiser owns to
		newRig(t, "building").playRoughly(bound, 2)
	}
}

// BenchmarkRoughRobots plays an episode of the building for each iteration: use -benchtime=200x.
func BenchmarkRoughRobots(b *testing.B) {
	r := newRig(b, "building")
	r.playRoughly(0.05, b.N)
	b.ReportMetric(r.world.MinSeparation, "separation-m")
	b.ReportMetric(r.world.MinClearance, "clearance-m")
	b.ReportMetric(float64(r.state().Captures), "captures")
}
