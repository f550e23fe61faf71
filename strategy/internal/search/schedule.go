package search

import (
	"math"

	"quarry/strategy/internal/space"
)

const (
	// The first method works alone for this long, in which most small games are solved.
	headStart = 600e6
	// Every method gets this share of the work, as one that gains nothing now may gain later.
	leastShare = 0.03
)

// A method is one way to tighten the bounds. Work is counted in about nanoseconds, by
// what is done and not by a clock, so that a solve on one thread is repeatable.
type method struct {
	// step does a little of it, from a root, in a game whose bounds are gap apart. It returns the work that it took.
	step  func(thread int, r space.Root, gap float64) (work int64, err error)
	alone bool // it runs on one thread at a time
	// A method whose gains come only at the end of a long run has this.
	expectedRate func([]space.Root) float64
	// A method that keeps a bound of its own, and adds it to the space only now and then, has this. Its other bound is infinite.
	estimate  func(thread int) space.Bounds
	estimated *space.Bounds // after its latest step
	finish    func() error  // unless nil, adds what the method has so far

	running int
	spent   int64
	gained  float64
	past    []milestone // ever further apart
	rate    float64     // by how much it narrows the gap for each unit of work
	turn    float64     // the method whose turn is least goes next
}

type milestone struct {
	spent  int64
	gained float64
}

// A schedule shares the work among methods in proportion to their rates.
type schedule []*method

func (s schedule) choose() (chosen *method) {
	for i, m := range s {
		if i > 0 && s[0].spent < headStart || m.alone && m.running > 0 {
			continue
		}
		if chosen == nil || m.turn < chosen.turn {
			chosen = m
		}
	}
	// One that could not run saves up no turns.
	for _, m := range s {
		m.turn = max(m.turn, chosen.turn)
	}
	chosen.running++
	return chosen
}

// gap returns what is left between bounds, once the methods have added what they hold back.
func (s schedule) gap(b space.Bounds) float64 {
	for _, m := range s {
		if m.estimated != nil {
			b = space.Bounds{Lower: max(b.Lower, m.estimated.Lower), Upper: min(b.Upper, m.estimated.Upper)}
		}
	}
	return b.Gap()
}

// ownGain takes a method's estimate after a step. What that has gained counts, but the less the further it is behind the bounds.
func (m *method) ownGain(thread int, b space.Bounds) float64 {
	gapBy := func(own *space.Bounds) float64 {
		if math.IsInf(own.Upper, 1) {
			return b.Upper - own.Lower
		}
		return own.Upper - b.Lower
	}
	before := m.estimated
	if m.estimated = new(m.estimate(thread)); before == nil || !(b.Gap() > 0) {
		return 0
	}
	return (gapBy(before) - gapBy(m.estimated)) * b.Gap() / max(gapBy(m.estimated), b.Gap())
}

// credit ends a step of m, unless that is nil, after which the roots are as given.
func (s schedule) credit(m *method, work int64, gain float64, roots []space.Root) {
	if m == nil {
		return
	}
	m.record(work+1, max(gain, 0))
	share, total := 1.0, 0.0
	for _, other := range s {
		if other.expectedRate != nil && other.running == 0 {
			other.rate = other.expectedRate(roots)
		}
		total += other.rate
	}
	if total > 0 {
		share = max(m.rate/total, leastShare)
	}
	m.turn += float64(work+1) / share
}

// record measures the method's rate over the latter half of its work.
func (m *method) record(work int64, gain float64) {
	const milestoneEvery = 1.1
	m.running, m.spent, m.gained = m.running-1, m.spent+work, m.gained+gain
	if len(m.past) == 0 || float64(m.spent) > milestoneEvery*float64(m.past[len(m.past)-1].spent) {
		m.past = append(m.past, milestone{m.spent, m.gained})
	}
	var since milestone
	for _, at := range m.past {
		if 2*at.spent <= m.spent {
			since = at
		}
	}
	m.rate = (m.gained - since.gained) / float64(m.spent-since.spent)
}
