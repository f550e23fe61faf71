package viewer

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"quarry/internal/geometry"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
)

func TestADecisionStaysSecretUntilBothHaveChosen(t *testing.T) {
	r := newRig(t, scenetest.Game)
	r.decide()
	for _, phase := range []uint8{msgs.StageChoosing, msgs.StageSteering} {
		r.OnState(state(1, phase))
		r.OnDecision(Pursuer, decision(Pursuer, 1))
		if shown := r.view().Sides[Pursuer]; shown.Stage != 0 || shown.Current {
			t.Errorf("in phase %d of stage 1 the view shows %+v", phase, shown)
		}
	}
	r.OnState(state(1, msgs.StageMoving))
	if shown := r.view().Sides[Pursuer]; shown.Stage != 1 || !shown.Current {
		t.Errorf("once the robots move, the view shows %+v", shown)
	}
	next := state(0, msgs.StagePlacing)
	next.Stage.Episode = 1
	if r.OnState(next); r.view().Sides != [2]*thought{} {
		t.Error("a decision outlived its episode")
	}
}

func TestALateDecisionIsDrawnWhereItWasMade(t *testing.T) {
	r := newRig(t, scenetest.Game)
	r.OnState(state(0, msgs.StageMoving))
	moved := state(1, msgs.StageChoosing)
	moved.Robots[0].Position.Y = 1.5
	r.OnState(moved)
	r.OnDecision(Pursuer, decision(Pursuer, 0))
	if from := r.view().Sides[Pursuer].Options[0].From; from != point(starts[0]) {
		t.Errorf("the arrows start at %v", from)
	}
}

func TestNoBoundIsShownWithoutItsGuarantee(t *testing.T) {
	r := newRig(t, scenetest.Game)
	r.decide()
	if sides := r.view().Sides; sides[Pursuer].Bound != "6.50" || sides[Evader].Bound != "6.96" {
		t.Errorf("the bounds read %s and %s", sides[Pursuer].Bound, sides[Evader].Bound)
	}
	d := decision(Pursuer, 0)
	d.GuaranteeHolds, d.Reason = false, "it was pushed"
	r.OnDecision(Pursuer, d)
	if shown := r.view().Sides[Pursuer]; shown.Bound != "" || shown.Caveat != "No guarantee: it was pushed." {
		t.Errorf("the view shows %+v", shown)
	}
}

func TestOddMessagesNeverSpoilTheView(t *testing.T) {
	r := newRig(t, scenetest.Game)
	painter := NewPainter(r.Board, "map", geometry.Pose{})
	decided := func(change func(*msgs.Decision)) func() {
		return func() {
			for _, side := range []Side{Pursuer, Evader} {
				d := decision(side, 0)
				change(d)
				r.OnDecision(side, d)
			}
		}
	}
	for name, send := range map[string]func(){
		"a long strategy":   decided(func(d *msgs.Decision) { d.Strategy = make([]float64, 99) }),
		"no strategy":       decided(func(d *msgs.Decision) { d.Strategy, d.Belief = nil, nil }),
		"a NaN chance":      decided(func(d *msgs.Decision) { d.Strategy[0] = math.NaN() }),
		"a negative chance": decided(func(d *msgs.Decision) { d.Strategy[d.Action] = -5 }),
		"an unknown action": decided(func(d *msgs.Decision) { d.Action = -7 }),
		"a missing robot":   decided(func(d *msgs.Decision) { d.Belief[0].Positions = starts[:1] }),
		"a far position":    decided(func(d *msgs.Decision) { d.Belief[0].Positions[1].X = -1e30 }),
		"a negative weight": decided(func(d *msgs.Decision) { d.Belief[0].Weight = -1 }),
		"an endless time":   decided(func(d *msgs.Decision) { d.SolveSeconds = math.Inf(1) }),
		"an unknown class":  func() { r.OnPercept(0, &msgs.Percept{Game: 1, ClassID: 9}) },
		"a NaN pose":        func() { r.OnStatus(0, &msgs.DriverStatus{Located: true, Yaw: math.NaN()}) },
		"a NaN score": func() {
			s := state(0, msgs.StageMoving)
			s.Episodes, s.TotalReturn = 1, math.NaN()
			r.OnState(s)
		},
	} {
		r.decide()
		send()
		if _, err := json.Marshal([]any{r.view(), painter.Game()}); err != nil {
			t.Errorf("after %s: %v", name, err)
		}
	}
}

func TestStatus(t *testing.T) {
	for want, change := range map[string]func(*msgs.State){
		"Playing: episode 0, stage 3":                        func(*msgs.State) {},
		"Paused: episode 0, stage 3":                         func(s *msgs.State) { s.Running = false },
		"Held: pursuer is stuck":                             func(s *msgs.State) { s.Hold = "pursuer is stuck" },
		"Ready: nothing moves before the start":              func(s *msgs.State) { *s = *state(0, msgs.StageWaiting) },
		"Placing: waiting for evader":                        func(s *msgs.State) { s.Stage.Phase, s.Awaited = msgs.StagePlacing, "evader" },
		"Escaped: episode 0, stage 3, the limit on stages":   func(s *msgs.State) { s.Stage.Phase = msgs.StageEnded },
		"Finished: the last episode is over":                 func(s *msgs.State) { s.Stage.Phase = msgs.StageFinished },
		"Captured: episode 0, stage 3, for a return of 34.3": func(s *msgs.State) { s.Stage.Phase, s.Caught, s.EpisodeReturn = msgs.StageEnded, true, 34.3 },
	} {
		r, s := newRig(t, scenetest.Game), state(3, msgs.StageMoving)
		change(s)
		r.OnState(s)
		if v := r.view(); v.Status+": "+v.Detail != want {
			t.Errorf("got %s: %s, want %s", v.Status, v.Detail, want)
		}
	}
}

func TestAHoldIsKnownByItsCode(t *testing.T) {
	for code, want := range map[uint16]string{msgs.ReasonNotStarted: "Ready", msgs.ReasonIdentifying: "Identifying", msgs.ReasonStalled: "Held"} {
		r, s := newRig(t, scenetest.Game), state(0, msgs.StageWaiting)
		s.Hold = "identify: not started"
		r.hold(code)
		if r.OnState(s); r.view().Status != want {
			t.Errorf("with the code %d, the status is %s", code, r.view().Status)
		}
	}
}

func TestTheScoreKeepsItsMeanAndErrorInBoundedMemory(t *testing.T) {
	r, random := newRig(t, scenetest.Game), rand.New(rand.NewPCG(1, 2))
	var returns []float64
	total := 0.0
	for range 5000 {
		returns = append(returns, 100*random.Float64())
		total += returns[len(returns)-1]
		s := state(0, msgs.StagePlacing)
		s.Episodes, s.TotalReturn = uint32(len(returns)), total
		r.OnState(s)
		r.OnState(s)
	}
	marks := r.view().Score
	mean, deviation := stat.MeanStdDev(returns, nil)
	last := marks[len(marks)-1]
	if len(marks) < 50 || len(marks) > 121 || last.Episodes != 5000 ||
		math.Abs(last.Mean-mean) > 1e-9 || math.Abs(last.StandardError-stat.StdErr(deviation, 5000)) > 1e-9 {
		t.Errorf("%d marks end on %+v, but the mean is %v and the deviation %v", len(marks), last, mean, deviation)
	}
	reset := state(0, msgs.StageWaiting)
	reset.Stage.Game = 2
	if r.OnState(reset); r.view().Score != nil {
		t.Error("the score outlived a reset")
	}
}

func refused(t *testing.T, err error, reason string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want a refusal with %q", err, reason)
	}
}

func (r *rig) press(t *testing.T, buttons ...string) {
	t.Helper()
	for _, name := range buttons {
		if err := r.command(order{Name: name}); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAStopIsRepeatedUntilItIsReleased(t *testing.T) {
	r := newRig(t, scenetest.Game)
	r.Tick("the referee is lost", false)
	refused(t, r.command(order{Name: "start"}), "the referee is lost")
	r.press(t, "stop")
	r.Tick("", false)
	refused(t, r.command(order{Name: "start"}), "release the emergency stop")
	r.press(t, "release", "start")
	r.Tick("", false)
	r.expect(t, "estop true, pause, estop true, estop false, pause, start")
}

func TestALateCopyOfAStopIsNotAnotherStop(t *testing.T) {
	r := newRig(t, scenetest.Game)
	for _, o := range []order{{Name: "stop", Press: 0.5}, {Name: "release"}, {Name: "stop", Press: 0.5}, {Name: "stop", Press: 0.7}} {
		if err := r.command(o); err != nil {
			t.Fatal(err)
		}
	}
	r.expect(t, "estop true, pause, estop false, estop true, pause")
}

func TestSomeoneElsesStopIsNotReleased(t *testing.T) {
	r := newRig(t, scenetest.Game)
	r.OnStatus(1, &msgs.DriverStatus{Estop: true})
	refused(t, r.command(order{Name: "release"}), "not pressed on this page")
	refused(t, r.command(order{Name: "start"}), "release the emergency stop")
	if v := r.view(); v.Status != "Stopped" || v.CanRelease || v.CanStart {
		t.Errorf("the view is %+v", v)
	}
	r.expect(t, "")
}

func TestAnotherStopOutlastsThePages(t *testing.T) {
	r := newRig(t, scenetest.Game)
	r.OnStatus(1, &msgs.DriverStatus{Estop: true})
	r.press(t, "stop", "stop")
	refused(t, r.command(order{Name: "release", Stops: new(1)}), "pressed again")
	r.press(t, "release")
	r.Tick("", false)
	refused(t, r.command(order{Name: "identify"}), "release the emergency stop")
	if v := r.view(); v.CanStart || v.Detail != "an emergency stop is pressed elsewhere: release it there" {
		t.Errorf("the view is %+v", v)
	}
}

func TestAPersonCommitsOneMoveAStage(t *testing.T) {
	r, now := newRig(t, scenetest.Game), turn{Game: 1, Stage: 4}
	r.OnState(state(4, msgs.StageChoosing))
	refused(t, r.choose(now, 2), "plays by itself")
	r.Tick("", true)
	refused(t, r.choose(now, 4), "no move 4")
	refused(t, r.choose(now, -1), "no move -1")
	refused(t, r.choose(turn{Game: 1, Stage: 3}, 2), "not the time")
	if err := r.choose(now, 2); err != nil {
		t.Fatal(err)
	}
	refused(t, r.choose(now, 3), "already committed")
	r.OnState(state(4, msgs.StageChoosing))
	r.OnState(state(4, msgs.StageMoving))
	r.OnState(state(5, msgs.StageChoosing))
	r.expect(t, "stage 4 move 2, stage 4 move 2")
}
