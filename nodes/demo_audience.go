package nodes

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/referee"
	"quarry/nodes/internal/wire"
)

// A DemoStage is one stage as it was heard over DDS.
type DemoStage struct {
	State    *msgs.State // in the phase MOVING, or ENDED if nobody moves
	Percepts []int       // a class for each pursuer
	// The sides' decisions are nil in the phase ENDED.
	Pursuer, Evader *msgs.Decision
}

func (s *DemoStage) complete() bool {
	return s.State != nil && !slices.Contains(s.Percepts, -1) &&
		(s.State.Stage.Phase == msgs.StageEnded || s.Pursuer != nil && s.Evader != nil)
}

// An audience starts the demo's game, follows it, and stops its node when it is over.
type audience struct {
	h       *host
	options DemoOptions
	score   msgs.State

	stages  map[wire.Turn]*DemoStage
	told    map[wire.Turn]bool
	hearing []*ros.Subscription
	heldAt  time.Duration
}

func newAudience(h *host, options DemoOptions) *audience {
	a := &audience{h: h, options: options, stages: map[wire.Turn]*DemoStage{}, told: map[wire.Turn]bool{}}
	all := ros.QoS{Depth: 1000}
	a.hearing = append(a.hearing, subscribe(h, stateTopic, all, a.onState))
	for i, robot := range h.table.Names()[:h.table.Evader()] {
		a.hearing = append(a.hearing, subscribe(h, perceptTopic(robot), all, func(_ time.Duration, p *msgs.Percept) {
			a.note(wire.Turn{Game: p.Game, Episode: p.Episode, Stage: p.Stage}, func(s *DemoStage) { s.Percepts[i] = int(p.ClassID) })
		}))
	}
	for _, side := range []string{wire.Pursuer, wire.Evader} {
		a.hearing = append(a.hearing, subscribe(h, decisionTopic(side), all, func(_ time.Duration, d *msgs.Decision) {
			a.note(wire.Turn{Game: d.Game, Episode: d.Episode, Stage: d.Stage}, func(s *DemoStage) {
				if side == wire.Pursuer {
					s.Pursuer = d
				} else {
					s.Evader = d
				}
			})
		}))
	}
	command := advertise[msgs.String](h, commandTopic, ros.Reliable)
	h.Every(100*time.Millisecond, func() {
		deaf := slices.ContainsFunc(a.hearing, func(s *ros.Subscription) bool { return s.Matched() == 0 })
		if !options.Watch && a.score.Starts == 0 && a.score.Hold == referee.NotStarted && !deaf {
			command(&msgs.String{Data: "start"})
		}
		a.giveUpIfHeld()
	})
	return a
}

func (a *audience) onState(_ time.Duration, s *msgs.State) {
	if !a.h.table.Fits(s) {
		return
	}
	a.score = *s
	switch s.Stage.Phase {
	case msgs.StageMoving, msgs.StageEnded:
		a.note(wire.TurnOf(&s.Stage), func(stage *DemoStage) { stage.State = s })
	case msgs.StageFinished:
		a.h.Stop(nil)
	case msgs.StagePlacing:
		if a.options.Episodes == 0 && !a.options.Watch && s.Captures > 0 {
			a.h.Stop(nil)
		}
	}
}

// note adds to what is known of a stage, and tells of it once that is all.
func (a *audience) note(turn wire.Turn, add func(*DemoStage)) {
	if a.told[turn] {
		return
	}
	s := a.stages[turn]
	if s == nil {
		s = &DemoStage{Percepts: slices.Repeat([]int{-1}, a.h.table.Evader())}
		a.stages[turn] = s
	}
	if add(s); !s.complete() {
		return
	}
	a.told[turn] = true
	delete(a.stages, turn)
	maps.DeleteFunc(a.told, func(t wire.Turn, _ bool) bool { return t.Game != turn.Game || t.Episode+1 < turn.Episode })
	if a.options.OnStage != nil {
		a.options.OnStage(*s)
	}
}

// giveUpIfHeld ends a demo that a fault has held up for good. A pause or an emergency stop is no fault.
func (a *audience) giveUpIfHeld() {
	const patience = time.Minute
	s := &a.score
	switch {
	case s.Stage.Session != 0 && (s.Hold == "" || s.Hold == referee.NotStarted || strings.Contains(s.Hold, "emergency stop")):
		a.heldAt = a.h.now()
	case a.h.now()-a.heldAt < patience:
	case s.Hold == "":
		a.h.Stop(errors.New("nothing has come from the referee for a minute: does a firewall block UDP on loopback?"))
	default:
		a.h.Stop(errors.New("the game has been held up for a minute: " + s.Hold))
	}
}
