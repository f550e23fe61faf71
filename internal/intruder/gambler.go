package intruder

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"

	"quarry/internal/geometry"
)

// A Stage is a stretch of driving that a team may draw by lot. It lasts a whole number of scans.
type Stage struct {
	RobotsAt func(seconds float64) []geometry.Vec
	Seconds  float64
	Chance   float64  // of being drawn
	Next     []*Stage // those from which the next is drawn; none if the round is over
}

// A Form is all that a hider can work out about a team that plays rounds by lot. Hiders may share it.
type Form struct {
	floor *Floor
	// prospects hold, for the end of each stage and each node, the chance that the rest of the round leaves a way out from there.
	// Under nil are those for a whole round.
	prospects map[*Stage][]float32
	tracks    sync.Map // for each start, a function that returns its track
}

type start struct {
	stage *Stage
	from  node
}

// anywhere is where the hider is before the opening. It is a corner of the lattice, which is never floor.
const anywhere node = 0

// Study works out a team's form from the stages that may begin a round.
func Study(ctx context.Context, f *Floor, first []*Stage) (*Form, error) {
	form := &Form{floor: f, prospects: map[*Stage][]float32{}}
	_, err := form.study(ctx, nil, first)
	return form, err
}

// A refuge is the nodes from which there is a way to stay unseen through one way in which a round may end.
type refuge struct {
	chance float64
	holds  []bool
}

// study returns the refuges at the end of a stage. An intruder's way can be walked backwards, so they come from running the later stages backwards.
func (m *Form) study(ctx context.Context, after *Stage, next []*Stage) (refuges []refuge, err error) {
	if len(next) == 0 {
		return []refuge{{chance: 1}}, nil
	}
	prospects := make([]float32, len(m.floor.open))
	for _, stage := range next {
		later, err := m.study(ctx, stage, stage.Next)
		if err != nil {
			return nil, err
		}
		backwards := func(seconds float64) []geometry.Vec { return stage.RobotsAt(max(stage.Seconds-seconds, 0)) }
		for _, r := range later {
			s, err := foresee(ctx, m.floor, backwards, stage.Seconds, r.holds)
			if err != nil {
				return nil, err
			}
			if s.endsEarly {
				continue
			}
			refuges = append(refuges, refuge{r.chance * stage.Chance, s.alive})
			for _, n := range m.floor.nodes {
				if s.alive[n] {
					prospects[n] += float32(r.chance * stage.Chance)
				}
			}
		}
	}
	m.prospects[after] = prospects
	return refuges, nil
}

// best returns the node with the best prospects after a stage, among some.
func (m *Form) best(after *Stage, among []bool, otherwise node) node {
	prospects, midway := m.prospects[after]
	if !midway {
		prospects = m.prospects[nil]
	}
	best, worth := otherwise, float32(-1)
	for _, n := range m.floor.nodes {
		if among[n] && prospects[n] > worth {
			best, worth = n, prospects[n]
		}
	}
	return best
}

// track returns a node for each moment of a stage, for as long as one can stay unseen.
func (m *Form) track(stage *Stage, from node) []node {
	track, _ := m.tracks.LoadOrStore(start{stage, from}, sync.OnceValue(func() []node {
		var only []bool
		if from != anywhere {
			only = make([]bool, len(m.floor.open))
			only[from] = true
		}
		s, _ := foresee(context.Background(), m.floor, stage.RobotsAt, stage.Seconds, only)
		return s.trackTo(newRoutes(m.floor), m.best(stage, s.alive, cmp.Or(from, m.floor.nodes[0])))
	}))
	known, _ := track.(func() []node)
	return known()
}

// A Gambler is a hider against a team that draws lots. It sees each stage as it begins, and goes
// unseen to where the most ways on leave it a way out. It does not know the next.
type Gambler struct {
	form   *Form
	routes *routes
	legs   legs

	stages  []*Stage // the present one, and those that it has yet to see
	seconds float64  // of the present one
	track   []node
	moment  int // the one that the legs are bound for
}

// NewGambler returns a hider for a team of some form.
func NewGambler(form *Form) *Gambler { return &Gambler{form: form, routes: newRoutes(form.floor)} }

// Face sets the stages of the next episode: an opening, and then rounds.
func (g *Gambler) Face(stages []*Stage) { g.stages = stages }

// Begin implements [Intruder].
func (g *Gambler) Begin([]geometry.Vec, *rand.Rand) geometry.Vec {
	g.track, g.seconds, g.moment = g.form.track(g.stages[0], anywhere), 0, 0
	return g.legs.place(g.form.floor, g.track[0])
}

// Move implements [Intruder].
func (g *Gambler) Move(_ []geometry.Vec, seconds float64) geometry.Vec {
	const rounding = 1e-6
	f := g.form.floor
	if len(g.stages) > 1 && g.seconds > g.stages[0].Seconds-rounding {
		g.stages, g.seconds, g.moment = g.stages[1:], 0, 0
		g.track = g.form.track(g.stages[0], g.legs.last)
	}
	if g.moment+1 < len(g.track) && g.seconds/f.beat() > float64(g.moment)-rounding {
		g.moment++
		g.legs.headFor(g.routes, g.track[g.moment])
	}
	g.seconds += seconds
	return g.legs.walk(f, f.Speed*seconds)
}
