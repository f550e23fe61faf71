package strategy

import (
	"slices"
	"sync"

	"quarry/game"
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
)

// A Plan holds a game, both bounds on its value, and the witnesses that let
// each player keep to them. It never changes, and is safe for concurrent use.
type Plan struct {
	space   *space
	bounds  Bounds
	ending  Ending
	history []Progress
	unit    float64 // the value that is 1 in the players' LPs

	// Every entry that a pool or a root holds or rests on, by number.
	states []*state
	alphas []*alpha
	points []*point

	idOnce      sync.Once
	id          string
	fittingOnce sync.Once
	byAgent     map[game.AgentState][]*state
}

// Model returns the plan's game.
func (p *Plan) Model() game.Model { return p.space.model }

// Bounds returns the bounds on the game's value.
func (p *Plan) Bounds() Bounds { return p.bounds }

// Ending returns why the solve that made the plan stopped.
func (p *Plan) Ending() Ending { return p.ending }

// History returns the bounds over the course of the search.
func (p *Plan) History() []Progress { return slices.Clone(p.history) }

// Size returns how many states, α-functions and upper points the plan holds.
func (p *Plan) Size() Size { return Size{len(p.states), len(p.alphas), len(p.points)} }

// ID returns a hash of the game and the bounds, in hexadecimal. Two plans play alike if their IDs agree.
func (p *Plan) ID() string {
	p.idOnce.Do(func() { p.id = p.file().ID() })
	return p.id
}

// newPlan takes over a space that no search uses any longer.
func newPlan(sp *space, ending Ending, history []Progress) *Plan {
	p := &Plan{space: sp, bounds: sp.bounds(), ending: ending, history: history, states: sp.table.list, unit: sp.unit()}
	sp.table.sealed = true
	for _, b := range sp.blocks {
		p.alphas, p.points = append(p.alphas, b.alphas.all()...), append(p.points, b.points.all()...)
	}
	var rootAlphas []share[*alpha]
	var rootPoints []share[*point]
	for _, r := range sp.roots {
		if r.alpha != nil {
			rootAlphas = append(rootAlphas, share[*alpha]{entry: r.alpha})
		}
		rootPoints = append(rootPoints, r.cover...)
	}
	p.alphas = closure(p.alphas, rootAlphas, func(a *alpha) []share[*alpha] { sp.symmetries.completeAlpha(a); return a.next })
	p.points = closure(p.points, rootPoints, func(p *point) []share[*point] { sp.symmetries.completePoint(p); return p.next })
	return p
}

// A label is an entry's place in its plan.
type label struct {
	number  int32
	retired bool // no pool holds it, but some entry rests on it
}

func (l *label) place() *label { return l }

// closure labels the entries of the pools and appends, as retired, all others that they or the roots rest on.
func closure[E entry](list []E, roots []share[E], next func(E) []share[E]) []E {
	for i, e := range list {
		*e.place() = label{number: int32(i)}
	}
	take := func(shares []share[E]) {
		for _, s := range shares {
			if at := s.entry.place(); int(at.number) >= len(list) || list[at.number] != s.entry {
				*at = label{number: int32(len(list)), retired: true}
				list = append(list, s.entry)
			}
		}
	}
	take(roots)
	for i := 0; i < len(list); i++ { //nolint:intrange // the list grows
		take(next(list[i]))
	}
	return list
}

// fitting returns the plan's states that the pursuer perceives as agent.
func (p *Plan) fitting(agent game.AgentState) []*state {
	p.fittingOnce.Do(func() {
		p.byAgent = map[game.AgentState][]*state{}
		for _, s := range p.states {
			if len(s.holders) > 0 {
				p.byAgent[s.agent] = append(p.byAgent[s.agent], s)
			}
		}
	})
	return p.byAgent[agent]
}

func (p *Plan) holds(s *state) bool { return s.number < len(p.states) && p.states[s.number] == s }

func (p *Plan) rootOf(agent game.AgentState) *root {
	for _, r := range p.space.roots {
		if r.block.states[0].agent == agent {
			return r
		}
	}
	return nil
}
