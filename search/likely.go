package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
	"quarry/search/internal/shadow"
	"quarry/strategy"
)

// FinalChance is that at which a [Likely] search ends.
const FinalChance = 0.99

// mostRounds is how many times its longest round a plan may take to [FinalChance]. A slower curve promises nothing of use.
const mostRounds = 2000

// rounds are what a [Likely] plan has beside its tour.
type rounds struct {
	round   schedule.Round
	shadows schedule.Shadows
	odds    shadow.Odds
	solved  []byte // the solver's plan for the game, which proves the upper bound

	// The proof adds these.
	game   *shadow.Game
	curve  shadow.Curve
	bounds strategy.Bounds
}

// proveRounds checks the shadows against the floor, and derives the curve and the bounds.
func (p *Plan) proveRounds(ctx context.Context, prover *proof.Prover) error {
	r := p.rounds
	if err := prover.CheckShadows(ctx, r.round, r.shadows); err != nil {
		return err
	}
	return r.prove(shadow.New(p.game, r.round, r.shadows, p.HalfLife()))
}

func (r *rounds) prove(g *shadow.Game) error {
	if err := g.Check(r.odds); err != nil {
		return err
	}
	r.game, r.curve = g, g.Curve(r.odds)
	if !rises(g, r.curve) {
		return errors.New("against its odds, somebody can stay unseen for ever, or as good as that")
	}
	solved, err := strategy.UnmarshalPlanFor(r.solved, g)
	if err != nil {
		return fmt.Errorf("its bounds: %w", err)
	}
	exact, err := solved.Verify()
	r.bounds = strategy.Bounds{Lower: g.Lower(r.odds), Upper: min(g.FromStarts(exact.Upper), shadow.Worth)}
	return err
}

func rises(g *shadow.Game, curve shadow.Curve) bool {
	return curve.SecondsTo(FinalChance)-curve.Delay <= mostRounds*g.LongestRound()
}

// HalfLife is the seconds in which the worth of a find halves: the game's, or else those of the plan's tour.
func (p *Plan) HalfLife() float64 { return cmp.Or(p.game.HalfLife, p.Seconds()) }

// Bounds are on the mean worth of the find in a [Likely] search that goes on for ever, out of 100. The team earns at least
// the lower against any intruder. With the plan's own moves, no team earns more than the upper against the best.
func (p *Plan) Bounds() strategy.Bounds {
	if p.promise != Likely {
		return strategy.Bounds{}
	}
	return p.rounds.bounds
}

// A Chance is the least that there is of having seen the intruder, whatever it does, after some seconds.
type Chance struct {
	Seconds float64 `json:"seconds"`
	Chance  float64 `json:"chance"`
}

// ChanceBy returns points of a [Likely] plan's curve, up to [FinalChance], if every robot keeps its speed and turn rate.
// The curve also lies above the straight lines between them.
func (p *Plan) ChanceBy() (curve []Chance) {
	if p.promise != Likely {
		return nil
	}
	for _, chance := range [...]float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, FinalChance} {
		curve = append(curve, Chance{p.SecondsTo(chance), chance})
	}
	return curve
}

// SecondsTo returns when a [Likely] plan has reached a chance below 1. For any other plan it is [Plan.Seconds].
func (p *Plan) SecondsTo(chance float64) float64 {
	if p.promise != Likely {
		return p.Seconds()
	}
	return math.Ceil(p.rounds.curve.SecondsTo(chance))
}
