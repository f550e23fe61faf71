// Package table lowers the upper bound alone, in a factored game, by training an evader with a small memory.
//
// Each team has a few nodes. A node is a distribution over where the evader goes next. Whatever the pursuers
// then do, the evader has a strategy whose outcome is covered by nodes of their new team. Training fits
// nodes, strategies and covers to each other. Each pair of a node and a next team is then an ordinary point.
package table

import (
	"slices"
	"time"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/search/lanes"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// The table has as many nodes as keep its points' witnesses within these sizes, in numbers.
var nodeCounts = []struct{ nodes, mostNumbers int }{{32, 4 << 20}, {16, 24 << 20}, {8, 12 << 20}}

const (
	// Training goes in runs, each this many times as long as the one before.
	firstRun, runGrowth = 150, 4
	// A later run starts at this phase, from the table that the one before has left.
	warmPhase = 0.15
)

// A Search trains the table. It is for one thread at a time.
type Search struct {
	game      *factored.Game
	budget    *budget.Budget
	roots     func() []space.Root // as they stand
	precision float64
	clocked   bool // runs are fitted to the deadline
	nodes     int
	numbers   int // in the plan, at most
	sweepWork int64

	trainer     *trainer // made by the first step
	run, sweeps int      // the length of the present run, and how much of it is done
	phase       float64
	began       time.Time // the present run
	publishing  time.Duration
	latest      *generation
	over        bool // no time is left for a longer run
	published   bool
	// By how much the latest run, and the one before, lowered the bound that the corners give.
	saved, savedBefore float64
}

// New returns nil for no game, or for one whose table would not fit in a plan, or in the budget. Unless the
// search is to be repeatable, it fits its last run to the budget's deadline.
func New(g *factored.Game, b *budget.Budget, roots func() []space.Root, epsilon float64, repeatable bool) *Search {
	const greatestDiscount = 0.995 // past it, the values take too long to settle
	if g == nil || g.Discount > greatestDiscount {
		return nil
	}
	arrivals := 0
	for _, o := range g.Orbits {
		reached := map[*factored.Orbit]bool{}
		for _, action := range o.Actions {
			for _, m := range action.Moves {
				reached[m.To] = true
			}
		}
		arrivals += len(reached)
	}
	s := &Search{game: g, budget: b, roots: roots, precision: max(epsilon/100, 1e-6*g.Unit()), clocked: !repeatable, run: firstRun}
	for _, count := range nodeCounts {
		const bytesPerNumber = 24
		numbers := count.nodes * arrivals * len(g.Cases)
		if numbers*g.Teams()/len(g.Orbits) <= count.mostNumbers && b.HasRoomFor(bytesPerNumber*int64(numbers)) {
			s.nodes, s.numbers = count.nodes, numbers*g.Teams()/len(g.Orbits)
			s.sweepWork = int64(arrivals * s.nodes / lanes.Width * (400 + 6*len(g.Edges) + g.Places*s.nodes))
			return s
		}
	}
	return nil
}

// Step trains for a few milliseconds, and returns the work that it took. At the end of a run it adds the table's points to the space.
func (s *Search) Step(int, space.Root, float64) (work int64, err error) {
	const workPerStep, sweepsPerPublishing = 5e6, 40
	if s.over {
		return int64(s.run) * s.sweepWork, nil
	}
	if s.trainer == nil {
		scale := greatestValue / s.game.Unit()
		stations, starts := layOut(s.game, scale)
		s.trainer, s.began = newTrainer(s.game, stations, starts, s.nodes), time.Now()
	}
	for ; work < workPerStep; work += s.sweepWork {
		first := 0.0
		if s.latest != nil {
			first = warmPhase
		}
		s.sweeps++
		s.phase = s.progress()
		s.trainer.steps = stepsAt(first + (1-first)*s.phase)
		if s.trainer.sweep(); s.phase == 1 {
			err := s.publish()
			if deadline, timed := s.budget.Deadline(); timed && s.clocked && time.Until(deadline) < time.Since(s.began) {
				s.release()
			}
			s.run, s.sweeps, s.phase, s.began = s.run*runGrowth, 0, 0, time.Now()
			return work + sweepsPerPublishing*s.sweepWork, err
		}
	}
	return work, nil
}

// progress returns how much of the run is done, from 0 to 1. The last run that the time allows takes all that is left.
func (s *Search) progress() float64 {
	bySweeps := float64(s.sweeps) / float64(s.run)
	deadline, timed := s.budget.Deadline()
	if !timed || !s.clocked {
		return min(bySweeps, 1)
	}
	byTime := float64(time.Since(s.began)) / float64(max(deadline.Sub(s.began)-2*s.publishing, 1))
	if s.latest != nil && byTime*3 > bySweeps {
		return min(max(byTime, s.phase), 1)
	}
	return min(max(bySweeps, byTime), 1)
}

// Finish adds the table's points as they stand, if they may be better than those that it added before.
func (s *Search) Finish() error {
	const promising = 0.7 // a phase
	defer s.release()
	if s.over || s.trainer == nil || s.budget.Ending() != budget.Interrupted || s.latest != nil && s.phase < promising {
		return nil
	}
	return s.publish()
}

// release frees what only training needs. The points still need the layout.
func (s *Search) release() {
	if s.trainer != nil {
		for _, a := range s.trainer.arrivals() {
			a.parts = nil
		}
	}
	s.trainer, s.latest, s.over = nil, nil, true
}

// ExpectedRate guesses by how much the present run will narrow the gap, for each unit of its work.
func (s *Search) ExpectedRate(roots []space.Root) float64 {
	if s.over {
		return 0
	}
	gain := s.game.Bounds(roots).Gap() / 2
	if s.latest != nil {
		// Each run tends to gain a third as much as the one before.
		gain = min(gain, max(s.saved+(s.saved-s.savedBefore)/3-s.savedBy(roots), 0))
	}
	return gain / float64(int64(s.run)*s.sweepWork)
}

// savedBy returns by how much the roots' covers lower the bound that the corners give, where the table plays.
func (s *Search) savedBy(roots []space.Root) (saved float64) {
	for _, a := range s.trainer.starts {
		r := roots[a.root]
		saved += r.Block.CornerValue(r.Belief) - r.Upper()
	}
	return saved
}

// publish values the table, and puts its points in the space in place of its earlier ones, if that is worth their bytes.
func (s *Search) publish() error {
	const worthwhile = 0.1 // of the gap
	began, gen, roots := time.Now(), newGeneration(s.game, s.trainer), s.roots()
	defer func() { s.publishing = time.Since(began) }()
	gen.evaluate(s.precision, s.latest)
	saved := 0.0
	for _, a := range s.trainer.starts {
		r := roots[a.root]
		saved += max(r.Block.CornerValue(r.Belief)-vector.Sum(r.Belief)*slices.Min(gen.values[a.number*s.nodes:][:s.nodes]), 0)
	}
	// The proof refuses a value that no play comes near.
	better := saved > s.saved && slices.Max(gen.values) < 2*s.game.Span
	s.latest, s.saved, s.savedBefore = gen, max(saved, s.saved), s.saved
	if !better || !s.published && saved-s.savedBy(roots) < worthwhile*s.game.Bounds(roots).Gap() {
		return nil
	}
	if err := gen.spotCheck(); err != nil {
		return err
	}
	for _, at := range s.trainer.stations {
		if at.block != nil {
			at.block.Points.Remove(func(p *space.Point) bool { return p.Deferred != nil })
		}
	}
	for _, p := range gen.points {
		if p != nil {
			p.Block.Points.Add(p)
		}
	}
	if !s.published {
		const toWrite = 250 * time.Nanosecond // a number
		s.budget.Reserve(time.Duration(s.numbers) * toWrite)
	}
	s.published = true
	return nil
}
