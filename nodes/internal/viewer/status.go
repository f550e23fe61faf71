package viewer

import (
	"cmp"
	"fmt"

	"quarry/internal/scene"
	"quarry/msgs"
)

// interruption says in words what has taken the place of the robots' work, if anything has.
func (c *console) interruption(absent string) (tone, status, detail string) {
	switch {
	case c.unstopped() != nil:
		return "stopped", "Stopping", "waiting for every robot to confirm"
	case c.stop == pressed:
		return "stopped", "Stopped", "release the stop, then start"
	case c.stopped():
		return "stopped", "Stopped", "an emergency stop is pressed elsewhere: release it there"
	case c.trouble != "":
		return "warning", absent, c.trouble
	case c.identified >= 0:
		return "playing", "Identifying", c.ground.Robots[c.identified].Name + " should be turning on the spot now"
	case c.hold.Code == msgs.ReasonIdentifying:
		return "playing", "Identifying", "it is the turn of " + c.hold.Robot
	}
	return "", "", ""
}

// status says in words where the game stands.
func (b *Board) status() (tone, status, detail string) {
	if tone, status, detail = b.interruption("No game"); status != "" {
		return tone, status, detail
	}
	s, phase := b.state, b.state.Stage.Phase
	where := fmt.Sprintf("episode %d, stage %d", s.Stage.Episode, s.Stage.Number)
	switch {
	case b.held():
		return "warning", "Held", s.Hold
	case phase == msgs.StageFinished:
		return "idle", "Finished", "the last episode is over"
	case !s.Running && phase == msgs.StageWaiting:
		return "idle", "Ready", "nothing moves before the start"
	case !s.Running:
		return "idle", "Paused", where
	case phase <= msgs.StagePlacing:
		return "playing", "Placing", cmp.Or(waitingFor(s), "the robots drive to their starts")
	case phase == msgs.StageEnded && s.Caught:
		return "capture", "Captured", where + ", for a return of " + scene.Number(s.EpisodeReturn)
	case phase == msgs.StageEnded:
		return "playing", "Escaped", where + ", the limit on stages"
	case b.person && phase == msgs.StageChoosing && !b.committed():
		return "playing", "Your move", where
	case phase == msgs.StageSteering:
		return "playing", "Playing", cmp.Or(waitingFor(s), where)
	}
	return "playing", "Playing", where
}

// held reports whether a fault keeps the robots from moving.
func (b *Board) held() bool {
	return b.state.Hold != "" && b.hold.Code != msgs.ReasonNotStarted && b.state.Stage.Phase != msgs.StageFinished
}

func waitingFor(s *msgs.State) string {
	if s.Awaited == "" {
		return ""
	}
	return "waiting for " + s.Awaited
}
