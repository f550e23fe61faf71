package search

import (
	"slices"
	"time"

	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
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
	history  []planfile.Progress
	report   func(planfile.Progress)
	reported float64
}

func (l *progressLog) resume(history []planfile.Progress) {
	if l.history = slices.Clone(history); len(history) > 0 {
		l.before, l.trials = history[len(history)-1].Seconds, history[len(history)-1].Trials
	}
}

func (l *progressLog) now(b space.Bounds) planfile.Progress {
	return planfile.Progress{Seconds: l.before + time.Since(l.began).Seconds(), Lower: b.Lower, Upper: b.Upper, Trials: l.trials}
}

func (l *progressLog) note(b space.Bounds) {
	now := l.now(b)
	if len(l.history) == 0 || now.Seconds >= recordEvery*l.history[len(l.history)-1].Seconds {
		l.history = append(l.history, now)
	}
	if l.report != nil && now.Seconds >= l.reported+reportEvery {
		l.reported = now.Seconds
		l.report(now)
	}
}

// until returns the history with b as its last record.
func (l *progressLog) until(b space.Bounds) []planfile.Progress {
	return append(slices.Clone(l.history), l.now(b))
}
