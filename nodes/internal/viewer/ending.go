package viewer

import (
	"fmt"

	"quarry/internal/scene"
	"quarry/msgs"
)

// noteEnding says what ended an episode, when a state is the first to count it. The words stay until the next one ends.
func (b *Board) noteEnding(before, s *msgs.State) {
	if s.Stage.Game != before.Stage.Game {
		b.ending = ""
	}
	switch {
	case s.Episodes == 0 || s.Episodes == before.Episodes && b.ending != "":
	case s.Stage.Phase >= msgs.StageEnded:
		b.ending = fmt.Sprintf("Episode %d ended at stage %d, with a return of %s: %s.", s.Stage.Episode, s.Stage.Number, scene.Number(s.EpisodeReturn), b.cause(s))
	case s.Stage.Game != before.Stage.Game || s.Episodes != before.Episodes+1: // the viewer was not there
	case s.Captures > before.Captures: // the next episode began at once
		b.ending = fmt.Sprintf("Episode %d ended with a capture.", before.Stage.Episode)
	default:
		b.ending = fmt.Sprintf("Episode %d ended at the limit on stages, with no capture.", before.Stage.Episode)
	}
}

// cause says why an episode is over, in its last state.
func (b *Board) cause(s *msgs.State) string {
	if !s.Stage.Terminal && (!s.Captured || !b.arena.Capture().EndsGame) {
		return "it reached the limit on stages, " + map[bool]string{true: "after a capture", false: "with no capture"}[s.Caught]
	}
	at, was, evader, catcher := positionsIn(s), positionsIn(b.previous), b.arena.Pursuers(), 0
	for robot := range evader {
		if at[robot].Distance(at[evader]) < at[catcher].Distance(at[evader]) {
			catcher = robot
		}
	}
	name, move := b.ground.Robots[catcher].Name, int(s.Robots[evader].LastMove)
	blocked := s.Stage.Number > 0 && at[evader] == was[evader] && move >= 0 && move < b.arena.Moves(evader, was[evader])
	switch {
	case blocked && b.arena.Destination(evader, was[evader], move) == was[catcher]:
		return name + " met the evader head on"
	case b.arena.Capture().Radius > 0:
		return fmt.Sprintf("%s came within %g m of the evader", name, b.arena.Capture().Radius)
	}
	return name + " reached the evader"
}
