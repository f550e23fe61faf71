package planner

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// A Draft is a round in which, wherever the intruder goes, some choice at each fork finds it.
type Draft struct {
	Seconds  float64 // about how long it takes to a chance of 0.9, if each way through the round is as likely
	Attempts int

	base    []int32
	opening trip
	root    *guess
	family  uint64 // the same for all that come from one fresh attempt
}

// RoundOptions say what round to look for, and for how long.
type RoundOptions struct {
	Robots, Threads int // as in [Options]
	// Patience is how many drives it may look for in a row that bring nothing better. In all, it looks for a few times as many.
	Patience int
	// Better is shown each draft that is notably better, by one thread at a time.
	Better func(Draft)
}

// A drafting is the attempts at one round. Each changes one of the best so far, or begins afresh.
type drafting struct {
	RoundOptions

	mutex       sync.Mutex
	best        []Draft // each of another family
	attempts    int
	work, fresh int     // drives looked for: in all, and at the last gain worth having
	atFresh     float64 // the best draft's seconds then
}

// Rounds looks for the round that finds an intruder soonest, until its patience or the context ends. It returns a few, the best first.
func (p *Planner) Rounds(ctx context.Context, o RoundOptions) []Draft {
	if p.unwatchable.Count() > 0 {
		return nil
	}
	d := &drafting{RoundOptions: o}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	for thread := range cmp.Or(o.Threads, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			a := &attempt{scout: newScout(p.newTeam(o.Robots, true)), dice: rand.New(rand.NewPCG(uint64(thread), uint64(o.Robots)))}
			g := &guesser{attempt: a, hardness: make([]float64, len(p.open.Words))}
			for more := true; more && ctx.Err() == nil; {
				g.work = 0
				draft := d.try(ctx, g)
				more = d.offer(draft, g.work+1)
			}
			stop()
		})
	}
	group.Wait()
	return d.best
}

// try returns a draft with no root if it finds none.
func (d *drafting) try(ctx context.Context, g *guesser) Draft {
	const changesToAnEnd, setbacks = 16, 5
	d.mutex.Lock()
	best := slices.Clone(d.best)
	d.mutex.Unlock()
	budget := math.Inf(1)
	g.mostWork, g.setbacks = d.Patience, setbacks
	if len(best) > 0 {
		if g.dice.IntN(changesToAnEnd*best[0].root.ends) > 0 {
			return g.vary(ctx, best[int(float64(len(best))*math.Pow(g.dice.Float64(), 3))])
		}
		budget, g.mostWork = 2*best[0].root.cost, workToAnEnd*(best[0].root.ends+1)
	}
	g.base = g.drawBase()
	return g.draft(g.grow(ctx, g.stationAt(g.base), nil, 0, budget), g.dice.Uint64())
}

func (g *guesser) vary(ctx context.Context, old Draft) Draft {
	g.base = old.base
	if g.dice.IntN(4) == 0 {
		return g.draft(g.rebase(old.root), old.family)
	}
	return g.draft(g.improve(ctx, old.root, 0), old.family)
}

// draft adds the opening to a root, which may be nil.
func (g *guesser) draft(root *guess, family uint64) Draft {
	if root == nil {
		return Draft{}
	}
	opening, found := g.trip(g.start().at, g.base)
	if !found {
		return Draft{}
	}
	return Draft{Seconds: opening.seconds + math.Ln10*root.cost, base: g.base, opening: opening, root: root, family: family}
}

func (d *drafting) offer(draft Draft, work int) (more bool) {
	const worthHaving, inAll, workToAFailure = 0.99, 5, 100
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.attempts, d.work = d.attempts+1, d.work+work
	switch draft.Attempts = d.attempts; {
	case draft.root == nil && len(d.best) == 0:
		// A floor that is beyond the team mostly defeats each attempt soon.
		return d.attempts*workToAFailure < 2*d.Patience && d.work < 2*d.Patience
	case draft.root != nil:
		if len(d.best) == 0 || draft.Seconds < worthHaving*d.atFresh {
			d.fresh, d.atFresh = d.work, draft.Seconds
			d.Better(draft)
		}
		d.keep(draft)
	}
	return d.work-d.fresh < d.Patience && d.work < inAll*d.Patience && d.best[0].root.ends > 1
}

func (d *drafting) keep(draft Draft) {
	const families = 3
	switch kin := slices.IndexFunc(d.best, func(other Draft) bool { return other.family == draft.family }); {
	case kin < 0:
		d.best = append(d.best, draft)
	case draft.Seconds < d.best[kin].Seconds:
		d.best[kin] = draft
	}
	slices.SortStableFunc(d.best, func(a, b Draft) int { return cmp.Compare(a.Seconds, b.Seconds) })
	d.best = d.best[:min(len(d.best), families)]
}

// Round lays a draft out as steps, to be driven one at a time. Until the context ends, it cuts their corners.
func (p *Planner) Round(ctx context.Context, draft Draft) schedule.Round {
	t := p.newTeam(len(draft.base), true)
	round := schedule.Round{Opening: t.tripSteps(t.start().at, draft.opening)}
	var add func(g *guess, follows int)
	add = func(g *guess, follows int) {
		if len(g.drives) > 0 {
			steps := p.Straighten(ctx, Result{Steps: p.stepsOf(g.from.at, g.drives), roams: true, start: g.from, drives: g.drives})
			round.Moves = append(round.Moves, schedule.Move{Follows: follows, Steps: steps, Back: t.tripSteps(g.end().at, g.back)})
			follows = len(round.Moves) - 1
		}
		for _, next := range g.next {
			add(next, follows)
		}
	}
	add(draft.root, schedule.Base)
	return round
}

func (p *Planner) stepsOf(from []int32, drives []drive) (steps schedule.Schedule) {
	at := slices.Clone(from)
	for _, d := range drives {
		path := geometry.Path{p.roads.Nodes[at[d.robot]].At}
		for _, edge := range d.edges {
			path, at[d.robot] = append(path, p.roads.Nodes[edge.To].At), edge.To
		}
		steps = append(steps, schedule.Step{Robot: d.robot, Path: path})
	}
	return steps
}

func (t *team) tripSteps(from []int32, trip trip) schedule.Schedule {
	const longest = 40
	steps, before := t.stepsOf(from, trip.drives), &standing{at: slices.Clone(from)}
	for i, d := range trip.drives {
		steps[i].Path = t.shortcut(before, d, steps[i].Path, longest)
		before.at[d.robot] = d.edges[len(d.edges)-1].To
	}
	return steps
}
