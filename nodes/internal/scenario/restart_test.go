package scenario

import (
	"slices"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/match"
	"quarry/nodes/internal/player"
	"quarry/nodes/internal/released"
	"quarry/nodes/internal/wire"
)

type memory struct{ data []byte }

func (m *memory) Load() ([]byte, error)  { return m.data, nil }
func (m *memory) Save(data []byte) error { m.data = data; return nil }

// jumble makes the network lose a fifth of the messages, and repeat and reorder others, some by seconds.
func (r *rig) jumble() {
	r.route = func(_, _ string) (delays []time.Duration) {
		if r.random.Float64() >= 0.2 {
			delays = append(delays, time.Duration(r.random.IntN(40))*time.Millisecond)
		}
		if r.random.Float64() < 0.02 {
			delays = append(delays, time.Duration(r.random.IntN(8000))*time.Millisecond)
		}
		return delays
	}
}

func TestABadNetworkChangesNothingInTheGame(t *testing.T) {
	for _, name := range []string{"lost", "crowded"} {
		r := newRig(t, name)
		r.roughen()
		r.jumble()
		r.boot().command("start").playEpisodes(3)
		r.expectSameAsPlay()
		r.expectNoContact()
	}
}

// With memory, any node can be killed at any moment, and the game is the one that would have been played.
func TestRestartsAtRandomChangeNothingInTheGame(t *testing.T) {
	newRig(t, "lost").restartAtRandom(150)
}

func (r *rig) restartAtRandom(times int) {
	r.pursuerCfg.Memory, r.evaderCfg.Memory, r.refereeCfg.Autostart = new(memory), new(memory), true
	r.jumble()
	r.boot().untilPhase(msgs.StageMoving)
	names, phases := r.nodeNames(), []uint8{msgs.StageChoosing, msgs.StageRevealing, msgs.StageMoving, msgs.StageEnded, msgs.StagePlacing}
	for range times {
		phase, name := phases[r.random.IntN(len(phases))], names[r.random.IntN(len(names))]
		r.untilPhase(phase)
		r.run(time.Duration(r.random.IntN(3)*r.random.IntN(1000)) * time.Millisecond)
		r.kill(name)
		for i := range r.drivers {
			if name == r.driverName(i) {
				r.world.Command(i, geometry.Velocity{}) // as its guard would
			}
		}
		r.run(time.Duration(r.random.IntN(1500)) * time.Millisecond)
		r.launch(name)
		r.run(2 * time.Second)
	}
	r.playEpisodes(1)
	r.stages = slices.CompactFunc(r.stages, func(a, b msgs.State) bool { return wire.TurnOf(&a.Stage) == wire.TurnOf(&b.Stage) })
	r.expectSameAsPlay()
	r.expectNoContact()
}

func TestAStrategyNodeWithoutMemorySaysThatTheGuaranteeRestarts(t *testing.T) {
	for _, side := range []string{wire.Pursuer, wire.Evader} {
		r := newRig(t, "grid3x3").boot().command("start")
		r.untilCruising()
		next := r.turn().Next()
		r.kill(side)
		r.expectStop(time.Second)
		r.launch(side)
		r.expectRestartAt(next, "did not play the stage before", side)
	}
}

func TestMemoryKeepsAnUnseededDraw(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.pursuerCfg.Options.Seed, r.pursuerCfg.Memory, r.evaderCfg.Person = nil, player.File(t.TempDir()+"/memory"), true
	r.boot().command("start").untilPhase(msgs.StageChoosing)
	r.run(time.Second)
	drawn := *r.pursuer.Decision()
	for range 10 {
		r.launch(wire.Pursuer)
		r.run(time.Second)
		if d := r.pursuer.Decision(); d.Game == 0 || d.Action != drawn.Action || d.SolveSeconds != drawn.SolveSeconds {
			t.Fatalf("the decision %+v became %+v", drawn, d)
		}
	}
}

func TestADamagedMemoryIsNotUsed(t *testing.T) {
	r, m := newRig(t, "grid3x3"), new(memory)
	r.pursuerCfg.Memory = m
	r.boot().command("start").untilCruising()
	m.data[len(m.data)-9]++
	r.launch(wire.Pursuer)
	r.expectLog("starting without the memory: it is damaged")
	r.expectRestartAt(r.turn().Next(), "did not play", wire.Pursuer)
}

func TestThePursuerNoticesThatAnotherMoveWasPlayed(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.route = func(_, _ string) []time.Duration { return []time.Duration{wire.Tick} }
	r.boot().command("start").untilPhase(msgs.StageChoosing)
	turn, other := r.turn(), r.setup.Arena.Robots()[0].Moves[0]
	r.until("the draw", func() bool { return r.pursuer.Decision().Game != 0 })
	if r.pursuer.Decision().Action == 0 {
		other = r.setup.Arena.Robots()[0].Moves[1]
	}
	r.referee.OnGoal(r.now, 0, &msgs.VelocityGoal{Game: turn.Game, Velocity: msgs.Vector3{X: other.X, Y: other.Y}, Duration: 1})
	r.expectRestartAt(turn.Next(), "not the one that this node drew", wire.Pursuer)
}

func TestANewRefereeTakesOverPaused(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	r.playEpisodes(2)
	r.untilCruising()
	turn := r.turn()
	r.launch(wire.Referee)
	r.expectStop(time.Minute)
	if r.turn() != turn || r.hold().Code != msgs.ReasonNotStarted {
		r.fail("the game was at %+v", turn)
	}
	r.command("start").playEpisodes(2)
	r.expectSameAsPlay()
}

func TestReplayedOrdersMoveNothing(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	var recording []msgs.State
	r.eachPose = func() {
		s := *r.state()
		s.Robots = slices.Clone(s.Robots)
		recording = append(recording, s)
	}
	r.playEpisodes(1)
	r.eachPose = nil
	r.kill(wire.Referee)
	for _, restart := range []bool{false, true} {
		for i := range r.drivers {
			if restart {
				r.launch(r.driverName(i))
			}
		}
		r.run(time.Second)
		r.drove = false
		for _, s := range recording {
			r.broadcast(&s)
			r.run(posePeriod)
		}
		if r.drove {
			t.Errorf("a recording moved a robot (drivers restarted: %v)", restart)
		}
	}
}

func TestTwoNodesOfOneNameStopTheGame(t *testing.T) {
	t.Run("referee", func(t *testing.T) {
		r := newRig(t, "lost").boot().command("start")
		r.untilCruising()
		r.running["twin"] = match.New(r.setup, r.refereeCfg, r.refereeOutputs("twin")).Tick
		r.expectStop(5 * time.Second)
		r.expectLog("two nodes act as referee")
		r.kill("twin")
		r.playEpisodes(1)
	})
	t.Run("driver", func(t *testing.T) {
		r := newRig(t, "lost").boot().command("start")
		r.untilCruising()
		out := r.driverOutputs(1)
		r.running["twin"] = released.NewDriver(r.setup.Arena.Layout(), r.setup.Plan, r.driverCfg[1], out).Tick
		r.expectStop(5 * time.Second)
		r.expectLog("two nodes act as evader_driver")
	})
}
