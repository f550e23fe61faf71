// Package match is a game with two sides, on a fleet: it opens each stage, collects the
// moves, applies the rules, and sends the robots on their ways. Its node is the referee.
package match

import (
	"slices"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/play"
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
	fleet.Outputs
	State func(*msgs.State)
	Stage func(*msgs.Stage)
}

// A Match is the [fleet.Mission] of the referee node.
type Match struct {
	Fleet *fleet.Fleet // takes the drivers' messages, and the operator's

	setup *play.Setup
	cfg   Config
	out   Outputs

	state     board     // where does the game stand?
	players   players   // are perception and the sides there?
	round     round     // what has been collected in this stage?
	guarantee guarantee // does it hold?
	pacer     pacer     // what may the pursuer hear, and when?

	began     time.Duration // this phase, or the last motion of a teleoperated robot in it
	putBackAt wire.Turn     // when the robots were last asked back to their marks
}

// New returns a match that has heard nothing yet.
func New(setup *play.Setup, cfg Config, out Outputs) *Match {
	m := &Match{setup: setup, cfg: cfg, out: out, round: newRound(setup), pacer: pacer{send: out.Stage, log: out.Log}}
	out.Orders = m.publish
	m.Fleet = fleet.New(fleet.Config{Layout: setup.Layout, Plan: setup.Plan, Timeout: cfg.Timeout}, m, out.Outputs)
	m.state = newBoard(setup, cfg, m.Fleet.Orders().Session)
	m.players = newPlayers(setup, cfg, m.Fleet.Robots())
	m.guarantee = newGuarantee(setup, &m.state.Stage, m.Fleet.NewWorker(), out.Log)
	return m
}

// State returns the game as it stands.
func (m *Match) State() *msgs.State { return &m.state.State }

// Tick is called every [wire.Tick].
func (m *Match) Tick(now time.Duration) { m.pacer.tick(func() { m.Fleet.Tick(now) }) }

// publish sends the fleet's orders, and then the state, which repeats them for those who read only that.
func (m *Match) publish(orders *msgs.Orders) {
	s := m.State()
	s.Stage.Sequence, s.Running, s.Starts, s.Hold = orders.Sequence, orders.Running, orders.Starts, orders.Hold.Text
	for i, order := range orders.Orders {
		robot := &s.Robots[i]
		robot.EchoSession, robot.EchoSequence = order.EchoSession, order.EchoSequence
		robot.RouteID, robot.Route, robot.Steer = order.ID, order.Route, order.Steer
	}
	sent := *s
	sent.Robots = slices.Clone(s.Robots)
	m.out.Orders(orders)
	m.out.State(&sent)
}

// Fault implements [fleet.Mission].
func (m *Match) Fault(now time.Duration) msgs.Reason { return m.players.fault(now) }

// Step implements [fleet.Mission].
func (m *Match) Step(now time.Duration) {
	switch {
	case m.state.Stage.Game == 0:
		m.recall(now)
	case m.state.Stage.Phase == msgs.StageFinished && m.Fleet.Orders().Running:
		m.newGame()
	case m.Fleet.Held():
		m.began = now
	default:
		m.weighPushes()
		m.advance(now)
	}
	if m.pacer.tell(m.state.Stage) {
		m.Fleet.Resend()
	}
}

// Notice implements [fleet.Mission].
func (m *Match) Notice(e fleet.Event) {
	name, turn := m.setup.Robots[e.Robot].Name, m.state.turn()
	switch {
	case e.Kind == fleet.Reset:
		m.newGame()
	case e.Kind == fleet.Pushed && m.state.inStage() && !m.Fleet.Robots()[e.Robot].Watched():
		m.out.Log.Warnf("%s was pushed: it will be driven back, and the guarantee restarts at the next stage", name)
	case e.Kind == fleet.ClockReset && m.state.inStage():
		m.out.Log.Warnf("the clock of %s turned back: starting the episode afresh", name)
		m.beginEpisode(turn.Episode + 1)
	case e.Kind != fleet.Placed:
	case e.Asked && turn == m.putBackAt: // if they could not get from their marks to their positions once, they never will
		m.out.Log.Warnf("the robots' positions are too far from their marks to reach on odometry alone: starting another episode")
		m.beginEpisode(turn.Episode + 1)
	default:
		m.guarantee.putBack = true
		if e.Asked {
			m.putBackAt = turn
		}
	}
}

// weighPushes takes the pushes that have no bearing on the next stage. The rest wait for it, where a new referee would find them too.
func (m *Match) weighPushes() {
	for i, r := range m.Fleet.Robots() {
		if !m.state.inStage() {
			m.Fleet.TakePush(i)
		} else if r.Watched() && m.Fleet.TakePush(i) {
			m.guarantee.breach(reacted)
		}
	}
}

// recall waits until every driver has answered, and then takes over the game
// that they remember, if any. That game stays paused until the next start.
func (m *Match) recall(now time.Duration) {
	if !m.Fleet.Answered(now) {
		return
	}
	var latest *msgs.State
	for _, r := range m.Fleet.Robots() {
		for _, s := range r.Status.Remembered {
			if s.Stage.Plan == m.setup.Plan && s.Stage.Game != 0 && m.setup.Fits(&s) && (latest == nil || later(&s, latest)) {
				latest = &s
			}
		}
	}
	resumes := latest != nil && latest.Stage.Phase != msgs.StageWaiting && latest.Stage.Phase != msgs.StageFinished
	if m.cfg.Autostart && (!resumes || latest.Running) {
		m.Fleet.Autostart()
	}
	if !resumes {
		m.newGame()
		return
	}
	m.state.resume(latest)
	m.guarantee.resume()
	m.enter(m.state.Stage.Phase)
	m.out.Log.Infof("took over the game at episode %d, stage %d", latest.Stage.Episode, latest.Stage.Number)
}

func later(s, t *msgs.State) bool {
	order := func(s *msgs.Stage) []uint64 { return []uint64{uint64(s.Episode), uint64(s.Number), s.Sequence} }
	return slices.Compare(order(&s.Stage), order(&t.Stage)) > 0
}
