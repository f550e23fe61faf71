// Package controller raises the lower bound in a plain chase on a graph, by growing a controller for the pursuers.
//
// It needs no list of states, teams or joint moves: it makes a team when a trial first comes near it. Its nodes are
// alphas in all but form. It keeps them by the evader's place, in single precision, and nothing rests on that.
// What goes into a plan is first trimmed to size, and then valued afresh in double precision.
package controller

import (
	"math"
	"math/rand/v2"
	"sync/atomic"

	"quarry/game"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A Search runs trials on several threads at once.
type Search struct {
	*board
	stop   func() bool
	starts []start // by root
	masses []float32
	caught float64  // the chance that the game starts with a capture
	scouts []*scout // by thread
	clock  atomic.Int64
	trials atomic.Int64

	tolerance float32 // of the trimming; it grows as the nodes do
	copies    float64 // alphas for each node, at the latest writing: one for each order in which the robots come to it
}

const firstTolerance, lastTolerance = 3e-5, 0.03

// A start is a first belief.
type start struct {
	visit
	mass    float32
	members []int // in the model's order
}

// New returns nil for a game that is not a plain chase. A trial ends early once stop says so.
func New(m game.Model, threads int, stop func() bool) *Search {
	b := newBoard(m)
	if b == nil {
		return nil
	}
	s := &Search{board: b, stop: stop, tolerance: firstTolerance, copies: 1}
	rootOf := map[game.AgentState]int{}
	for _, particle := range m.Start() {
		id, place, _ := b.Locate(particle.State)
		t, agent := b.team(id), game.AgentStateOf(m, particle.State)
		if t.exposure[place] == caught {
			s.caught += particle.Weight
			continue
		}
		if _, known := rootOf[agent]; !known {
			first := start{visit{team: t, place: int32(place), belief: b.newField()}, 0, b.Members(id)}
			if t.exposure[place] == hidden {
				first.place = -1
			}
			rootOf[agent], s.starts, s.masses = len(s.starts), append(s.starts, first), append(s.masses, 0)
		}
		s.starts[rootOf[agent]].belief[place] += float32(particle.Weight)
		s.masses[rootOf[agent]] += float32(particle.Weight)
	}
	for i, first := range s.starts {
		s.starts[i].mass = s.masses[i]
		for place := range first.belief {
			first.belief[place] /= s.masses[i]
		}
	}
	for thread := range threads {
		s.scouts = append(s.scouts, &scout{backup: newBackup(b), random: rand.New(rand.NewPCG(uint64(thread), 3)), clock: &s.clock, single: b.newField(), stop: stop})
	}
	return s
}

// Step runs one trial, and returns the work that it took.
func (s *Search) Step(thread int) (work int64) {
	const lastWeight, mostStages = 0.13, 60
	// Trials from the start improve only the hunt that is best so far. Those from elsewhere give its rivals a chance.
	const elsewhere = 0.3
	scout := s.scouts[thread]
	before := scout.work + scout.problem.Work()
	if i := scout.draw(s.masses); i >= 0 {
		first := s.starts[i]
		scout.parked = first.members[min(s.movers(), len(first.members)):]
		if scout.random.Float32() < elsewhere {
			first.visit = scout.wander(first.team)
		}
		scout.trial(first.visit, min(int(math.Log(lastWeight)/math.Log(s.discount))+2, mostStages))
	}
	return scout.work + scout.problem.Work() - before
}

// movers counts a trial, and returns how many robots it moves. A team starts from what the smaller team finds, with the rest parked.
func (s *Search) movers() int {
	const trialsPerPlace = 8 // before the next robot joins in
	return 2 + int(s.trials.Add(1))/(trialsPerPlace*s.places)
}

// bestStart returns the best node for a first belief, or nil, and its worth.
func (b *backup) bestStart(first visit, known *stock) (*node, float32) {
	if first.place >= 0 {
		return known.sighting(first.place), known.worth[first.place]
	}
	return b.best(known.pool, first.belief)
}

// Estimate returns about what the pursuers earn by the nodes so far. It is for a thread between its steps.
func (s *Search) Estimate(thread int) float64 {
	earned := s.caught
	for i, first := range s.starts {
		_, worth := s.scouts[thread].bestStart(first.visit, first.team.stock.Load())
		earned += float64(s.masses[i] * worth)
	}
	return s.prize * earned
}

// Nodes returns how many nodes the trials have made.
func (s *Search) Nodes() int64 { return s.clock.Load() }

// Write adds alphas of about so many numbers at most to a fork of a sketch, and returns them, or none if the nodes cannot
// be trimmed so far. The trials may go on meanwhile, but only one thread writes at a time.
func (s *Search) Write(sp *space.Space, numbers int) []*space.Alpha {
	const coarser = 4
	size := int(float64(numbers) / s.copies)
	for ; s.tolerance < lastTolerance; s.tolerance *= coarser {
		t := newTrimmer(s.board)
		firsts := vector.Map(s.starts, t.begin)
		if !t.trim(s.tolerance, size) {
			continue
		}
		if t.size > size*2/3 {
			s.tolerance *= coarser / 2 // or the next would not fit
		}
		t.evaluate()
		alphas := t.write(sp, vector.Map(firsts, func(n *node) *candidate { return t.standInFor(t.candidates[n]) }))
		s.copies = max(float64(len(alphas))/float64(len(t.kept)+1), 1)
		return alphas
	}
	s.tolerance /= coarser
	return nil
}

// begin returns the best node for a start, or nil, and lets play reach it.
func (t *trimmer) begin(first start) *node {
	best, _ := t.bestStart(first.visit, t.postOf(first.team).stock)
	t.arrive(first.team, best, first.mass, first.belief)
	return best
}
