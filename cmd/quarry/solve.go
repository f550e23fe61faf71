package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
	"quarry/strategy"
)

func init() {
	register("solve", "Bound the value of a game, or plan a search, and write a plan.", &solveCommand{})
}

type solveCommand struct {
	Game    string        `arg:"" help:"An arena or a search (.yaml), or an .osposg file."`
	Output  string        `short:"o" placeholder:"PLAN" help:"Where to write the plan (default: the game's name with .plan, in this directory)."`
	Epsilon float64       `default:"1" help:"The gap between the bounds at which to stop."`
	Timeout time.Duration `help:"Stop after this long, with the bounds reached so far."`
	Threads int           `help:"Searches to run at once (default: one for each processor). With 1, a solve is repeatable."`
	Memory  byteCount     `placeholder:"SIZE" help:"Stop before the process holds this much, such as 500MB or 2GiB (default: three quarters of what is free)."`
	Resume  bool          `help:"Carry on from the plan at the output, if there is one."`
	JSON    bool          `name:"json" help:"Print the result as one JSON object."`
}

func (s *solveCommand) Run(c *console) error {
	began, ctx := time.Now(), c.ctx
	if err := s.check(); err != nil {
		return err
	}
	if s.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.Timeout)
		defer cancel()
	}
	if isSearchGame(s.Game) {
		return s.solveSearch(ctx, c, began)
	}
	line := newProgressLine(c)
	options := strategy.SolveOptions{Epsilon: s.Epsilon, Threads: s.Threads, MemoryLimit: s.memoryLimit(), Progress: line.show}
	options.Checkpoint = func(plan *strategy.Plan) { s.save(c, plan) }
	mostGarbagePercent.Store(200) // nearly all that a search makes lives on
	limitHeap(options.MemoryLimit)
	var model game.Model
	err := within(s.Timeout, options.MemoryLimit, func() (err error) {
		if model, err = loadGame(c, s.Game); err == nil && s.Resume {
			options.Resume, err = s.earlierPlan(c)
		}
		return err
	})
	if err != nil {
		return err
	}
	c.windsDown.Store(true)
	plan, err := strategy.Solve(ctx, model, options)
	if line.clear(); err != nil {
		return fmt.Errorf("%s: %w", s.Game, err)
	}
	if err := plan.Write(s.Output); err != nil {
		return err
	}
	return errors.Join(s.report(c, plan, time.Since(began)), faultOf(plan))
}

// save writes the plan so far. A full disk may have room again by the next time, so the search goes on.
func (s *solveCommand) save(c *console, plan interface{ Write(path string) error }) {
	if info, err := os.Stat(s.Output); err == nil && !info.Mode().IsRegular() {
		return // a pipe takes one plan only
	}
	if err := plan.Write(s.Output); err != nil {
		c.notef("The search goes on, but %v\n", err)
	}
}

func faultOf(plan *strategy.Plan) error {
	if plan.Fault() == nil {
		return nil
	}
	return fmt.Errorf("the search failed at a gap of %.4g: %w. The plan so far has been proved and written, and --resume carries on. Please report this fault",
		plan.Bounds().Gap(), plan.Fault())
}

func (s *solveCommand) check() error {
	if !(s.Epsilon > 0) {
		return badinput.Errorf("--epsilon must be above 0, not %v", s.Epsilon)
	}
	if err := checkEffort(s.Threads, s.Timeout); err != nil {
		return err
	}
	if s.Output == "" {
		s.Output = strings.TrimSuffix(filepath.Base(s.Game), filepath.Ext(s.Game)) + ".plan"
	}
	if safefile.Same(s.Game, s.Output) {
		return badinput.Errorf("%s: the plan would overwrite the game", s.Output)
	}
	if err := safefile.Check(s.Output); err != nil {
		return badinput.Errorf("cannot write the plan: %w", err)
	}
	return nil
}

func checkEffort(threads int, timeout time.Duration) error {
	const maxThreads = 1024
	switch {
	case threads < 0 || threads > maxThreads:
		return badinput.Errorf("--threads must be from 1 to %d, not %d", maxThreads, threads)
	case timeout < 0:
		return badinput.Errorf("--timeout must not be negative")
	}
	return nil
}

func (s *solveCommand) memoryLimit() int64 {
	if s.Memory > 0 {
		return int64(s.Memory)
	}
	const least = 256 << 20
	if free := freeMemory(); free > 0 {
		return max(free/4*3, least)
	}
	return 0
}

func (s *solveCommand) earlierPlan(c *console) (*strategy.Plan, error) {
	plan, err := strategy.ReadPlan(s.Output)
	if errors.Is(err, fs.ErrNotExist) {
		c.notef("There is no %s to resume: starting afresh.\n", s.Output)
		return nil, nil
	}
	return plan, err
}

func (s *solveCommand) report(c *console, plan *strategy.Plan, took time.Duration) error {
	bounds, ending := plan.Bounds(), plan.Ending()
	switch ending {
	case strategy.Interrupted:
		why := "was interrupted"
		if c.ctx.Err() == nil {
			why, ending = "ran out of time", "timeout"
		}
		c.notef("The search %s at a gap of %.4g. The bounds hold, and --resume carries on.\n", why, bounds.Gap())
	case strategy.OutOfMemory:
		c.notef("The search came near its memory limit at a gap of %.4g. The bounds hold, and --resume with more --memory carries on.\n", bounds.Gap())
	case strategy.Stalled:
		c.notef("The search stalled at a gap of %.4g: its linear programs are not precise enough to gain more. The bounds hold.\n", bounds.Gap())
	}
	showWeaknesses(c, plan)
	if s.JSON {
		return c.printJSON(map[string]any{
			"lower": bounds.Lower, "upper": bounds.Upper, "converged": ending == strategy.Converged,
			"ending": ending, "seconds": took.Seconds(), "capture_chance": captureChance(plan), "capture_by": captureBy(plan),
		})
	}
	c.printf("The value lies in %s, found in %.2f s. Wrote %s.\n", interval(bounds), took.Seconds(), s.Output)
	showMeaning(c.printf, plan)
	return nil
}
