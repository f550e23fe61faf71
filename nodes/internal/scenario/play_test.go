package scenario

import (
	"math"
	"slices"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

// expectSameAsPlay compares the finished episodes, stage by stage, with those that play gives for the same seed.
func (r *rig) expectSameAsPlay() {
	r.Helper()
	arena, score := r.setup.Arena, r.state()
	heard := slices.DeleteFunc(slices.Clone(r.stages), func(s msgs.State) bool { return int(s.Stage.Number) == r.refereeCfg.MaxStages })
	stages, total := 0, 0.0
	_, err := strategy.Play(r.Context(), r.plan, strategy.PlayOptions{
		Episodes: int(score.Episodes), MaxStages: r.refereeCfg.MaxStages, Seed: r.refereeCfg.Seed,
		Pursuer: map[bool]strategy.PlayerKind{false: "minimax", true: "learning"}[r.pursuerCfg.Options.Learn],
		OnStage: func(want strategy.Stage) {
			got := &heard[stages]
			turn := wire.TurnOf(&got.Stage)
			stages++
			total += want.Reward * math.Pow(arena.Discount(), float64(want.Number))
			if int(turn.Episode) != want.Episode || int(turn.Stage) != want.Number || !slices.Equal(r.setup.GameState(got).Env, want.State.Env) {
				r.fail("the nodes played %+v where play has %+v", got, want)
			}
			r.until("the percepts", func() bool { return len(r.percepts[turn]) == r.setup.Evader() })
			if percept := arena.JoinPercept(r.percepts[turn]); percept != want.Agent.Percept {
				r.fail("at %+v the percept was %d, and in play %d", turn, percept, want.Agent.Percept)
			}
			for side, want := range map[string]strategy.Decision{wire.Pursuer: want.Pursuer, wire.Evader: want.Evader} {
				d := r.decisions[side][turn]
				if got.Stage.Phase == msgs.StageMoving && (int(d.Action) != want.Action || r.pursuerCfg.Options.Learn && d.Bound != want.Bound || !d.GuaranteeHolds || d.GuaranteeSince != 0) {
					r.fail("the %s decided %+v, and in play %+v", side, d, want)
				}
			}
		},
	})
	if err != nil || stages == 0 || math.Abs(total-score.TotalReturn) > 1e-9 {
		r.fail("play gave %d stages worth %v (%v), and the referee counted %v", stages, total, err, score.TotalReturn)
	}
}

func (r *rig) roughen() {
	r.physics.PoseNoise, r.physics.WheelError, r.physics.Latency = 0.005, 0.05, 0.15
}

// watchArrivals checks that each stage opens with every robot truly on its spot.
func (r *rig) watchArrivals() {
	checked := 0
	r.eachPose = func() {
		// A stage is recorded as its moves are announced, with the spots of the stage before.
		for ; checked < len(r.stages); checked++ {
			for i, b := range r.world.Bases {
				if spot := wire.Vec(r.stages[checked].Robots[i].Spot); b.Pose.At.Distance(spot) > 0.05 {
					r.fail("robot %d began the stage at %v, not at %v", i, b.Pose.At, spot)
				}
			}
		}
	}
}

func TestNodesPlayAsPlayDoesAndNeverTouch(t *testing.T) {
	for name, episodes := range map[string]int{"grid3x3": 10, "lost": 40, "crowded": 6, "two-pursuers": 5, "sight": 5, "office": 3} {
		for _, holonomic := range []bool{false, true} {
			t.Run(name+map[bool]string{true: " holonomic"}[holonomic], func(t *testing.T) {
				r := newRig(t, name)
				r.roughen()
				r.physics.Holonomic = holonomic
				for i := range r.driverCfg {
					r.driverCfg[i].Holonomic = holonomic
				}
				r.watchArrivals()
				r.boot().command("start").playEpisodes(episodes)
				r.expectSameAsPlay()
				r.expectNoContact()
				r.expectNoWarning()
			})
		}
	}
}

func TestALearningPursuerLearnsAsInPlay(t *testing.T) {
	r := newRig(t, "lost")
	r.pursuerCfg.Options.Learn, r.refereeCfg.Intermission = true, time.Second
	r.boot().command("start").playEpisodes(20)
	r.expectSameAsPlay()
}

func TestCommandsKeepToTheLimits(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.roughen()
	cfg := &r.driverCfg[0]
	cfg.MaxSpeed, cfg.MaxTurnRate, cfg.Acceleration, cfg.TurnAccel = 0.4, 1, 0.3, 2
	var last, most geometry.Velocity
	r.eachPose = func() {
		const rounding = 1e-9
		v, dt := r.commands[0], posePeriod.Seconds()
		if v.Linear.Len() > cfg.MaxSpeed || math.Abs(v.Turn) > cfg.MaxTurnRate || v.Linear.Y != 0 || v.Linear.X < 0 ||
			v.Linear.Distance(last.Linear) > cfg.Acceleration*dt+rounding || math.Abs(v.Turn-last.Turn) > cfg.TurnAccel*dt+rounding {
			r.fail("the command %+v followed %+v", v, last)
		}
		last, most = v, geometry.Velocity{Linear: geometry.Vec{X: max(most.Linear.X, v.Linear.X)}, Turn: max(most.Turn, v.Turn)}
	}
	r.boot().command("start").playStages(30)
	if most.Linear.X != cfg.MaxSpeed || most.Turn != cfg.MaxTurnRate {
		t.Errorf("the fastest command was %+v: the limits were never reached", most)
	}
}

func TestASlowGoalIsDrivenSlowly(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.evaderCfg.Duration = 10
	fastest := 0.0
	r.eachPose = func() { fastest = max(fastest, r.commands[1].Linear.X) }
	r.boot().command("start").playStages(4)
	if math.Abs(fastest-0.1) > 1e-9 {
		t.Errorf("a metre in ten seconds was driven at %v m/s", fastest)
	}
}

func TestNothingMovesBeforeStartOrAfterTheLastEpisode(t *testing.T) {
	r := newRig(t, "lost")
	r.refereeCfg.Episodes = 2
	r.boot().world.Bases[0].Pose.At.X = 1.5
	r.expectStop(time.Minute)
	r.command("strat").expectStop(time.Second)
	r.expectLog(`unknown command "strat"`)

	r.command(" Start\n").playEpisodes(2)
	r.untilPhase(msgs.StageFinished)
	r.expectStop(time.Minute)

	first := r.state().Stage.Game
	r.command("start").playEpisodes(1)
	if s := r.state(); s.Stage.Game == first || s.Episodes != 1 {
		r.fail("start did not begin a new game")
	}
}

func TestPauseKeepsTheGameAndResetDropsIt(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	r.untilCruising()
	r.command("pause").expectStop(time.Minute)
	r.command("start").playEpisodes(3)
	r.expectSameAsPlay()

	r.untilCruising()
	r.command("reset").expectStop(time.Minute)
	r.stages = nil
	r.command("start").playEpisodes(2)
	r.expectSameAsPlay()
}

func TestDifferentPlansMoveNothing(t *testing.T) {
	for _, odd := range newRig(t, "lost").nodeNames() {
		t.Run(odd, func(t *testing.T) {
			r := newRig(t, "lost")
			r.planOf[odd], r.refereeCfg.Autostart = "0123456789abcdef", true
			r.boot().world.Bases[0].Pose.At.X = 1.5 // so that even the drive to the start is at stake
			r.command("start").expectStop(time.Minute)
			r.expectLog("ERROR referee: different plans: ")
			r.expectLog("ERROR " + odd + ": different plans: ")

			delete(r.planOf, odd)
			r.launch(odd)
			r.playEpisodes(1)
		})
	}
}

// Each robot's odometry starts at its own zero, and a map's frame is anywhere.
func TestPosesInAnyFrame(t *testing.T) {
	r := newRig(t, "lost")
	r.driverCfg[0].Frame = geometry.Pose{At: geometry.Vec{X: 0.25, Y: 0.3}, Yaw: 2}
	r.driverCfg[1].Frame = geometry.Pose{At: geometry.Vec{X: -140, Y: 77}, Yaw: -1}
	r.boot().command("start").playEpisodes(3)
	r.expectSameAsPlay()
	r.expectNoContact()
}

func TestSoak(t *testing.T) {
	episodes := 1000
	if testing.Short() {
		episodes = 50
	}
	newRig(t, "lost").soak(episodes)
}

// BenchmarkSoak plays an episode of the 3×3 game for each iteration: use -benchtime=1000x.
func BenchmarkSoak(b *testing.B) {
	r := newRig(b, "grid3x3")
	b.ResetTimer()
	r.soak(b.N)
	b.ReportMetric(r.world.MinSeparation, "separation-m")
	b.ReportMetric(r.world.MinClearance, "clearance-m")
	b.ReportMetric(r.state().TotalReturn/float64(b.N), "mean-return")
}

func (r *rig) soak(episodes int) {
	r.roughen()
	r.watchArrivals()
	r.boot().command("start").playEpisodes(episodes)
	r.expectNoContact()
	r.expectNoWarning()
}

func TestDriversThatKnowOnlyTheReleasedTopicsPlayToo(t *testing.T) {
	r := newRig(t, "lost")
	r.untyped = true
	r.boot().command("start").playEpisodes(3)
	r.expectSameAsPlay()
	r.expectNoContact()
	r.expectNoWarning()
}
