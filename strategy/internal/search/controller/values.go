package controller

import (
	"math"
	"slices"

	"quarry/strategy/internal/vector"
)

// evaluate gives the kept nodes values that keep inequality (1), in double precision. They name each other in cycles,
// so the values are a fixed point. The searches' own serve only as a first guess. After a few sweeps a value may only
// fall, and as all are multiples of a quantum the sweeps come to an end, with each at most what its steps earn.
func (t *trimmer) evaluate() {
	const freeSweeps, stepsInPrize = 8, 1 << 15
	quantum := vector.Quantum(t.prize / stepsInPrize)
	t.guessValues()
	mixed, bonus := make([]float64, t.places), make([]float64, len(t.edges))
	for sweep, clock, last := 0, 1, 0; clock > last; sweep++ {
		last = clock
		for _, c := range t.kept {
			if sweep > 0 && !slices.ContainsFunc(c.steps, func(s step) bool { return s.to.changed > c.evaluated }) {
				continue
			}
			c.evaluated = clock
			t.mixSteps(c.steps, mixed, bonus)
			for _, place := range c.places() {
				least := t.prize
				for e := t.firstEdge[place]; e < t.firstEdge[place+1]; e++ {
					if value := mixed[t.edges[e].to] + bonus[e]; value < least {
						least = value
					}
				}
				value := math.Floor(t.discount*least/quantum) * quantum
				if value < c.values[place] || value > c.values[place] && sweep < freeSweeps {
					clock++
					c.values[place], c.post.changed = value, clock
				}
			}
		}
	}
}

// places returns those at which a node has values.
func (n *node) places() []int32 {
	if n.place >= 0 {
		return []int32{n.place}
	}
	return n.team.hidden
}

func (t *trimmer) guessValues() {
	for at, p := range t.posts {
		p.values = make([]float64, t.places)
		for place, exposure := range at.exposure {
			if exposure == caught {
				p.values[place] = t.prize
			}
		}
	}
	for _, c := range t.kept {
		worth := c.post.worth
		if c.values = c.post.values; c.place < 0 {
			c.values, worth = make([]float64, t.places), c.worth
		}
		for _, place := range c.places() {
			c.values[place] = t.prize * float64(worth[place])
		}
	}
}

// mixSteps is [backup.mix], for exact values.
func (t *trimmer) mixSteps(steps []step, mixed, bonus []float64) {
	clear(mixed)
	clear(bonus)
	for _, s := range steps {
		vector.AddScaled(mixed, s.chance, s.to.values)
		if s.next != nil {
			vector.AddScaled(mixed, s.chance, s.next.values)
		}
		for _, e := range s.move.blocked {
			missed := s.to.values[t.edges[e].to]
			if s.next != nil {
				missed += s.next.values[t.edges[e].to]
			}
			bonus[e] += s.chance * (t.prize - missed)
		}
	}
}
