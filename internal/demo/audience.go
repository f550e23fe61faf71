package demo

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"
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

// notStarted is the referee's hold once every node is ready.
const notStarted = "waiting for the command start"

// A turn names one stage of one game.
type turn struct{ game, episode, stage uint32 }

// An audience starts the demo's game, follows it, and stops its node when it is over.
type audience struct {
	node     *ros.Node
	options  Options
	pursuers int
	score    msgs.State

	stages  map[turn]*Stage
	told    map[turn]bool
	hearing []*ros.Subscription
	err     error // the first from hear
	heldAt  time.Time
}

func newAudience(node *ros.Node, arena *game.Arena, options Options) (*audience, error) {
	robots := arena.Robots()
	a := &audience{
		node: node, options: options, pursuers: len(robots) - 1,
		stages: map[turn]*Stage{}, told: map[turn]bool{}, heldAt: time.Now(),
	}
	hear(a, "state", a.onState)
	for i, robot := range robots[:a.pursuers] {
		hear(a, robot.Name+"/percept", func(p *msgs.Percept) {
			a.note(turn{p.Game, p.Episode, p.Stage}, func(s *Stage) { s.Percepts[i] = int(p.ClassID) })
		})
	}
	hear(a, pursuer+"/decision", func(d *msgs.Decision) {
		a.note(turn{d.Game, d.Episode, d.Stage}, func(s *Stage) { s.Pursuer = d })
	})
	hear(a, evader+"/decision", func(d *msgs.Decision) {
		a.note(turn{d.Game, d.Episode, d.Stage}, func(s *Stage) { s.Evader = d })
	})
	command, err := ros.Advertise[msgs.String](node, "command", ros.Reliable)
	if err = cmp.Or(a.err, err); err != nil {
		return nil, err
	}
	node.Every(100*time.Millisecond, func() {
		deaf := slices.ContainsFunc(a.hearing, func(s *ros.Subscription) bool { return s.Matched() == 0 })
		if !options.Watch && a.score.Starts == 0 && a.score.Hold == notStarted && !deaf {
			_ = command.Publish(&msgs.String{Data: "start"}) // it is repeated until it is obeyed
		}
		a.giveUpIfHeld()
	})
	return a, nil
}

// hear subscribes so as to miss nothing.
func hear[T any, P ros.MessagePointer[T]](a *audience, topic string, receive func(*T)) {
	subscription, err := ros.Subscribe[T, P](a.node, topic, ros.QoS{Depth: 1000}, receive)
	a.hearing, a.err = append(a.hearing, subscription), cmp.Or(a.err, err)
}

func (a *audience) onState(s *msgs.State) {
	if len(s.Robots) != a.pursuers+1 {
		return
	}
	a.score = *s
	switch s.Stage.Phase {
	case msgs.StageMoving, msgs.StageEnded:
		a.note(turn{s.Stage.Game, s.Stage.Episode, s.Stage.Number}, func(stage *Stage) { stage.State = s })
	case msgs.StageFinished:
		a.node.Stop(nil)
	case msgs.StagePlacing:
		if a.options.Episodes == 0 && !a.options.Watch && s.Captures > 0 {
			a.node.Stop(nil)
		}
	}
}

// note adds to what is known of a stage, and tells of it once that is all.
func (a *audience) note(at turn, add func(*Stage)) {
	if a.told[at] {
		return
	}
	s := a.stages[at]
	if s == nil {
		s = &Stage{Percepts: slices.Repeat([]int{-1}, a.pursuers)}
		a.stages[at] = s
	}
	if add(s); !s.complete() {
		return
	}
	a.told[at] = true
	delete(a.stages, at)
	maps.DeleteFunc(a.told, func(t turn, _ bool) bool { return t.game != at.game || t.episode+1 < at.episode })
	if a.options.OnStage != nil {
		a.options.OnStage(*s)
	}
}

// giveUpIfHeld ends a demo that a fault has held up for good. A pause or an emergency stop is no fault.
func (a *audience) giveUpIfHeld() {
	const patience = time.Minute
	s := &a.score
	switch {
	case s.Stage.Session != 0 && (s.Hold == "" || s.Hold == notStarted || strings.Contains(s.Hold, "emergency stop")):
		a.heldAt = time.Now()
	case time.Since(a.heldAt) < patience:
	case s.Hold == "":
		a.node.Stop(errors.New("nothing has come from the referee for a minute: does a firewall block UDP on loopback?"))
	default:
		a.node.Stop(errors.New("the game has been held up for a minute: " + s.Hold))
	}
}
