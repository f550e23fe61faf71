package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"time"

	"quarry/cmd/quarry/internal/explain"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/search"
)

// errMemoryLimit ends a search's solve as a timeout does.
var errMemoryLimit = errors.New("came near its memory limit")

func (s *solveCommand) solveSearch(ctx context.Context, c *console, began time.Time) error {
	memoryLimit := s.memoryLimit()
	limitHeap(memoryLimit)
	var g *game.Search
	var earlier *search.Plan
	err := within(s.Timeout, memoryLimit, func() (err error) {
		if g, err = loadSearch(c, s.Game); err == nil && s.Resume {
			earlier, err = s.earlierSearchPlan(c, g)
		}
		return err
	})
	if err != nil {
		return err
	}
	if err := checkSpares(g, s.Output); err != nil {
		return err
	}
	ctx, stop := untilMemoryLimit(ctx, memoryLimit)
	defer stop()
	line := newProgressLine(c)
	options := search.SolveOptions{Threads: s.Threads, Progress: searchProgress(line, began)}
	options.Checkpoint = func(plan *search.Plan) { s.save(c, betterPlan(plan, earlier)) }
	c.windsDown.Store(true)
	plan, err := search.Solve(ctx, g, options)
	line.clear()
	if err != nil && (earlier == nil || ctx.Err() == nil) {
		return whyNoPlan(ctx, s.Game, err)
	}
	kept := betterPlan(plan, earlier)
	if err := kept.Write(s.Output); err != nil {
		return err
	}
	return s.reportSearch(c, kept, endingOf(ctx), time.Since(began))
}

func untilMemoryLimit(ctx context.Context, memoryLimit int64) (context.Context, func()) {
	const lookEvery = 20 * time.Millisecond
	ctx, stop := context.WithCancelCause(ctx)
	go func() {
		for ; ctx.Err() == nil; time.Sleep(lookEvery) {
			if holdsMoreThan(memoryLimit) {
				stop(errMemoryLimit)
			}
		}
	}()
	return ctx, func() { stop(nil) }
}

// The JSON key ending, of a search.
const (
	searchFinished    = "converged"
	searchTimedOut    = "timeout"
	searchInterrupted = "interrupted"
	searchOutOfMemory = "memory"
)

func endingOf(ctx context.Context) string {
	switch cause := context.Cause(ctx); {
	case cause == nil:
		return searchFinished
	case errors.Is(cause, context.DeadlineExceeded):
		return searchTimedOut
	case errors.Is(cause, errMemoryLimit):
		return searchOutOfMemory
	}
	return searchInterrupted
}

func whyNoPlan(ctx context.Context, path string, err error) error {
	switch endingOf(ctx) {
	case searchTimedOut:
		return badinput.Errorf("%s: the time ran out before there was any plan: give a longer --timeout", path)
	case searchOutOfMemory:
		return badinput.Errorf("%s: the memory limit was reached before there was any plan: give more --memory", path)
	case searchInterrupted:
		return fmt.Errorf("%s: interrupted before there was any plan: %w", path, context.Canceled)
	}
	return fmt.Errorf("%s: %w", path, err)
}

func searchProgress(line *progressLine, began time.Time) func(search.Progress) {
	return func(p search.Progress) {
		kind, state := "tour", fmt.Sprintf("%.0f m", p.Metres)
		if p.Promise == search.Sure {
			kind = "sweep"
		}
		if p.Promise == search.Likely {
			kind, state = "rounds", "about "+explain.Duration(p.Seconds)+" to a chance of 90%"
		}
		if p.Unseen > 0 {
			state = fmt.Sprintf("%.1f m² still unseen", p.Unseen)
		}
		seconds := time.Since(began).Seconds()
		line.say(seconds, fmt.Sprintf("%7.1f s  %s by %s: %s, at attempt %d", seconds, kind, explain.Robots(p.Robots), state, p.Attempts))
	}
}

func (s *solveCommand) earlierSearchPlan(c *console, g *game.Search) (*search.Plan, error) {
	plan, err := readSearchPlan(c, s.Output)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		c.notef("There is no %s to resume: starting afresh.\n", s.Output)
		return nil, nil
	case err == nil && !maps.EqualFunc(plan.Game().Source().Files, g.Source().Files, bytes.Equal):
		return nil, badinput.Errorf("%s is the plan of another game, or of %s before it was changed: leave out --resume", s.Output, s.Game)
	}
	return plan, err
}

// betterPlan prefers the stronger promise, and then the quicker plan. One of the two may be nil.
func betterPlan(plan, rival *search.Plan) *search.Plan {
	strength := func(p *search.Plan) int {
		return slices.Index([]search.Promise{search.Still, search.Likely, search.Sure}, p.Promise())
	}
	switch {
	case rival == nil:
		return plan
	case plan == nil, strength(rival) > strength(plan), strength(rival) == strength(plan) && rival.SecondsTo(0.9) < plan.SecondsTo(0.9):
		return rival
	}
	return plan
}

func (s *solveCommand) reportSearch(c *console, plan *search.Plan, ending string, took time.Duration) error {
	if ending != searchFinished {
		why := map[string]string{searchTimedOut: "ran out of time", searchInterrupted: "was interrupted", searchOutOfMemory: errMemoryLimit.Error()}
		c.notef("The planner %s. Its best plan so far is proved, and --resume looks for a better one.\n", why[ending])
	}
	reasons := explain.Shortfall(plan)
	if s.JSON {
		for _, sentence := range reasons {
			c.notef("%s\n", sentence)
		}
		return c.printJSON(struct {
			*promiseFacts
			RobotsNeeded *int    `json:"robots_needed"`
			Ending       string  `json:"ending"`
			Seconds      float64 `json:"seconds"`
		}{promiseFactsOf(plan), robotsNeeded(plan), ending, took.Seconds()})
	}
	c.printf("Planned and proved in %.2f s. Wrote %s.\n", took.Seconds(), s.Output)
	showPromise(c, plan)
	for _, sentence := range reasons {
		c.printf("%s\n", sentence)
	}
	return nil
}

// robotsNeeded is null if the plan is sure, or no team that would do was found.
func robotsNeeded(plan *search.Plan) *int {
	if shortfall := plan.Shortfall(); shortfall != nil && shortfall.Enough > 0 {
		return &shortfall.Enough
	}
	return nil
}
