package search

import (
	"context"
	"errors"
	"time"

	"quarry/search/internal/planner"
	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
	"quarry/search/internal/shadow"
	"quarry/strategy"
)

// How many attempts in a row may bring no round, or no better one.
const (
	roundPatience = 30
	roundPolish   = 600
)

// likely returns a plan that adds the shadow game to a tour, or else the tour.
func (s *solver) likely(ctx context.Context, tour *Plan) *Plan {
	options := planner.Options{Robots: len(tour.game.Robots), Threads: s.options.Threads, Patience: roundPatience, Polish: roundPolish}
	if s.options.FirstOnly {
		options.Polish /= 10
	}
	looking, stop := context.WithCancel(ctx)
	defer stop()
	best := tour
	consider := func(straighten context.Context, draft planner.Draft) {
		plan, err := s.proveRound(tour, s.planner.Round(straighten, draft))
		if err == nil && (best == tour || plan.SecondsTo(0.9) < best.SecondsTo(0.9)) {
			best = plan
		}
	}
	drafts := s.planner.Rounds(looking, options, func(draft planner.Draft) {
		if s.options.Progress != nil {
			s.options.Progress(Progress{Promise: Likely, Robots: options.Robots, Attempts: draft.Attempts, Seconds: draft.Seconds})
		}
		if best != tour {
			return
		}
		// The first round is proved at once, so that there is a plan to keep, and to learn how long to leave for the last.
		began := time.Now()
		if consider(ctx, draft); best == tour {
			return
		}
		if deadline, limited := ctx.Deadline(); limited {
			time.AfterFunc(time.Until(deadline)-time.Since(began), stop)
		}
		if s.options.Checkpoint != nil {
			s.options.Checkpoint(best)
		}
	})
	for i, draft := range drafts {
		if i == 0 || ctx.Err() == nil {
			consider(ctx, draft)
		}
	}
	return best
}

// proveRound solves the game of a round, and returns the plan. Like prove, it runs to its end whatever the context says.
func (s *solver) proveRound(tour *Plan, round schedule.Round) (*Plan, error) {
	ctx, prover := context.Background(), s.prover.Team(len(tour.game.Robots))
	if err := orderRound(ctx, prover, &round); err != nil {
		return nil, err
	}
	if err := checkSize(round); err != nil {
		return nil, err
	}
	shadows, err := prover.Shadows(ctx, round)
	if err != nil {
		return nil, err
	}
	if shadows.AtBase == 0 {
		return nil, errors.New("the base has no shadows")
	}
	g := shadow.New(tour.game, round, shadows, tour.HalfLife())
	r := &rounds{round: round, shadows: shadows}
	if r.solved, r.odds, err = solveGame(ctx, g); err != nil {
		return nil, err
	}
	plan := *tour
	plan.promise, plan.rounds = Likely, r
	return &plan, r.prove(g)
}

// orderRound has the robots of a move drive in turn, and those of a trip at the same time.
func orderRound(ctx context.Context, prover *proof.Prover, round *schedule.Round) (err error) {
	if round.Opening, err = prover.OrderTrip(ctx, round.Opening); err != nil {
		return err
	}
	teams := map[int]*proof.Prover{schedule.Base: prover.After(round.Opening)}
	for i := range round.Moves {
		m := &round.Moves[i]
		for j := 1; j < len(m.Steps); j++ {
			if m.Steps[j].Robot != m.Steps[j-1].Robot {
				m.Steps[j].After = []int{j - 1}
			}
		}
		teams[i] = teams[m.Follows].After(m.Steps)
		if m.Back, err = teams[i].OrderTrip(ctx, m.Back); err != nil {
			return err
		}
	}
	return nil
}

// solveGame returns the solver's plan for a game, and its pursuer's odds. Where a half-life is so short or so long that
// the solver cannot tell good odds from bad, it returns even ones.
func solveGame(ctx context.Context, g *shadow.Game) (solved []byte, odds shadow.Odds, err error) {
	const precision, leastGap, longest = 0.002, 1e-7, 5 * time.Second
	even := g.EvenOdds()
	worth := g.Lower(even) / g.FromStarts(1)
	gap := precision * min(worth, shadow.Worth-worth)
	if !(gap > leastGap) {
		gap = leastGap
	}
	solving, cancel := context.WithTimeout(ctx, longest)
	defer cancel()
	plan, err := strategy.Solve(solving, g, strategy.SolveOptions{Epsilon: gap, Threads: 1})
	if err != nil {
		return nil, nil, err
	}
	if odds, err = g.Resolve(ctx, plan); err != nil {
		return nil, nil, err
	}
	if g.Curve(odds).Rate < g.Curve(even).Rate/2 {
		odds = even
	}
	solved, err = plan.MarshalBinary()
	return solved, odds, err
}
