package player

import (
	"fmt"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
)

// PerceptionOutputs is where the perception node's messages go.
type PerceptionOutputs struct {
	Heartbeat func(*msgs.Heartbeat)
	Percept   func(pursuer int, p *msgs.Percept)
	Work      wire.Worker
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
	tolerances map[[2]geometry.Vec]float64 // for slow jobs alone
	busy       bool                        // with such a job
}

// NewPerception returns a node that has heard nothing yet.
func NewPerception(setup *play.Setup, out PerceptionOutputs) *Perception {
	p := &Perception{
		member: newMember(wire.Perception, setup, out.Heartbeat, out.Log), out: out,
		statuses: make([]msgs.DriverStatus, len(setup.Robots)), tolerances: map[[2]geometry.Vec]float64{},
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
	evader := p.setup.Evader()
	p.turn, p.percepts = wire.TurnOf(stage), nil
	var sightings []sighting
	for i, r := range p.state.Robots {
		sightings = append(sightings, sighting{wire.Vec(r.Position), wire.Vec(p.statuses[i].Position).Sub(wire.Vec(r.Spot))})
	}
	for _, own := range sightings[:evader] {
		other := sightings[evader]
		class := p.setup.Arena.Perceive(own.position, other.position, own.measured(), other.measured())
		p.percepts = append(p.percepts, msgs.Percept{Game: stage.Game, Episode: stage.Episode, Stage: stage.Number, ClassID: int32(class)})
	}
	p.watchStrays(sightings)
	return true
}

// A sighting is a robot's position in the game, and how far from its spot it is measured to be.
type sighting struct{ position, off geometry.Vec }

// measured takes the offset off a parked robot, which stands in for one at its position in the game.
func (s sighting) measured() game.Point { return s.position.Add(s.off) }

// watchStrays warns of a robot beyond the network's tolerance. With sight that takes a slow proof, for which no percept waits.
func (p *Perception) watchStrays(sightings []sighting) {
	if p.busy {
		return
	}
	p.busy = true
	p.out.Work(func() func(time.Duration) {
		strayed := p.stray(sightings)
		return func(time.Duration) {
			if p.busy, p.Strayed = false, strayed; strayed != "" {
				p.log.Warnf("%s", strayed)
			}
		}
	})
}

func (p *Perception) stray(sightings []sighting) string {
	const mostKept = 4096
	arena, evader := p.setup.Arena, p.setup.Evader()
	if len(p.tolerances) >= mostKept {
		clear(p.tolerances)
	}
	for i, own := range sightings[:evader] {
		at, other := own.position, sightings[evader].position
		key := [2]geometry.Vec{own.position, sightings[evader].position}
		if _, known := p.tolerances[key]; !known {
			p.tolerances[key] = arena.Margin(at, other)
		}
		read := []int{i}
		if arena.Network().Inputs() > 2 || arena.Sees(at, other) {
			read = append(read, evader)
		}
		for _, robot := range read {
			if off := sightings[robot].off.Len(); off > p.tolerances[key] {
				return fmt.Sprintf("%s is %.3f m from its spot, beyond the network's tolerance of %.3f m there: the percept may differ from the model's",
					p.setup.Robots[robot].Name, off, p.tolerances[key])
			}
		}
	}
	return ""
}
