package search

import (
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
	step func(thread int, r space.Root, gap float64) (work int64, err error)
	// A method whose gains come only at the end of a long run has this, and runs on one thread at a time.
	expectedRate func([]space.Root) float64
	// A method that keeps a lower bound of its own, and adds it to the space only now and then, has this.
	estimate  func(thread int) float64
	estimated float64
	finish    func() error // unless nil, adds what the method has so far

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
		if i > 0 && s[0].spent < headStart || m.expectedRate != nil && m.running > 0 {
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
		if m.estimate != nil {
			b.Lower = max(b.Lower, m.estimated)
		}
	}
	return b.Gap()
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
