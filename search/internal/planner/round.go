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
}

// A drafting is the attempts at one round. Each grows a part of one of the best so far again, or begins afresh.
type drafting struct {
	Options
	better func(Draft)

	mutex           sync.Mutex
	best            []Draft // each from another base
	attempts, fresh int
}

// Rounds looks for the round that finds an intruder soonest, until its patience or the context ends.
// It returns a few, the best first, and shows each new best. It does not use the options' Better.
func (p *Planner) Rounds(ctx context.Context, o Options, better func(Draft)) []Draft {
	if p.unwatchable.Count() > 0 {
		return nil
	}
	d := &drafting{Options: o, better: better}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	for thread := range cmp.Or(o.Threads, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			a := &attempt{scout: newScout(p.newTeam(o.Robots, true)), dice: rand.New(rand.NewPCG(uint64(thread), uint64(o.Robots)))}
			for ctx.Err() == nil && d.offer(d.try(ctx, &guesser{attempt: a})) {
			}
			stop()
		})
	}
	group.Wait()
	return d.best
}

// try returns a draft with no root if it finds none.
func (d *drafting) try(ctx context.Context, g *guesser) Draft {
	const mostEnds = 100
	d.mutex.Lock()
	best := slices.Clone(d.best)
	d.mutex.Unlock()
	if len(best) > 0 && g.dice.IntN(2+best[0].root.ends) > 0 {
		draft := best[int(float64(len(best))*math.Pow(g.dice.Float64(), 3))]
		g.base = draft.base
		draft.root = g.regrow(ctx, draft.root, 0)
		return draft
	}
	g.base, g.work = g.drawBase(), workToAnEnd*mostEnds
	budget := math.Inf(1)
	if len(best) > 0 {
		budget, g.work = 2*best[0].root.cost, workToAnEnd*(best[0].root.ends+1)
	}
	opening, found := g.trip(g.start().at, g.base)
	if !found {
		return Draft{}
	}
	return Draft{base: g.base, opening: opening, root: g.grow(ctx, g.stationAt(g.base), nil, 0, budget)}
}

func (d *drafting) offer(draft Draft) (more bool) {
	const kept, worthHaving = 3, 0.99
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.attempts++
	if draft.root != nil {
		draft.Seconds, draft.Attempts = draft.opening.seconds+math.Ln10*draft.root.cost, d.attempts
		if len(d.best) == 0 || draft.Seconds < worthHaving*d.best[0].Seconds {
			d.fresh = d.attempts
			d.better(draft)
		}
		d.best = append(d.best, draft)
		slices.SortStableFunc(d.best, func(a, b Draft) int { return cmp.Compare(a.Seconds, b.Seconds) })
		for i := len(d.best) - 1; i > 0; i-- {
			if slices.ContainsFunc(d.best[:i], func(e Draft) bool { return slices.Equal(e.base, d.best[i].base) }) {
				d.best = slices.Delete(d.best, i, i+1)
			}
		}
		d.best = d.best[:min(len(d.best), kept)]
	}
	if len(d.best) > 0 {
		return d.attempts-d.fresh < d.Polish
	}
	return d.attempts < d.Patience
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
