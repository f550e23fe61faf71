package strategy

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/dice"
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

var (
	errNotBegun   = errors.New("the player has not begun an episode")
	errNotDecided = errors.New("the player has not decided this stage")
)

const (
	// A frame is sketched, and so an LP solved, for at most this many states.
	largestSketch = 96
	// An LP's answer may miss the promise by this share of the unit of value.
	promiseTolerance = 10 * promiseSlack
)

// A player is what the pursuer and the evader have in common.
type player struct {
	*view
	options   PlayerOptions
	precision precision

	begun          bool
	episode, stage int
	belief         belief
	restarted      bool
	decision       *Decision // of this stage, once it is made
}

func newPlayer(plan *Plan, options PlayerOptions) player {
	const slack = 1e-7 // of the unit
	unit := plan.unit
	return player{view: newView(plan), options: options, precision: precision{unit, slack * unit}}
}

func (p *player) enter(episode, stage int) {
	p.begun, p.episode, p.stage, p.decision, p.restarted = true, episode, stage, nil, false
}

// late returns a test of whether a stage's deadline has passed, or nil if there is none.
func (p *player) late(began time.Time) func() bool {
	if p.options.Deadline == 0 {
		return nil
	}
	return func() bool { return time.Since(began) >= p.options.Deadline }
}

// commit draws the action and completes the decision.
func (p *player) commit(who dice.Roller, d Decision, began time.Time) Decision {
	normalise(d.Strategy)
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

func checkAction(action, count int) error {
	if action < 0 || action >= count {
		return fmt.Errorf("the pursuer has actions 0 to %d, not %d", count-1, action)
	}
	return nil
}

// A weighted is one of the plan's entries, with its weight in a mixture.
type weighted[E entry] struct {
	entry  E
	weight float64
}

// A route is an action of the pursuer and an observation.
type route struct {
	action      int
	observation game.Observation
}

// continuations holds, for each route, the mixture of entries that play goes on
// with. It keeps the order of insertion, so that play is repeatable.
type continuations[E entry] struct {
	routes   []route
	mixtures map[route][]weighted[E]
	index    map[routeEntry[E]]int
}

type routeEntry[E entry] struct {
	route
	entry E
}

func (c *continuations[E]) add(r route, e E, weight float64) {
	if c.mixtures == nil {
		c.mixtures, c.index = map[route][]weighted[E]{}, map[routeEntry[E]]int{}
	}
	mixture := c.mixtures[r]
	if i, known := c.index[routeEntry[E]{r, e}]; known {
		mixture[i].weight += weight
		return
	}
	if len(mixture) == 0 {
		c.routes = append(c.routes, r)
	}
	c.index[routeEntry[E]{r, e}] = len(mixture)
	c.mixtures[r] = append(mixture, weighted[E]{e, weight})
}

// pruned returns a mixture scaled by factor, without the entries that hardly count.
func pruned[E entry](mixture []weighted[E], factor float64) (kept []weighted[E]) {
	const tiny = 1e-15
	for _, w := range mixture {
		if w.weight*factor > tiny {
			kept = append(kept, weighted[E]{w.entry, w.weight * factor})
		}
	}
	return kept
}
