package viewer

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"quarry/game"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
)

// A rig is a board, with the test in place of the other nodes.
type rig struct {
	*Board
	*outbox
}

// An outbox keeps what a board has sent.
type outbox struct {
	sentMu sync.Mutex
	sent   []string
}

func newRig(t *testing.T, text string, names ...string) *rig {
	return rigOf(cells(t, text, names...))
}

func rigOf(arena *game.Arena) *rig {
	r := &rig{outbox: new(outbox)}
	r.Board = NewBoard(arena, "abc", r.outputs())
	r.Tick("", false)
	return r
}

func (r *outbox) outputs() Outputs {
	note := func(words ...any) {
		r.sentMu.Lock()
		defer r.sentMu.Unlock()
		r.sent = append(r.sent, strings.TrimSpace(fmt.Sprintln(words...)))
	}
	return Outputs{
		Command: func(m *msgs.String) { note(m.Data) },
		Estop:   func(m *msgs.Bool) { note("estop", m.Data) },
		Choice:  func(m *msgs.Choice) { note("stage", m.Stage, "move", m.Move) },
		Walk:    func(m *msgs.Twist) { note(fmt.Sprintf("walk %.2f %.2f", m.Linear.X, m.Linear.Y)) },
	}
}

// messages lists all that the board has sent.
func (r *outbox) messages() string {
	r.sentMu.Lock()
	defer r.sentMu.Unlock()
	return strings.Join(r.sent, ", ")
}

func (r *outbox) expect(t *testing.T, want string) {
	t.Helper()
	if got := r.messages(); got != want {
		t.Fatalf("the board sent %q, want %q", got, want)
	}
}

var starts = []msgs.Point{{X: 0.5, Y: 0.5}, {X: 2.5, Y: 2.5}}

// state is a stage of episode 0 of game 1, with the robots at their starts.
func state(number uint32, phase uint8) *msgs.State {
	s := &msgs.State{Stage: msgs.Stage{Game: 1, Number: number, Phase: phase}, Running: phase != msgs.StageWaiting}
	for _, at := range starts {
		s.Robots = append(s.Robots, msgs.RobotState{Position: at, Spot: at})
	}
	return s
}

func decision(side Side, stage uint32) *msgs.Decision {
	d := &msgs.Decision{
		Game: 1, Stage: stage, Action: 1, Strategy: []float64{0.25, 0.75, 0, 0, 0, 0, 0, 0}, Bound: 6.509, LowerBound: 6.509, UpperBound: 6.951, GuaranteeHolds: true,
		Belief: []msgs.Particle{{Positions: slices.Clone(starts), Weight: 1, Value: 6.509}}, BeliefSize: 1,
	}
	if side == Evader {
		d.Action, d.Strategy, d.Bound = 2, []float64{0, 0, 0.4, 0.6}, 6.951
	}
	return d
}

// decide plays stage 0 up to its moves.
func (r *rig) decide() {
	r.OnState(state(0, msgs.StageMoving))
	r.OnDecision(Pursuer, decision(Pursuer, 0))
	r.OnDecision(Evader, decision(Evader, 0))
}

func cells(t *testing.T, text string, names ...string) *game.Arena {
	return load(t, scenetest.Cells(t, text, names...))
}

func flat(t *testing.T, text string) *game.Arena { return load(t, scenetest.Flat(t, text)) }

func load(t *testing.T, path string) *game.Arena {
	t.Helper()
	model, err := game.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return model.(*game.Arena)
}

// hold gives the fleet's reason for holding the robots.
func (r *rig) hold(code uint16) {
	r.OnOrders(&msgs.Orders{Plan: "abc", Hold: msgs.Reason{Code: code, Robot: "evader"}, Orders: make([]msgs.Order, len(r.drivers))})
}
