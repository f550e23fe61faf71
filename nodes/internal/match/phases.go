package match

import (
	"cmp"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/wire"
)

// advance takes the next step of the game, if its time has come.
func (m *Match) advance(now time.Duration) {
	stage := &m.state.Stage
	phase, awaited := stage.Phase, ""
	switch phase {
	case msgs.StageWaiting:
		m.beginEpisode(0)
	case msgs.StagePlacing:
		awaited = m.awaitArrival(now, m.awaitPeople(), m.cfg.PlacingTime, "placing_time")
	case msgs.StageChoosing:
		awaited = m.awaitChoices(now)
	case msgs.StageSteering:
		awaited = m.readMoves(now)
	case msgs.StageRevealing:
		awaited = m.awaitMoves()
	case msgs.StageMoving:
		awaited = m.awaitArrival(now, "", m.cfg.StageTime, "stage_time")
	case msgs.StageEnded:
		awaited = m.awaitNextEpisode(now)
	}
	stage.Withhold = stage.Phase == msgs.StageRevealing && m.strangerUnrevealed(now)
	m.state.Awaited = awaited
	if stage.Phase != phase {
		m.began = now
		m.pacer.enter(now, stage.Phase)
	}
}

// enter begins a phase, and in those that need it sends the robots to their destinations.
func (m *Match) enter(phase uint8) {
	s := &m.state
	s.Stage.Phase, s.Stage.Withhold, s.Stage.Terminal, s.Awaited, m.pacer.due = phase, false, false, "", 0
	switch phase {
	case msgs.StageWaiting:
		m.Fleet.Begin(fleet.Waiting)
	case msgs.StageFinished:
		m.Fleet.Begin(fleet.Finished)
	default:
		m.Fleet.Begin(fleet.UnderWay)
	}
	if phase == msgs.StagePlacing || phase == msgs.StageMoving {
		for i := range s.Robots {
			m.Fleet.Send(i, s.way(i))
		}
	}
}

func (m *Match) newGame() {
	m.state.newGame()
	m.guarantee.renew()
	m.enter(msgs.StageWaiting)
}

func (m *Match) beginEpisode(episode uint32) {
	m.state.beginEpisode(episode)
	m.guarantee.renew()
	m.round = newRound(m.setup)
	m.enter(msgs.StagePlacing)
}

// awaitArrival opens the next stage once the robots are there, and the drive has lasted its time.
func (m *Match) awaitArrival(now time.Duration, people string, period time.Duration, parameter string) string {
	for i, r := range m.Fleet.Robots() {
		m.Fleet.LimitSpeed(i, m.round.speeds[i])
		robot := &m.state.Robots[i]
		if spot, planned := m.Fleet.Spot(i); r.Watched() {
			robot.Spot = robot.Destination
		} else if planned {
			robot.Spot = wire.Point(spot)
		}
	}
	if awaited := cmp.Or(m.Fleet.Awaited(), people); awaited != "" {
		return awaited
	}
	if m.pacer.holds(now, period, parameter) {
		return padding
	}
	if m.state.Stage.Phase == msgs.StageMoving {
		m.state.closeStage()
	}
	m.openStage()
	return ""
}

func (m *Match) openStage() {
	for i := range m.state.Robots {
		if m.Fleet.TakePush(i) {
			m.guarantee.restart = wasPushed
		}
	}
	m.guarantee.openStage()
	m.round = newRound(m.setup)
	if ended, terminal := m.state.openStage(); ended {
		m.endEpisode()
		m.state.Stage.Terminal = terminal
		return
	}
	if m.players.manual(0) {
		m.guarantee.breach(sighted)
	}
	m.enter(msgs.StageChoosing)
}

func (m *Match) awaitChoices(now time.Duration) string {
	const longestChoice = 500 * time.Millisecond // the evader's computing may take longer in some states
	pursuerByHand, evaderByHand := m.players.manual(0), m.players.manual(m.setup.Evader())
	judged := m.guarantee.judge(m.State(), m.Fleet.Robots())
	switch percept := m.awaitPercepts(); {
	case percept != "":
		return percept
	case !m.round.chosen[wire.Pursuer] && !pursuerByHand:
		return "the pursuer's choice"
	case !m.round.chosen[wire.Evader] && !evaderByHand:
		return "the evader's choice"
	case !judged:
		return "the network's tolerance to be worked out"
	case m.pacer.holds(now, min(m.cfg.StageTime, longestChoice), ""):
		return padding
	case pursuerByHand || evaderByHand:
		m.enter(msgs.StageSteering)
	default:
		m.enter(msgs.StageRevealing)
	}
	if m.guarantee.verdict == beyond { // only now that the pursuer has chosen: it tells a little of how far the evader has driven
		m.guarantee.breach(uncertain)
	}
	return ""
}

// awaitMoves applies the rules once every move is known.
func (m *Match) awaitMoves() string {
	switch i := m.round.unmoved(); {
	case i < 0 && m.state.move(m.round.moves):
		m.enter(msgs.StageMoving)
	case i < 0:
		m.endEpisode()
	case m.players.manual(i): // its driver has been restarted with another control
		m.enter(msgs.StageChoosing)
	case m.round.illegal != "":
		return "a legal move: " + m.round.illegal
	default:
		return "the velocity goal of " + m.setup.Robots[i].Name
	}
	return ""
}

func (m *Match) endEpisode() {
	s, outcome := &m.state, "no capture"
	s.Episodes++
	s.TotalReturn += s.EpisodeReturn
	if s.Caught {
		s.Captures++
		outcome = "a capture"
	}
	m.out.Log.Infof("episode %d ended at stage %d with %s, and a return of %.4g", s.Stage.Episode, s.Stage.Number, outcome, s.EpisodeReturn)
	m.enter(msgs.StageEnded)
}

func (m *Match) awaitNextEpisode(now time.Duration) string {
	awaited := m.awaitPercepts()
	switch {
	case awaited != "" || now-m.began < m.cfg.Intermission:
	case m.cfg.Episodes == 0 || int(m.state.Episodes) < m.cfg.Episodes:
		m.beginEpisode(m.state.Stage.Episode + 1)
	default:
		m.enter(msgs.StageFinished)
		m.Fleet.Stop(msgs.Reason{Code: msgs.ReasonFinished, Text: "the last episode is over"})
	}
	return awaited
}
