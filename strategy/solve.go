package strategy

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/badinput"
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
}

// Solve bounds the value of a game. If ctx ends first, it returns the plan that
// it has reached, which is as sound as a finished one: see [Plan.Ending].
func Solve(ctx context.Context, m game.Model, options SolveOptions) (*Plan, error) {
	if !(options.Epsilon > 0) || options.Threads < 0 || options.MemoryLimit < 0 {
		return nil, badinput.Errorf("epsilon must be above 0, and the threads and the memory limit at least 0")
	}
	if options.Threads == 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	watch, err := newWatch(ctx, options.MemoryLimit)
	if err != nil {
		return nil, err
	}
	log := &progressLog{began: time.Now(), report: options.Progress}
	sp, err := startingSpace(m, options, watch, log)
	if err != nil {
		return nil, err
	}
	sp.symmetries = symmetriesOf(sp, watch.stopped)
	if err := newSearch(sp, options.Epsilon, watch, log).run(options.Threads); err != nil {
		return nil, err
	}
	ending := watch.ending()
	if sp.bounds().Gap() <= options.Epsilon {
		ending = Converged
	}
	plan := newPlan(sp, ending, log.close(sp.bounds()))
	if earlier := options.Resume; earlier != nil && ending != Converged && earlier.bounds.Gap() < plan.bounds.Gap() {
		return earlier, nil
	}
	return plan, nil
}

func startingSpace(m game.Model, options SolveOptions, watch *watch, log *progressLog) (*space, error) {
	if earlier := options.Resume; earlier != nil {
		before, _ := game.SourceOf(earlier.Model())
		now, _ := game.SourceOf(m)
		if before.Kind != now.Kind || !maps.EqualFunc(before.Files, now.Files, slices.Equal) {
			return nil, badinput.Errorf("the plan to resume was made from a different game file or network")
		}
		// A plan that was cut off before its search began may hold only part of a game that can be listed.
		if len(earlier.points) > 0 {
			log.resume(earlier.history)
			return earlier.reopened(m)
		}
	}
	const firstBoundsShare = 0.05 // of epsilon: the search makes up the rest sooner than more sweeps would
	return explore(m, watch.stopped, firstBoundsShare*options.Epsilon)
}

// reopened returns a copy of the plan's space, for a search to go on in.
func (p *Plan) reopened(m game.Model) (*space, error) {
	const name = "the plan to resume"
	file := p.file().Stored()
	if _, err := prove(file, m, name); err != nil {
		return nil, badinput.Errorf("%w", err)
	}
	copied, err := planFrom(file, m, name)
	if err != nil {
		return nil, err
	}
	sp := copied.space
	for i := 0; sp.closed && i < len(sp.blocks); i++ {
		if _, err := sp.stageOf(sp.blocks[i]); err != nil {
			return nil, err
		}
	}
	sp.table.sealed = false
	return sp, nil
}
