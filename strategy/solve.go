package strategy

import (
	"context"
	"fmt"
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
	earlier, err := options.Resume.reopened(m)
	if err != nil {
		return nil, err
	}
	sp := earlier
	// A plan that was cut off before its search began may hold only part of a game that can be listed.
	if earlier != nil && len(options.Resume.points) > 0 {
		log.resume(options.Resume.history)
	} else if sp, err = explore(m, watch, firstBoundsShare*options.Epsilon); err != nil {
		return nil, err
	}
	sp.symmetries = symmetriesOf(sp, watch)
	if err := newSearch(sp, options.Epsilon, watch, log).run(options.Threads); err != nil {
		return nil, err
	}
	if earlier != nil && earlier.bounds().Gap() < sp.bounds().Gap() {
		sp = earlier
	}
	bounds, ending := sp.bounds(), watch.ending()
	if !(bounds.Gap() >= 0) {
		return nil, fmt.Errorf("the bounds have crossed, at %v: either the model's methods are not pure, or quarry has a fault", bounds)
	}
	if bounds.Gap() <= options.Epsilon {
		ending = Converged
	}
	return newPlan(sp, ending, log.close(bounds)), nil
}

// The first bounds are good to this share of epsilon. The search makes up the rest sooner than more sweeps would.
const firstBoundsShare = 0.05

// reopened proves the plan for m, and returns a copy of its space for a search to go on in. No plan gives no space.
func (p *Plan) reopened(m game.Model) (*space, error) {
	if p == nil {
		return nil, nil
	}
	before, _ := game.SourceOf(p.Model())
	now, _ := game.SourceOf(m)
	if before.Kind != now.Kind || !maps.EqualFunc(before.Files, now.Files, slices.Equal) {
		return nil, badinput.Errorf("the plan to resume was made from a different game file or network")
	}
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
