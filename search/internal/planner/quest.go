package planner

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// Options say what to look for, and for how long.
type Options struct {
	Robots  int // the first so many of the game's; the others are not there
	Threads int // 0 is one for each processor. With 1, and no deadline, a search is repeatable
	// Patience is how many attempts in a row may find nothing better, before and after the first that clears all the floor.
	Patience, Polish int
	// Better is offered each better result, by one thread at a time, and may turn it down.
	Better func(Result) (kept bool)
}

// A Result is the best that was found.
type Result struct {
	Steps schedule.Schedule // to be driven one at a time, in order
	// Left is the floor that the steps leave unseen, and Guards is where the robots then stand. If Left is not empty, it defeated the team.
	Left     schedule.Region
	Guards   []geometry.Vec
	Glimpsed bool // no viewpoint watches what is left, so no team would do
	Attempts int

	roams  bool
	start  *standing
	drives []drive
}

// Complete reports whether the steps leave nothing unseen.
func (r Result) Complete() bool { return r.Left.Count() == 0 }

// Sweep looks for the quickest sweep, until its patience or the context ends.
func (p *Planner) Sweep(ctx context.Context, o Options) Result {
	if p.unwatchable.Count() > 0 {
		return Result{Left: p.unwatchable, Glimpsed: true}
	}
	return p.look(ctx, o, true)
}

// Tour is Sweep for an intruder that stays put.
func (p *Planner) Tour(ctx context.Context, o Options) Result { return p.look(ctx, o, false) }

// A run is a sweep, or as much of one as an attempt found.
type run struct {
	drives []drive
	end    *standing
}

// A quest is the attempts at one sweep or tour. Each begins with a part of the best so far, or afresh.
type quest struct {
	*Planner
	Options
	roams bool
	start *standing

	mutex           sync.Mutex
	best            run
	footholds       *footholds
	attempts, fresh int // in all, and at the last gain worth having
}

func (p *Planner) look(ctx context.Context, o Options, roams bool) Result {
	q := &quest{Planner: p, Options: o, roams: roams, start: p.newTeam(o.Robots, roams).start()}
	q.best.end = q.start
	q.footholds = newFootholds(q.best, int(5/p.area(1)))
	if q.start.cells == 0 {
		if o.Better != nil {
			o.Better(q.result(q.best))
		}
		return q.result(q.best)
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	for thread := range o.Threads {
		group.Go(func() {
			a := &attempt{newScout(p.newTeam(o.Robots, roams)), rand.New(rand.NewPCG(uint64(thread), uint64(o.Robots)))}
			for ctx.Err() == nil {
				if !q.try(ctx, a) {
					stop()
				}
			}
		})
	}
	group.Wait()
	return q.result(q.best)
}

// cost weighs the time that a sweep takes against the wear of its metres.
func (q *quest) cost(s *standing) float64 {
	return s.seconds() + 1.5*s.metres/q.search.Robots[0].Speed
}

// try makes one attempt, and reports whether more are wanted.
func (q *quest) try(ctx context.Context, a *attempt) bool {
	q.mutex.Lock()
	best, drives := q.best, q.best.drives
	solved, first := best.end.cells == 0, q.attempts == 0
	if !solved {
		drives = q.footholds.draw(a.dice).drives
	}
	q.mutex.Unlock()
	if solved && a.dice.IntN(4) == 0 {
		return q.offer(q.runOf(a.trim(ctx, q.start, drives)))
	}
	if depth := a.dice.Float64(); solved || depth < 0.25 {
		drives = drives[:len(drives)+1-int(math.Pow(float64(len(drives)+1), math.Sqrt(a.dice.Float64())))]
	}
	a.style = drawStyle(a.dice)
	a.style.zoned = q.roams && !solved && !first && a.dice.IntN(3) > 0
	drives = a.carryOn(ctx, slices.Clone(drives), q.runOf(drives).end, func(s *standing) bool { return solved && q.lags(s, best) })
	if solved && q.runOf(drives).end.cells == 0 {
		drives = a.trim(ctx, q.start, drives)
	}
	return q.offer(q.runOf(drives))
}

// lags reports whether an attempt is so far behind a complete run that neither luck nor trimming is likely to make up for it.
func (q *quest) lags(s *standing, best run) bool {
	const leeway = 0.2
	peer := slices.IndexFunc(best.drives, func(d drive) bool { return d.after.cells <= s.cells })
	return q.cost(s) > q.cost(best.drives[peer].after)+leeway*q.cost(best.end)
}

func (q *quest) runOf(drives []drive) run {
	if len(drives) == 0 {
		return run{end: q.start}
	}
	return run{drives, drives[len(drives)-1].after}
}

func (q *quest) offer(r run) (more bool) {
	const worthHaving = 0.995
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.attempts++
	for i := 0; i < len(r.drives) && r.drives[i].after.cells > 0 && q.best.end.cells > 0; i++ {
		q.footholds.add(q.runOf(r.drives[:i+1]))
	}
	old := q.best.end
	better := r.end.cells < old.cells || r.end.cells == old.cells && q.cost(r.end) < q.cost(old)
	if better && (q.Better == nil || q.Better(q.result(r))) {
		q.best = r
		if float64(r.end.cells) < worthHaving*float64(old.cells) || old.cells == 0 && q.cost(r.end) < worthHaving*q.cost(old) {
			q.fresh = q.attempts
		}
	}
	if q.best.end.cells == 0 {
		return q.attempts-q.fresh < q.Polish
	}
	return q.attempts-q.fresh < q.Patience
}

func (q *quest) result(of run) Result {
	left := q.open.NewSet()
	left.Unite(of.end.unseen)
	r := Result{Left: left, Attempts: q.attempts, roams: q.roams, start: q.start, drives: of.drives}
	for _, node := range q.start.at {
		r.Guards = append(r.Guards, q.roads.Nodes[node].At)
	}
	for _, d := range of.drives {
		path := geometry.Path{r.Guards[d.robot]}
		for _, edge := range d.edges {
			path = append(path, q.roads.Nodes[edge.To].At)
		}
		r.Steps, r.Guards[d.robot] = append(r.Steps, schedule.Step{Robot: d.robot, Path: path}), path[len(path)-1]
	}
	return r
}
