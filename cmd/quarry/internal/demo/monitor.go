package demo

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/ros"
	"quarry/msgs"
)

// A Stage is one stage as it was heard over DDS.
type Stage struct {
	State    *msgs.State // in the phase MOVING, or ENDED if nobody moves
	Percepts []int       // a class for each pursuer
	// The sides' decisions are nil in the phase ENDED.
	Pursuer, Evader *msgs.Decision
}

func (s *Stage) complete() bool {
	return s.State != nil && !slices.Contains(s.Percepts, -1) &&
		(s.State.Stage.Phase == msgs.StageEnded || s.Pursuer != nil && s.Evader != nil)
}

// A turn names one stage of one game.
type turn struct{ game, episode, stage uint32 }

// A monitor starts the demo's game, follows it, and stops its node when it is over.
type monitor struct {
	node     *ros.Node
	options  Options
	pursuers int
	score    msgs.State
	hold     msgs.Reason

	stages            map[turn]*Stage
	told              map[turn]bool
	hearing           []*ros.Subscription
	err               error // the first from hear
	heldAt, putBackAt time.Time
}

func newMonitor(node *ros.Node, arena *game.Arena, options Options) (*monitor, error) {
	robots := arena.Robots()
	m := &monitor{
		node: node, options: options, pursuers: len(robots) - 1,
		stages: map[turn]*Stage{}, told: map[turn]bool{}, heldAt: time.Now(),
	}
	hear(m, "state", m.onState)
	hear(m, "orders", func(o *msgs.Orders) { m.hold = o.Hold })
	for i, robot := range robots[:m.pursuers] {
		hear(m, robot.Name+"/percept", func(p *msgs.Percept) {
			m.note(turn{p.Game, p.Episode, p.Stage}, func(s *Stage) { s.Percepts[i] = int(p.ClassID) })
		})
	}
	hear(m, pursuer+"/decision", func(d *msgs.Decision) {
		m.note(turn{d.Game, d.Episode, d.Stage}, func(s *Stage) { s.Pursuer = d })
	})
	hear(m, evader+"/decision", func(d *msgs.Decision) {
		m.note(turn{d.Game, d.Episode, d.Stage}, func(s *Stage) { s.Evader = d })
	})
	command, err := ros.Advertise[msgs.String](node, "command", ros.Reliable)
	if err = cmp.Or(m.err, err); err != nil {
		return nil, err
	}
	node.Every(100*time.Millisecond, func() {
		deaf := slices.ContainsFunc(m.hearing, func(s *ros.Subscription) bool { return s.Matched() == 0 })
		if !options.Watch && m.score.Starts == 0 && m.hold.Code == msgs.ReasonNotStarted && !deaf {
			_ = command.Publish(&msgs.String{Data: "start"}) // it is repeated until it is obeyed
		}
		// The simulator carries the robots back to their marks, as a person would.
		if !options.Watch && m.hold.Code == msgs.ReasonPoseLost && time.Since(m.putBackAt) > time.Second {
			m.putBackAt = time.Now()
			_, _ = command.Publish(&msgs.String{Data: "placed"}), command.Publish(&msgs.String{Data: "start"})
		}
		m.giveUpIfHeld()
	})
	return m, nil
}

// hear subscribes so as to miss nothing.
func hear[T any, P ros.MessagePointer[T]](m *monitor, topic string, receive func(*T)) {
	subscription, err := ros.Subscribe[T, P](m.node, topic, ros.QoS{Depth: 1000}, receive)
	m.hearing, m.err = append(m.hearing, subscription), cmp.Or(m.err, err)
}

func (m *monitor) onState(s *msgs.State) {
	if len(s.Robots) != m.pursuers+1 {
		return
	}
	m.score = *s
	switch s.Stage.Phase {
	case msgs.StageMoving, msgs.StageEnded:
		m.note(turn{s.Stage.Game, s.Stage.Episode, s.Stage.Number}, func(stage *Stage) { stage.State = s })
	case msgs.StageFinished:
		m.node.Stop(nil)
	case msgs.StagePlacing:
		if m.options.Episodes == 0 && !m.options.Watch && s.Captures > 0 {
			m.node.Stop(nil)
		}
	}
}

// note adds to what is known of a stage, and tells of it once that is all.
func (m *monitor) note(at turn, add func(*Stage)) {
	if m.told[at] {
		return
	}
	s := m.stages[at]
	if s == nil {
		s = &Stage{Percepts: slices.Repeat([]int{-1}, m.pursuers)}
		m.stages[at] = s
	}
	if add(s); !s.complete() {
		return
	}
	m.told[at] = true
	delete(m.stages, at)
	maps.DeleteFunc(m.told, func(t turn, _ bool) bool { return t.game != at.game || t.episode+1 < at.episode })
	if m.options.OnStage != nil {
		m.options.OnStage(*s)
	}
}

// giveUpIfHeld ends a demo that a fault has held up for good. A pause or an emergency stop is no fault.
func (m *monitor) giveUpIfHeld() {
	const patience, toReadAPlan = time.Minute, 5 * time.Minute
	starting := m.hold.Code == msgs.ReasonNodeMissing && len(m.told) == 0
	harmless := []uint16{msgs.ReasonNone, msgs.ReasonNotStarted, msgs.ReasonEmergencyStop, msgs.ReasonPoseLost}
	switch {
	case m.score.Stage.Session != 0 && slices.Contains(harmless, m.hold.Code):
		m.heldAt = time.Now()
	case time.Since(m.heldAt) < patience:
	case starting && time.Since(m.heldAt) < toReadAPlan: // a building's plan is slow to read on a busy machine
	case m.score.Stage.Session == 0:
		m.node.Stop(errors.New("nothing has come from the referee for a minute: does a firewall block UDP on loopback?"))
	default:
		m.node.Stop(errors.New("the game has been held up for a minute: " + m.hold.Text))
	}
}
