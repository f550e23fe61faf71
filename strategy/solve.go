package strategy

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/search"
)

// SolveOptions says how far to solve a game, and with what.
type SolveOptions struct {
	// Epsilon is the gap between the bounds at which to stop. It must be positive.
	Epsilon float64
	// Threads is the number of searches to run at once; 0 means one for each
	// processor. With 1, a solve that converges is repeatable.
	Threads int
	// MemoryLimit, unless 0, stops the search before the whole process holds this many bytes.
	MemoryLimit int64
	// Resume, unless nil, is an earlier plan for the same game to carry on from.
	Resume *Plan
	// Progress, unless nil, is called some ten times a second, by one goroutine at a time.
	Progress func(Progress)
	// Checkpoint, unless nil, is given the plan so far about once a minute, while the search goes on.
	Checkpoint func(*Plan)
}

// With the time that a large plan takes to make and write, this comes to about a minute.
const checkpointEvery = 50 * time.Second

// Solve bounds the value of a game. If ctx ends first, or anything fails inside the search, it returns
// the plan that it has reached, which is as sound as a finished one: see [Plan.Ending].
func Solve(ctx context.Context, m game.Model, options SolveOptions) (*Plan, error) {
	if !(options.Epsilon > 0) || options.Threads < 0 || options.MemoryLimit < 0 {
		return nil, badinput.Errorf("epsilon must be above 0, and the threads and the memory limit at least 0")
	}
	settings := search.Options{
		Epsilon: options.Epsilon, Threads: cmp.Or(options.Threads, runtime.GOMAXPROCS(0)),
		MemoryLimit: options.MemoryLimit, CheckpointEvery: checkpointEvery,
	}
	if options.Progress != nil {
		settings.Progress = func(at planfile.Progress) { options.Progress(Progress(at)) }
	}
	if options.Checkpoint != nil {
		settings.Checkpoint = func(file *planfile.Plan) { options.Checkpoint(newPlan(file, m, nil)) }
	}
	if options.Resume != nil {
		before, _ := game.SourceOf(options.Resume.model)
		now, _ := game.SourceOf(m)
		if before.Kind != now.Kind || !maps.EqualFunc(before.Files, now.Files, slices.Equal) {
			return nil, badinput.Errorf("the plan to resume was made from a different game file or network")
		}
		settings.Resume = options.Resume.file
	}
	result, err := search.Solve(ctx, m, settings, search.HSVI, search.Hunting, search.Controller, search.Hiding, search.Table)
	if err != nil {
		return nil, err
	}
	p := newPlan(result.Plan, m, nil)
	p.fault = result.Fault
	return p, nil
}
