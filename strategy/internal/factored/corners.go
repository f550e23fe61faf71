package factored

import (
	"cmp"
	"math"
	"sync"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A sweep under fixed strategies costs far less than the matrix games that improve them.
const sweepsPerRound = 5

// AdoptCorner takes a state's corner from a plan that has been proved, if that is lower. All the corners that it rests on must be offered too.
func (g *Game) AdoptCorner(s game.State, record *planfile.State) {
	number := g.Number(s)
	if number < 0 {
		return
	}
	t, place := g.teams[g.origins[number].team].orbit, g.origins[number].place
	if t.Settled[place] || !record.Settled && record.Corner >= t.Corners[place] {
		return
	}
	t.Settled[place], t.Corners[place] = record.Settled, record.Corner
	strategy, known := t.Strategy[g.FirstCase[place]:g.FirstCase[place+1]], space.State{CornerStrategy: record.Strategy}
	clear(strategy)
	for action, c := range g.caseOf[place] {
		strategy[c] += known.CornerChance(action, len(g.caseOf[place]))
	}
}

// KeepCorners takes in the corners of the space's states, which symmetry may have lowered.
func (g *Game) KeepCorners() {
	for _, s := range g.Index.List {
		g.AdoptCorner(s.State, &planfile.State{Corner: s.Corner, Strategy: s.CornerStrategy})
	}
}

// LowerCorners runs value iteration from above on the fully observed game, until a round gains less than
// precision. A corner is at least the backup of its strategy at every moment, so stopping early is sound.
func (g *Game) LowerCorners(b *budget.Budget, precision float64, threads int) {
	const leastStatesPerThread = 1 << 13
	threads = max(min(threads, len(g.Orbits)*g.Places/leastStatesPerThread), 1)
	// Numbers with few digits pack well in a plan. Summed over all stages, this costs a tenth of the precision.
	quantum := vector.Quantum(precision * (1 - g.Discount) / 10)
	sweepers := make([]*sweeper, threads)
	for i := range sweepers {
		sweepers[i] = &sweeper{
			Game: g, own: g.Orbits[i*len(g.Orbits)/threads : (i+1)*len(g.Orbits)/threads],
			corners: make([]float64, len(g.Orbits)*g.Places), valueQuantum: quantum, chanceQuantum: vector.Quantum(min(quantum/g.Span, 1)),
		}
	}
	for gained := g.Span; gained > precision && !b.HalfSpent(); {
		for _, s := range sweepers {
			for _, t := range g.Orbits {
				copy(s.cornersOf(t), t.Corners)
			}
		}
		sweepTogether(sweepers, b.Stopped)
		gained = 0
		for _, s := range sweepers {
			for _, t := range s.own {
				for place, corner := range s.cornersOf(t) {
					gained, t.Corners[place] = max(gained, t.Corners[place]-corner), corner
				}
			}
		}
	}
}

// sweepTogether runs a round on each sweeper's thread. A panic there goes on in the caller's, where the solve contains it.
func sweepTogether(sweepers []*sweeper, stop func() bool) {
	var running sync.WaitGroup
	panics := make([]any, len(sweepers))
	for i, s := range sweepers {
		running.Go(func() {
			defer func() { panics[i] = recover() }()
			s.round(stop)
		})
	}
	if running.Wait(); cmp.Or(panics...) != nil {
		panic(cmp.Or(panics...))
	}
}

// A sweeper is one thread's share of the orbits. It has its own copy of all corners, in which the others' are a round old.
type sweeper struct {
	*Game
	own                         []*Orbit
	corners                     []float64
	valueQuantum, chanceQuantum float64

	matrix                    lp.MatrixGame
	played                    []Edge
	payoff, next, most, table []float64
}

func (s *sweeper) cornersOf(t *Orbit) []float64 { return s.corners[t.Number*s.Places:][:s.Places] }

func (s *sweeper) round(stop func() bool) {
	for sweep := range sweepsPerRound {
		for i := range s.own {
			if i%256 == 0 && stop() {
				return
			}
			if sweep%2 == 0 {
				i = len(s.own) - 1 - i
			}
			if sweep == 0 {
				s.improve(s.own[i])
			} else {
				s.evaluate(s.own[i])
			}
		}
	}
}

// backup returns a corner, given what the next stage concedes at most.
func (s *sweeper) backup(t *Orbit, place int, next float64) float64 {
	return math.Ceil((t.Gains[place]+s.Discount*next)/s.valueQuantum) * s.valueQuantum
}

// evaluate lowers an orbit's corners to the backup of their strategies.
func (s *sweeper) evaluate(t *Orbit) {
	s.played, s.most = s.played[:0], vector.Zeroed(s.most, s.Places)
	for _, e := range s.Edges {
		if e.Probability *= t.Strategy[e.Case]; e.Probability > 0 {
			s.played = append(s.played, e)
		}
	}
	for _, action := range t.Actions {
		s.next = vector.Zeroed(s.next, s.Places)
		next := s.next
		for _, m := range action.Moves {
			corners := s.cornersOf(m.To)
			for _, e := range s.played {
				next[e.From] += m.Probability * e.Probability * corners[e.To]
			}
			for _, blocked := range m.Blocked {
				e := s.Edges[blocked]
				next[e.From] += m.Probability * e.Probability * t.Strategy[e.Case] * (corners[e.From] - corners[e.To])
			}
		}
		for place, value := range next {
			if value > s.most[place] {
				s.most[place] = value
			}
		}
	}
	corners := s.cornersOf(t)
	for place, settled := range t.Settled {
		if !settled {
			corners[place] = min(corners[place], s.backup(t, place, s.most[place]))
		}
	}
}

// improve solves the matrix game of each of an orbit's states.
func (s *sweeper) improve(t *Orbit) {
	cases := len(s.Cases)
	s.table = vector.Zeroed(s.table, len(t.Actions)*cases)
	for a, action := range t.Actions {
		row := s.table[a*cases:][:cases]
		for _, m := range action.Moves {
			corners := s.cornersOf(m.To)
			for _, e := range s.Edges {
				row[e.Case] += m.Probability * e.Probability * corners[e.To]
			}
			for _, blocked := range m.Blocked {
				e := s.Edges[blocked]
				row[e.Case] = max(row[e.Case]+m.Probability*e.Probability*(corners[e.From]-corners[e.To]), 0)
			}
		}
	}
	corners := s.cornersOf(t)
	for place, settled := range t.Settled {
		if settled {
			continue
		}
		first, end := int(s.FirstCase[place]), int(s.FirstCase[place+1])
		s.payoff = s.payoff[:0]
		for a := range t.Actions {
			s.payoff = append(s.payoff, s.table[a*cases+first:a*cases+end]...)
		}
		if better := s.matrix.Minimise(s.payoff, end-first); better != nil {
			vector.RoundChances(better, s.chanceQuantum)
			if value := s.backup(t, place, lp.Conceded(s.payoff, better)); value <= corners[place] {
				corners[place] = value
				copy(t.Strategy[first:end], better)
			}
		}
	}
}
