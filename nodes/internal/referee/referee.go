// Package referee keeps the game: it opens each stage, collects the moves,
// applies the rules, and tells each driver when and where to drive.
package referee

import (
	"math/rand/v2"
	"slices"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// Config is what a referee is told.
type Config struct {
	Seed         *uint64
	Episodes     int // 0: no end
	MaxStages    int
	Autostart    bool
	Intermission time.Duration
	Patience     time.Duration // with a teleoperated robot that stands still
	Timeout      time.Duration // of a perception or strategy node, or a driver
	External     []string      // nodes that send no heartbeat

	// A stage, and the drive to the starts, last a multiple of these; or with 0, as long as the robots take.
	StageTime, PlacingTime time.Duration
}

// Defaults lacks only MaxStages, which depends on the game.
func Defaults() Config {
	return Config{Intermission: 2 * time.Second, Patience: 10 * time.Second, Timeout: 300 * time.Millisecond}
}

// Outputs is where a referee's messages and slow jobs go.
type Outputs struct {
	State func(*msgs.State)
	Stage func(*msgs.Stage)
	Work  wire.Worker
	Log   wire.Logger
}

// A Referee is the state of the referee node.
type Referee struct {
	setup *wire.Setup
	cfg   Config
	out   Outputs
	log   wire.Logger

	state   msgs.State
	changed bool
	repeats wire.Repeater
	since   uint64        // the first message of this phase: drivers' reports count once they have heard it
	began   time.Duration // this phase, or the last motion of a teleoperated robot in it

	drivers []driver
	nodes   map[string]*node

	errand    errand
	putBackAt wire.Turn // when the robots were last asked back to their marks

	operator
	round
	driving
	discretion
}

// New returns a referee that has heard nothing yet.
func New(setup *wire.Setup, cfg Config, out Outputs) *Referee {
	r := &Referee{setup: setup, cfg: cfg, out: out, log: out.Log, nodes: map[string]*node{}}
	r.said, r.planner = map[uint64]saying{}, setup.NewPlanner()
	r.state.Stage = msgs.Stage{Session: wire.NewSession(), Plan: setup.Plan, LastPursuerAction: -1}
	r.lastRoute = rand.Uint64() >> 1
	for _, robot := range setup.Robots {
		start := msgs.Point{X: robot.Starts[0].X, Y: robot.Starts[0].Y}
		r.state.Robots = append(r.state.Robots,
			msgs.RobotState{Name: robot.Name, Position: start, Destination: start, Spot: start, Move: -1, LastMove: -1})
		r.drivers = append(r.drivers, driver{name: wire.DriverOf(robot.Name), link: wire.Link{Timeout: cfg.Timeout}})
	}
	for _, name := range watchedNodes {
		r.nodes[name] = &node{link: wire.Link{Timeout: cfg.Timeout}}
	}
	r.newRound()
	return r
}

// State returns the game as it stands.
func (r *Referee) State() *msgs.State { return &r.state }

// Tick is called by the timer.
func (r *Referee) Tick(now time.Duration) {
	r.ticks++
	r.ticking = true
	r.react(now)
	r.ticking = false
}

// react takes the game as far as it can go, and sends what is due.
func (r *Referee) react(now time.Duration) {
	r.recall(now)
	errand := ""
	if r.errand.order != wire.Stand {
		errand = r.runErrand(now)
	}
	r.latch(now)
	r.setHold(now, errand)
	switch {
	case r.state.Hold == "":
		r.advance(now)
	case errand == "":
		r.withdraw()
		r.began = now
	}
	if (r.changed || r.ticking) && r.repeats.Due(now, r.changed) {
		r.changed = false
		r.state.Stage.Sequence++
		sent := r.state
		sent.Robots = slices.Clone(sent.Robots)
		r.out.State(&sent)
	}
	r.tell()
}

// set changes a part of the state, so that it is sent at once.
func set[T comparable](r *Referee, field *T, value T) {
	r.changed = r.changed || *field != value
	*field = value
}

func (r *Referee) newGame() {
	s := &r.state
	s.Stage.Game = max(rand.Uint32(), 1)
	s.Stage.Episode, s.Stage.Number, s.Stage.Restart, s.Stage.Breach = 0, 0, "", ""
	s.Episodes, s.Captures, s.TotalReturn, s.EpisodeReturn, s.Captured, s.Caught = 0, 0, 0, 0, false, false
	r.stoppedBy = ""
	r.enter(msgs.StageWaiting)
}

func (r *Referee) enter(phase uint8) {
	r.withdraw()
	r.state.Stage.Phase, r.state.Stage.Withhold, r.state.Stage.Terminal, r.state.Awaited = phase, false, false, ""
	r.changed, r.since, r.attempts, r.due = true, r.state.Stage.Sequence+1, 0, 0
}

// recall waits until every driver has answered, and then takes over the game
// that they remember, if any. That game stays paused until the next start.
func (r *Referee) recall(now time.Duration) {
	if r.state.Stage.Game != 0 {
		return
	}
	var latest *msgs.State
	for i := range r.drivers {
		d := &r.drivers[i]
		if !d.link.Alive(now) || !r.heard(d, 1) {
			return
		}
		for j := range d.status.Remembered {
			s := &d.status.Remembered[j]
			if s.Stage.Plan == r.setup.Plan && s.Stage.Game != 0 && r.setup.Fits(s) && (latest == nil || later(s, latest)) {
				latest = s
			}
		}
	}
	if latest == nil || latest.Stage.Phase == msgs.StageWaiting || latest.Stage.Phase == msgs.StageFinished {
		r.newGame()
		return
	}
	r.resume(latest)
}

func later(s, t *msgs.State) bool {
	order := func(s *msgs.Stage) []uint64 { return []uint64{uint64(s.Episode), uint64(s.Number), s.Sequence} }
	return slices.Compare(order(&s.Stage), order(&t.Stage)) > 0
}

func (r *Referee) resume(old *msgs.State) {
	s := *old
	s.Stage.Session, s.Stage.Sequence = r.state.Stage.Session, r.state.Stage.Sequence
	s.Running, s.Starts, s.Hold, s.Robots = r.state.Running, r.state.Starts, r.state.Hold, slices.Clone(s.Robots)
	for i, own := range r.state.Robots {
		s.Robots[i].EchoSession, s.Robots[i].EchoSequence = own.EchoSession, own.EchoSequence
	}
	if wire.Deciding(s.Stage.Phase) {
		s.Stage.Phase = msgs.StageChoosing // the sides will repeat the moves that they drew
	}
	r.state, r.cfg.Autostart = s, r.cfg.Autostart && old.Running
	if s.Stage.Breach == misperceived {
		r.restart = wasMisperceived
	}
	r.enter(s.Stage.Phase)
	r.log.Infof("took over the game at episode %d, stage %d", s.Stage.Episode, s.Stage.Number)
}
