package search

import (
	"context"
	"errors"
	"time"

	"quarry/search/internal/planner"
	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
	"quarry/search/internal/shadow"
)

// How many drives in a row the planner may look for that bring no better round: in earnest, and for a first answer.
const (
	roundPatience      = 3000
	briefRoundPatience = 300
)

// likely returns a plan that adds the shadow game to a tour, or else the tour. A round that needs no guess is a sweep,
// so now and then the plan is sure after all.
func (s *solver) likely(ctx context.Context, tour *Plan) *Plan {
	options := planner.RoundOptions{Robots: len(tour.game.Robots), Threads: s.options.Threads, Patience: roundPatience}
	if s.options.FirstOnly {
		options.Patience = briefRoundPatience
	}
	looking, stop := context.WithCancel(ctx)
	defer stop()
	best := tour
	options.Better = func(draft planner.Draft) {
		if s.options.Progress != nil {
			s.options.Progress(Progress{Promise: Likely, Robots: options.Robots, Attempts: draft.Attempts, Seconds: draft.Seconds})
		}
		if best != tour {
			return
		}
		// The first round is proved at once, so that there is a plan to keep, and to learn how long to leave for the last.
		began := time.Now()
		if best = s.better(ctx, best, draft); best == tour {
			return
		}
		if deadline, limited := ctx.Deadline(); limited {
			time.AfterFunc(time.Until(deadline)-time.Since(began), stop)
		}
		if s.options.Checkpoint != nil {
			s.options.Checkpoint(best)
		}
	}
	for i, draft := range s.planner.Rounds(looking, options) {
		if i == 0 || ctx.Err() == nil && (best == tour || draft.Seconds < best.SecondsTo(0.9)) {
			best = s.better(ctx, best, draft)
		}
	}
	return best
}

// better returns the plan for a draft, if that can be proved and beats another plan.
func (s *solver) better(ctx context.Context, old *Plan, draft planner.Draft) *Plan {
	round := s.planner.Round(ctx, draft)
	if len(round.Moves) <= 1 {
		steps := round.Opening
		for _, move := range round.Moves {
			steps = append(steps, move.Steps...)
		}
		if sweep, err := s.prove(Sure, len(old.game.Robots), steps); err == nil {
			return sweep
		}
		return old
	}
	if old.promise == Sure {
		return old
	}
	plan, err := s.proveRound(old, round)
	if err != nil || old.promise == Likely && old.SecondsTo(0.9) <= plan.SecondsTo(0.9) {
		return old
	}
	return plan
}

// proveRound solves the game of a round, and adds it to a plan's tour. Like prove, it runs to its end whatever the context says.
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
	solved, odds, err := g.Solve(ctx)
	if err != nil {
		return nil, err
	}
	r := &rounds{round: round, shadows: shadows, odds: odds}
	if r.solved, err = solved.MarshalBinary(); err != nil {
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
