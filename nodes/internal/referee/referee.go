// Package referee keeps the game: it opens each stage, collects the moves,
// applies the rules, and tells each driver when and where to drive.
package referee

import (
	"math/rand/v2"
	"slices"
	"strings"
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
}

// Defaults lacks only MaxStages, which depends on the game.
func Defaults() Config {
	return Config{Intermission: 2 * time.Second, Patience: 10 * time.Second, Timeout: 300 * time.Millisecond}
}

// A Referee is the state of the referee node.
type Referee struct {
	setup   *wire.Setup
	cfg     Config
	publish func(*msgs.State)
	log     wire.Logger

	state   msgs.State
	changed bool
	repeats wire.Repeater
	since   uint64        // the first message of this phase: drivers' reports count once they have heard it
	began   time.Duration // this phase, or the last motion of a teleoperated robot in it

	drivers []driver
	nodes   map[string]*node

	pressed   bool
	startBy   time.Duration // a start command waits until then for the emergency stop's release
	startedAt uint64        // the first message after the last start

	round
	traffic
}

// New returns a referee that has heard nothing yet.
func New(setup *wire.Setup, cfg Config, publish func(*msgs.State), log wire.Logger) *Referee {
	r := &Referee{setup: setup, cfg: cfg, publish: publish, log: log, nodes: map[string]*node{}}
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

// OnCommand obeys start, pause or reset.
func (r *Referee) OnCommand(now time.Duration, command string) {
	const grace = 500 * time.Millisecond // a release and a start sent together may arrive in either order
	switch strings.ToLower(strings.TrimSpace(command)) {
	case "start":
		r.startBy = now + grace
	case "pause":
		r.startBy, r.cfg.Autostart = 0, false
		r.pause()
	case "reset":
		r.startBy, r.cfg.Autostart = 0, false
		r.pause()
		r.newGame()
		r.log.Infof("reset")
	default:
		r.log.Warnf("unknown command %.40q: the commands are start, pause and reset", command)
	}
	r.Tick(now)
}

// OnEstop takes the state of the emergency stop.
func (r *Referee) OnEstop(now time.Duration, pressed bool) {
	if r.pressed = pressed; pressed {
		r.startBy = 0
	}
	r.Tick(now)
}

// Tick takes the game as far as it can go, and sends the state if it is due.
func (r *Referee) Tick(now time.Duration) {
	r.recall(now)
	r.latch(now)
	r.setHold(now)
	if r.state.Hold == "" {
		r.advance(now)
	} else {
		r.withdraw()
		r.began = now
	}
	if r.repeats.Due(now, r.changed) {
		r.changed = false
		r.state.Stage.Sequence++
		sent := r.state
		sent.Robots = slices.Clone(sent.Robots)
		r.publish(&sent)
	}
}

// latch pauses the game for an emergency stop or a latched fault, and starts it on command.
// The pause outlives a restart of the driver that latched.
func (r *Referee) latch(now time.Duration) {
	pressed, latched := r.pressed, false
	for i := range r.drivers {
		if d := &r.drivers[i]; d.link.Alive(now) {
			pressed = pressed || d.status.Estop
			latched = latched || d.status.Latched && r.heard(d, r.startedAt)
		}
	}
	if pressed || latched {
		r.cfg.Autostart = false
		r.pause()
	}
	switch {
	case r.startBy > 0 && !pressed, r.cfg.Autostart && r.state.Stage.Game != 0:
		r.start()
	case r.startBy > 0 && now > r.startBy:
		r.startBy = 0
		r.log.Warnf("start refused: the emergency stop is pressed")
	}
}

func (r *Referee) start() {
	if r.state.Stage.Phase == msgs.StageFinished {
		r.newGame()
	}
	r.startBy, r.cfg.Autostart, r.startedAt = 0, false, r.state.Stage.Sequence+1
	r.state.Starts++
	r.state.Running, r.changed = true, true
}

func (r *Referee) pause() { set(r, &r.state.Running, false) }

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
	r.enter(msgs.StageWaiting)
}

func (r *Referee) enter(phase uint8) {
	r.withdraw()
	r.state.Stage.Phase, r.state.Stage.Withhold, r.state.Stage.Terminal, r.state.Awaited = phase, false, false, ""
	r.changed, r.since, r.attempts = true, r.state.Stage.Sequence+1, 0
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
