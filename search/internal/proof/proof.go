// Package proof checks a search's promises against the map's pixels and the game file, in whole numbers.
// It uses nothing of the planner's. docs/concepts/search-proof.md has the argument.
package proof

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"quarry/game"
	"quarry/search/internal/schedule"
)

// A Prover checks sweeps and tours of one search. Several may be checked at once.
type Prover struct {
	*Ground
	open *bitmap // the floor less the blind spots
	from *bitmap // what is unseen at first, if not all is
}

// New reads a search's floor, and checks its blind spots.
func New(ctx context.Context, search *game.Search, blind schedule.Blind) (*Prover, error) {
	ground, err := NewGround(ctx, search)
	if err != nil {
		return nil, err
	}
	return ground.Prover(ctx, blind)
}

// Prover checks blind spots, and returns the prover for the rest of the floor.
func (g *Ground) Prover(ctx context.Context, blind schedule.Blind) (*Prover, error) {
	open, err := g.withoutBlind(ctx, blind)
	if err != nil {
		return nil, err
	}
	return &Prover{Ground: g, open: open}, nil
}

// Open is the floor less the blind spots.
func (p *Prover) Open() schedule.Region { return p.open }

// Team returns the prover for the first robots alone, on the same floor.
func (p *Prover) Team(robots int) *Prover {
	ground := *p.Ground
	ground.robots = ground.robots[:robots]
	return &Prover{&ground, p.open, p.from}
}

// A Watch is shown the floor that is still unseen: before the first step, which it is told as -1, and after each.
// The region changes afterwards.
type Watch func(step int, unseen schedule.Region)

// Sweep proves that the intruder is seen before the end, however it moves, in every order of driving that the steps allow.
// The watch may be nil.
func (p *Prover) Sweep(ctx context.Context, steps schedule.Schedule, watch Watch) error {
	return p.check(ctx, steps, true, watch)
}

// Tour is Sweep for an intruder that stays put.
func (p *Prover) Tour(ctx context.Context, steps schedule.Schedule, watch Watch) error {
	return p.check(ctx, steps, false, watch)
}

// OrderSweep proves a sweep as driven one step at a time, and returns it cut into steps that wait only for what they depend on.
func (p *Prover) OrderSweep(ctx context.Context, steps schedule.Schedule) (schedule.Schedule, error) {
	return p.order(ctx, steps, true)
}

// OrderTour is OrderSweep for a tour.
func (p *Prover) OrderTour(ctx context.Context, steps schedule.Schedule) (schedule.Schedule, error) {
	return p.order(ctx, steps, false)
}

func (p *Prover) check(ctx context.Context, steps schedule.Schedule, roams bool, watch Watch) error {
	moves, needs, err := p.prove(ctx, steps, roams, watch)
	if err != nil {
		return err
	}
	return p.checkWaits(steps, moves, needs)
}

func (p *Prover) order(ctx context.Context, steps schedule.Schedule, roams bool) (schedule.Schedule, error) {
	moves, needs, err := p.prove(ctx, steps, roams, nil)
	if err != nil {
		return nil, err
	}
	return p.stepsOf(steps, moves, needs), nil
}

func (p *Prover) prove(ctx context.Context, steps schedule.Schedule, roams bool, watch Watch) (moves []move, needs [][]int, err error) {
	if watch == nil {
		watch = func(int, schedule.Region) {}
	}
	if moves, err = p.movesOf(steps); err != nil {
		return nil, nil, err
	}
	events := eventsOf(moves)
	eyes := make([]eye, len(events))
	for i, e := range events {
		eyes[i] = p.eyeAfter(moves[e.move], e.ends)
	}
	r := &replay{Prover: p, roams: roams}
	r.begin()
	watch(-1, r.unseen)
	err = p.eachLit(ctx, eyes, p.open, func(i int, lit *bitmap) {
		at := events[i].move
		m := moves[at]
		r.footprints = append(r.footprints, footprint{})
		r.take(&post{eye: eyes[i], robot: m.robot, lit: lit})
		if events[i].ends && (at+1 == len(moves) || moves[at+1].step != m.step) {
			watch(m.step, r.unseen)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	for cell := range r.unseen.cells() {
		return nil, nil, fmt.Errorf("after the last step, somebody may still be unseen on %.2f m² of the floor, as at %s",
			float64(r.unseen.Count())*p.grid.Side*p.grid.Side, p.format(p.centre(cell)))
	}
	needs, err = r.needs(ctx, moves)
	return moves, needs, err
}

// eyesOf returns two eyes for each move: along it, and then at its end.
func (g *Ground) eyesOf(moves []move) (eyes []eye) {
	for _, m := range moves {
		eyes = append(eyes, g.eyeAfter(m, false), g.eyeAfter(m, true))
	}
	return eyes
}

// eyeAfter returns a robot's eye once a move has begun, or has ended.
func (g *Ground) eyeAfter(m move, ended bool) eye {
	if ended {
		m.from = m.to
	}
	return eye{m.segment, g.robots[m.robot].doubt}
}

// eachLit hands over the views of some eyes, in order. It works them out a batch at a time, on all cores.
func (g *Ground) eachLit(ctx context.Context, eyes []eye, floor *bitmap, use func(i int, lit *bitmap)) error {
	const batch = 128
	workers := runtime.GOMAXPROCS(0)
	for first := 0; first < len(eyes); first += batch {
		if err := ctx.Err(); err != nil {
			return err
		}
		views := make([]*bitmap, min(batch, len(eyes)-first))
		var group sync.WaitGroup
		for worker := range workers {
			group.Go(func() {
				for i := worker; i < len(views); i += workers {
					views[i] = g.lit(eyes[first+i], floor)
				}
			})
		}
		group.Wait()
		for i, lit := range views {
			use(first+i, lit)
		}
	}
	return nil
}
