// Package online holds the players: the two that keep a plan's bounds, and the simple ones that they are tried against.
package online

import (
	"errors"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

// PlayerOptions is as in package strategy, which explains it.
type PlayerOptions struct {
	Seed     *uint64
	Deadline time.Duration
	Learn    bool
}

// A Decision is as in package strategy, which explains it.
type Decision struct {
	Action    int
	Strategy  []float64
	Belief    game.Belief
	Values    []float64
	Bound     float64
	Restarted bool
	Fallback  bool
	Elapsed   time.Duration
}

var (
	errNotBegun   = errors.New("the player has not begun an episode")
	errNotDecided = errors.New("the player has not decided this stage")
)

const (
	// A local lookahead is made, and so an LP solved, for at most this many states.
	largestLocalStage = 96
	// Laying it out may follow this many outcomes.
	mostStageOutcomes = 6000
	// A stage's LP may do about this many nanoseconds of work.
	mostStageWork = 5e6
	// An LP's answer may miss the promise by this share of the unit of value.
	promiseTolerance = 10 * stagelp.PromiseSlack
)

// A player is what the pursuer and the evader have in common.
type player struct {
	*View
	options   PlayerOptions
	precision stagelp.Precision

	begun          bool
	episode, stage int
	belief         belief
	restarted      bool
	decision       *Decision // of this stage, once it is made
}

func newPlayer(plan *plan.Plan, options PlayerOptions) player {
	const slack = 1e-7 // of the unit
	unit := plan.Unit
	return player{View: NewView(plan), options: options, precision: stagelp.Precision{Unit: unit, Slack: slack * unit}}
}

func (p *player) enter(episode, stage int) {
	p.begun, p.episode, p.stage, p.decision, p.restarted = true, episode, stage, nil, false
}

// late returns a test of whether a stage's LP should give up: at its deadline, if it has one, or when it has
// done too much work. That is counted and not timed, so that seeded play is repeatable.
func (p *player) late(began time.Time, work func() int64) func() bool {
	limit := work() + mostStageWork
	return func() bool {
		return work() > limit || p.options.Deadline != 0 && time.Since(began) >= p.options.Deadline
	}
}

// commit draws the action and completes the decision.
func (p *player) commit(who dice.Roller, d Decision, began time.Time) Decision {
	vector.Normalise(d.Strategy)
	roll := dice.Roll(p.options.Seed, who, p.episode, p.stage)
	d.Action = max(dice.Pick(d.Strategy, func(chance float64) float64 { return chance }, roll), 0)
	d.Belief, d.Restarted, d.Elapsed = p.belief.exported(), p.restarted, time.Since(began)
	p.decision = &d
	return d.clone()
}

func (d *Decision) clone() Decision {
	c := *d
	c.Strategy, c.Values, c.Belief = slices.Clone(d.Strategy), slices.Clone(d.Values), slices.Clone(d.Belief)
	return c
}

// A branchKey is an action of the pursuer and an observation.
type branchKey struct {
	action      int
	observation game.Observation
}

// continuations holds, for each branch, the mixture of entries that play goes on
// with. It keeps the order of insertion, so that play is repeatable.
type continuations[E space.Entry] struct {
	keys     []branchKey
	mixtures map[branchKey][]space.Share[E]
	index    map[keyedEntry[E]]int
}

type keyedEntry[E space.Entry] struct {
	branchKey
	entry E
}

func (c *continuations[E]) add(r branchKey, e E, weight float64) {
	if c.mixtures == nil {
		c.mixtures, c.index = map[branchKey][]space.Share[E]{}, map[keyedEntry[E]]int{}
	}
	mixture := c.mixtures[r]
	if i, known := c.index[keyedEntry[E]{r, e}]; known {
		mixture[i].Weight += weight
		return
	}
	if len(mixture) == 0 {
		c.keys = append(c.keys, r)
	}
	c.index[keyedEntry[E]{r, e}] = len(mixture)
	c.mixtures[r] = append(mixture, space.Share[E]{Entry: e, Weight: weight})
}

// pruned returns a mixture scaled by factor, without the entries that hardly count.
func pruned[E space.Entry](mixture []space.Share[E], factor float64) (kept []space.Share[E]) {
	const tiny = 1e-15
	for _, w := range mixture {
		if w.Weight*factor > tiny {
			// With this weight a point covers all that it can. More could overflow in a long game.
			kept = append(kept, space.Share[E]{Entry: w.Entry, Weight: min(w.Weight*factor, 1/planfile.LeastWeight)})
		}
	}
	return kept
}
