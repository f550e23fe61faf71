package player

import (
	"fmt"
	"time"

	"quarry/game"
	"quarry/msgs"
	"quarry/nodes/internal/nav"
	"quarry/nodes/internal/wire"
)

// PerceptionOutputs is where the perception node's messages go.
type PerceptionOutputs struct {
	Heartbeat func(*msgs.Heartbeat)
	Percept   func(pursuer int, p *msgs.Percept)
	Log       wire.Logger
}

// Perception runs the network once a stage, on the poses measured with the robots at rest.
type Perception struct {
	member
	out PerceptionOutputs

	// Strayed describes a robot that at the last reading was beyond the network's tolerance, if any.
	Strayed string

	state    *msgs.State
	since    uint64 // the first message of this turn in which percepts were wanted; 0 if they are not
	links    []wire.Link
	statuses []msgs.DriverStatus

	turn       wire.Turn
	percepts   []msgs.Percept
	tolerances map[[2]nav.Vec]float64
}

// NewPerception returns a node that has heard nothing yet.
func NewPerception(setup *wire.Setup, out PerceptionOutputs) *Perception {
	p := &Perception{
		member: newMember(wire.Perception, setup, out.Heartbeat, out.Log), out: out,
		statuses: make([]msgs.DriverStatus, len(setup.Robots)), tolerances: map[[2]nav.Vec]float64{},
	}
	for range setup.Robots {
		p.links = append(p.links, wire.Link{Timeout: patience})
	}
	return p
}

// OnState takes the referee's state, and answers with the percepts if they are wanted and known.
func (p *Perception) OnState(now time.Duration, s *msgs.State) {
	if !p.hears(now, &s.Stage) || !p.setup.Fits(s) {
		return
	}
	switch before := p.state; {
	case !wire.Deciding(s.Stage.Phase) && s.Stage.Phase != msgs.StageEnded:
		p.since = 0
	case p.since == 0 || wire.TurnOf(&before.Stage) != wire.TurnOf(&s.Stage) || before.Stage.Session != s.Stage.Session:
		p.since = s.Stage.Sequence
	}
	if p.state = s; p.since != 0 && (p.turn == wire.TurnOf(&s.Stage) || p.read()) {
		p.send()
	}
}

// OnStatus takes a driver's report.
func (p *Perception) OnStatus(now time.Duration, robot int, s *msgs.DriverStatus) {
	if !wire.Sound(s) || !p.links[robot].Accept(now, s.Session, s.Sequence) {
		return
	}
	if p.statuses[robot] = *s; p.since != 0 && p.turn != wire.TurnOf(&p.state.Stage) && p.read() {
		p.send()
	}
}

func (p *Perception) send() {
	for i, percept := range p.percepts {
		p.out.Percept(i, &percept)
	}
}

// read classifies the poses, if all were measured at rest after the stage opened.
func (p *Perception) read() bool {
	stage := &p.state.Stage
	for _, s := range p.statuses {
		if s.HeardSession != stage.Session || s.HeardSequence < p.since || !s.Located || !s.AtRest {
			return false
		}
	}
	arena, evader := p.setup.Arena, p.setup.Evader()
	p.turn, p.percepts, p.Strayed = wire.TurnOf(stage), nil, ""
	for i := range evader {
		// A parked robot stands in for one at its position in the game.
		own, ownError := p.sighting(i)
		other, otherError := p.sighting(evader)
		class := arena.Classify(game.Point(own.Add(ownError)), game.Point(other.Add(otherError)))
		p.percepts = append(p.percepts, msgs.Percept{Game: stage.Game, Episode: stage.Episode, Stage: stage.Number, ClassID: int32(class)})

		tolerance := p.tolerance(own, other)
		p.watchStray(i, ownError.Len(), tolerance)
		if arena.Grid().Sight > 0 {
			p.watchStray(evader, otherError.Len(), tolerance)
		}
	}
	return true
}

// sighting returns a robot's position in the game, and how far from its spot it is measured to be.
func (p *Perception) sighting(robot int) (position, off nav.Vec) {
	r := &p.state.Robots[robot]
	return wire.Vec(r.Position), wire.Vec(p.statuses[robot].Position).Sub(wire.Vec(r.Spot))
}

// tolerance is how far robots may be from two positions with no change of class. With sight, each is a slow proof.
func (p *Perception) tolerance(pursuer, evader nav.Vec) float64 {
	const mostKept = 4096
	if len(p.tolerances) >= mostKept {
		clear(p.tolerances)
	}
	key := [2]nav.Vec{pursuer, evader}
	if _, known := p.tolerances[key]; !known {
		p.tolerances[key] = p.setup.Arena.Margin(game.Point(pursuer), game.Point(evader))
	}
	return p.tolerances[key]
}

func (p *Perception) watchStray(robot int, distance, tolerance float64) {
	if distance > tolerance {
		p.Strayed = fmt.Sprintf("%s is %.3f m from its spot, beyond the network's tolerance of %.3f m there: the percept may differ from the model's",
			p.setup.Robots[robot].Name, distance, tolerance)
		p.log.Warnf("%s", p.Strayed)
	}
}
