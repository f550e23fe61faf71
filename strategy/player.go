package strategy

import (
	"time"

	"quarry/game"
)

// PlayerOptions configures a [Pursuer] or an [Evader]. The zero value is right for a real game.
type PlayerOptions struct {
	// Seed, unless nil, makes the draws repeatable. That is for tests: a mixed
	// strategy whose seed the opponent knows is a pure one.
	Seed *uint64
	// Deadline, unless 0, is how long a stage's LP may take. When it is late, the
	// player follows its witnesses, and the guarantee holds all the same.
	Deadline time.Duration
	// Learn makes a pursuer learn the evader's habits from one episode to the next,
	// and play on them as far as its promise allows.
	Learn bool
}

// A Decision is a player's choice for one stage, and the reasons for it.
type Decision struct {
	Action   int
	Strategy []float64 // the chance that each action had
	// Belief is the pursuer's own, or the one that the evader infers for it.
	// States in which play no longer matters, such as a final capture, are left out.
	Belief game.Belief
	// Values, for the pursuer, is the least that it earns from each particle of Belief.
	Values []float64
	// Bound is the least that the pursuer earns, or the most that the evader concedes, from Belief.
	Bound float64
	// Restarted says that the world left the model, or the player lost its memory,
	// since the last decision. The guarantee then runs from this stage.
	Restarted bool
	// Fallback says that the player followed its witnesses, as the LP was late, failed or was too large.
	Fallback bool
	Elapsed  time.Duration
}
