package strategy

import (
	"slices"
	"time"
)

const (
	reportEvery = 0.1 // seconds
	// The history gains a record whenever the time has grown by this factor, so it stays short.
	recordEvery = 1.05
)

// A progressLog keeps the history of a search, and reports on it.
type progressLog struct {
	began    time.Time
	before   float64 // seconds spent on the plan that this search resumes
	trials   int
	history  []Progress
	report   func(Progress)
	reported float64
}

func (l *progressLog) resume(history []Progress) {
	if l.history = slices.Clone(history); len(history) > 0 {
		l.before, l.trials = history[len(history)-1].Seconds, history[len(history)-1].Trials
	}
}

func (l *progressLog) now(b Bounds) Progress {
	return Progress{l.before + time.Since(l.began).Seconds(), b.Lower, b.Upper, l.trials}
}

func (l *progressLog) note(b Bounds) {
	now := l.now(b)
	if len(l.history) == 0 || now.Seconds >= recordEvery*l.history[len(l.history)-1].Seconds {
		l.history = append(l.history, now)
	}
	if l.report != nil && now.Seconds >= l.reported+reportEvery {
		l.reported = now.Seconds
		l.report(now)
	}
}

func (l *progressLog) close(b Bounds) []Progress { return append(l.history, l.now(b)) }
