package search

import (
	"sync"
	"sync/atomic"
	"time"

	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/space"
)

const (
	// The controller is trimmed to this many numbers, which make some 130,000 alphas.
	controllerNumbers = 10_000_000
	bytesPerNumber    = 40 // while it is written
	// It is written after so much work, and then whenever its work has grown by a factor, or by the longest wait.
	firstWriting, writingGrowth, longestWait = 300e6, 3, 60e9
	workPerAlpha                             = 30e3
)

// A publisher runs the controller's trials, and now and then puts what they have found in the space.
type publisher struct {
	*solver
	spent atomic.Int64

	writing  sync.Mutex // guards the rest
	spentAt  int64      // at the latest writing
	nodesAt  int64
	took     time.Duration
	reserved time.Duration
	alphas   []*space.Alpha
}

func (p *publisher) step(thread int, _ space.Root, _ float64) (work int64, err error) {
	work = p.controller.Step(thread)
	spent := p.spent.Add(work)
	if p.budget.Stopped() || !p.writing.TryLock() {
		return work, nil
	}
	defer p.writing.Unlock()
	p.reserve()
	sp, roots := p.present()
	bounds, estimate := sp.Bounds(roots), p.controller.Estimate(thread)
	due := spent > min(writingGrowth*p.spentAt, p.spentAt+longestWait) && spent > firstWriting && !p.endsSoon()
	suffices := bounds.Upper-estimate < 0.95*p.Epsilon && spent > p.spentAt*5/4
	if estimate <= bounds.Lower || !due && !suffices {
		return work, nil
	}
	p.spentAt = spent
	err = p.publish()
	return work + workPerAlpha*int64(len(p.alphas)), err
}

// reserve keeps time for the last writing, and for the plan. Both take longer as the nodes grow, until the trimming bites.
func (p *publisher) reserve() {
	const withThePlan, mostGrowth, allowed = 1.5, 2.0, time.Second
	if p.nodesAt > 0 {
		growth := min(float64(p.controller.Nodes())/float64(p.nodesAt), mostGrowth)
		needed := max(time.Duration(withThePlan*growth*float64(p.took))-allowed, 0)
		p.budget.Reserve(needed - p.reserved)
		p.reserved = needed
	}
}

// endsSoon reports whether a writing now would hardly be done before the last. One thread does not look at the clock.
func (p *publisher) endsSoon() bool {
	deadline, timed := p.budget.Deadline()
	return timed && p.Threads > 1 && time.Until(deadline) < 8*p.took
}

func (p *publisher) finish() error {
	if p.controller.Estimate(0) <= p.space.Bounds(p.space.Roots).Lower {
		return nil
	}
	return p.publish()
}

// publish puts the controller in the space in place of its earlier alphas, if it is worth more.
func (p *publisher) publish() error {
	began := time.Now()
	defer func() { p.took, p.nodesAt = time.Since(began), p.controller.Nodes() }()
	written, err := p.sketch.Fork()
	if err != nil {
		return err
	}
	numbers := controllerNumbers
	if spare := p.budget.Spare(); spare > 0 {
		numbers = min(numbers, int(spare/bytesPerNumber))
	}
	alphas := p.controller.Write(written, numbers)
	sp, roots := p.present()
	if written.Bounds(written.Roots).Lower <= sp.Bounds(roots).Lower {
		return nil
	}
	if p.sketched {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.space, p.alphas = written, alphas
		return nil
	}
	p.withdraw()
	p.alphas = alphas
	return plan.Move(written, alphas, nil, sp, p.parts.Locate)
}

func (p *publisher) withdraw() {
	done := map[*space.Block]bool{}
	for _, a := range p.alphas {
		if !done[a.Block] {
			done[a.Block] = true
			a.Block.Alphas.Remove(func(other *space.Alpha) bool { return other.Trimmed })
		}
	}
}
