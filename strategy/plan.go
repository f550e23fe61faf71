package strategy

import (
	"sync"

	"quarry/game"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/vector"
)

// Bounds is an interval that holds the value of a game.
type Bounds struct{ Lower, Upper float64 }

// Gap is the width of the interval: the ε within which both players are optimal.
func (b Bounds) Gap() float64 { return b.Upper - b.Lower }

// Progress is the state of a search at one moment.
type Progress struct {
	Seconds      float64 // with those of any solve that this one resumes
	Lower, Upper float64
	Trials       int
}

// Size counts what a plan holds.
type Size struct{ States, Alphas, Points int }

// An Ending says why a solve stopped. The bounds hold whatever the reason.
type Ending string

// The reasons for which a solve stops.
const (
	Converged   Ending = "converged"   // it reached the gap asked for
	Interrupted Ending = "interrupted" // its context ended
	OutOfMemory Ending = "memory"      // it came near its memory limit
	Stalled     Ending = "stalled"     // its trials no longer gained anything
	Failed      Ending = "failed"      // a fault cut it short: see [Plan.Fault]
)

// A Plan holds a game, both bounds on its value, and the witnesses that let
// each player keep to them. It never changes, and is safe for concurrent use.
type Plan struct {
	file   *planfile.Plan
	model  game.Model
	bounds Bounds
	fault  error
	id     func() string
	// playable lays the plan out for its players, once. A plan that is only written needs no memory for that.
	playable func() (*plan.Plan, error)
}

func newPlan(file *planfile.Plan, m game.Model, states *planfile.Directory) *Plan {
	return &Plan{
		bounds: Bounds{file.Manifest.Lower, file.Manifest.Upper}, file: file, model: m, id: sync.OnceValue(file.ID),
		playable: sync.OnceValues(func() (*plan.Plan, error) { return plan.Load(file, m, states) }),
	}
}

// Model returns the plan's game.
func (p *Plan) Model() game.Model { return p.model }

// Bounds returns the bounds on the game's value. For a plan that was read, they are those
// of [Plan.Verify] wherever rounding could hide more than 10⁻⁸ of the range of returns.
func (p *Plan) Bounds() Bounds { return p.bounds }

// Ending returns why the solve that made the plan stopped.
func (p *Plan) Ending() Ending { return Ending(p.file.Manifest.Ending) }

// Fault returns what went wrong, for a plan that [Solve] has just returned as [Failed]. For any other it returns nil.
func (p *Plan) Fault() error { return p.fault }

// History returns the bounds over the course of the search. None is tighter than the plan's own.
func (p *Plan) History() []Progress {
	b := p.Bounds()
	return vector.Map(p.file.Manifest.History, func(at planfile.Progress) Progress {
		return Progress{at.Seconds, min(at.Lower, b.Lower), max(at.Upper, b.Upper), at.Trials}
	})
}

// Size returns how many states, α-functions and upper points the plan holds.
func (p *Plan) Size() Size { return Size{p.file.States.Len, p.file.Alphas.Len, p.file.Points.Len} }

// ID returns a hash of the game and the bounds, in hexadecimal. Two plans play alike if their IDs agree.
func (p *Plan) ID() string { return p.id() }
