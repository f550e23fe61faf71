package controller

import (
	"math"
	"slices"
	"sync"

	"quarry/game"
	"quarry/strategy/internal/search/lanes"
	"quarry/strategy/internal/vector"
)

// A crew is the factors of a game that may be a plain chase. In one, every robot drives on the same graph and never
// slips, a capture ends the game, and the pursuers perceive their own places and either the evader's or nothing of it.
type crew interface {
	game.Factors
	// Members returns the places of a team's pursuers, or nil if the game is not plain.
	Members(team int) []int
}

// A board is a plain chase. It makes a team only when it is asked for one, and is safe for concurrent use.
type board struct {
	model game.Model
	crew
	places          int
	discount, prize float64
	// The evader's moves are edges, numbered place by place.
	firstEdge []int32 // by place, and the end
	edges     []edge
	distance  [][]uint16 // from and to, in moves

	mutex sync.Mutex
	teams map[int]*team // by representative
}

type edge struct{ from, to, action int32 }

// newBoard returns nil for a game that is not a plain chase.
func newBoard(m game.Model) *board {
	parted, ok := m.(game.Factored)
	if !ok {
		return nil
	}
	c, ok := parted.Factors().(crew)
	if !ok || c.Members(0) == nil {
		return nil
	}
	b := &board{model: m, crew: c, discount: m.Discount(), teams: map[int]*team{}}
	_, b.places = c.Parts()
	_, b.prize = m.RewardRange()
	for place := range b.places {
		b.firstEdge = append(b.firstEdge, int32(len(b.edges)))
		for action := range m.EvaderActions(c.State(0, place)) {
			b.edges = append(b.edges, edge{int32(place), int32(c.MoveEvader(place, action)[0].To), int32(action)})
		}
	}
	b.firstEdge = append(b.firstEdge, int32(len(b.edges)))
	for place := range int32(b.places) {
		b.distance = append(b.distance, b.distancesFrom(place))
	}
	return b
}

func (b *board) edgesFrom(place int32) []edge {
	return b.edges[b.firstEdge[place]:b.firstEdge[place+1]]
}

func (b *board) distancesFrom(start int32) []uint16 {
	distance := slices.Repeat([]uint16{uint16(b.places)}, b.places)
	distance[start] = 0
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		for _, e := range b.edgesFrom(queue[0]) {
			if distance[e.to] > distance[e.from]+1 {
				distance[e.to], queue = distance[e.from]+1, append(queue, e.to)
			}
		}
	}
	return distance
}

// A field is a number for each place, padded for the vector code.
type field []float32

func (b *board) newField() field { return make(field, vector.Pad(b.places)) }

func (f field) rows() []lanes.Row { return lanes.Rows(f) }

// An exposure says what a team makes of an evader at some place.
type exposure uint8

const (
	hidden exposure = iota
	seen
	caught
)

// A team is where the pursuers stand, whichever is which.
type team struct {
	id       int
	members  []int
	exposure []exposure // by place
	hidden   []int32
	// moves and hope work their answers out when they are first called.
	moves func() []move
	hope  func() field
	shelf
}

// A move is one of a team's joint moves.
type move struct {
	to      *team
	blocked []int32 // the edges on which the evader would meet a pursuer, and so is caught
}

func (b *board) team(id int) *team {
	id = b.Representative(id)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.teams[id] == nil {
		b.teams[id] = b.newTeam(id)
	}
	return b.teams[id]
}

func (b *board) newTeam(id int) *team {
	t := &team{id: id, members: b.Members(id), exposure: make([]exposure, b.places)}
	t.moves, t.hope = sync.OnceValue(func() []move { return b.movesOf(id) }), sync.OnceValue(func() field { return b.hopeOf(t) })
	worth, placesOf := b.newField(), map[int][]int32{}
	for place := range int32(b.places) {
		s := b.State(id, int(place))
		if _, next := b.model.Step(s, 0, 0); len(next) == 0 {
			t.exposure[place], worth[place] = caught, 1
			continue
		}
		percept := b.model.Percept(s)
		if t.exposure[place], placesOf[percept] = seen, append(placesOf[percept], place); len(placesOf[percept]) > 1 {
			t.hidden = placesOf[percept]
		}
	}
	for _, place := range t.hidden {
		t.exposure[place] = hidden
	}
	t.stock.Store(&stock{worth: worth})
	return t
}

func (b *board) actionsOf(id int) int {
	return b.model.PursuerActions(game.AgentStateOf(b.model, b.State(id, 0)))
}

func (b *board) movesOf(id int) (moves []move) {
	for action := range b.actionsOf(id) {
		if m := b.moveOf(id, action); !slices.ContainsFunc(moves, m.equals) {
			moves = append(moves, m)
		}
	}
	return slices.Clone(moves) // with no room to spare
}

func (b *board) moveOf(id, action int) (m move) {
	to := b.MovePursuers(id, action)[0].To
	for _, way := range b.Blocked(id, to) {
		for e := b.firstEdge[way[0]]; e < b.firstEdge[way[0]+1]; e++ {
			if int(b.edges[e].to) == way[1] && !slices.Contains(m.blocked, e) {
				m.blocked = append(m.blocked, e)
			}
		}
	}
	slices.Sort(m.blocked)
	m.to = b.team(to)
	return m
}

func (m move) equals(other move) bool {
	return m.to == other.to && slices.Equal(m.blocked, other.blocked)
}

// hopeOf guesses what a team could earn from each place, if it saw everything. The evader's territory is the places
// that it can reach first, and it lasts until a pursuer can be at the farthest. The guess only steers the search.
func (b *board) hopeOf(t *team) field {
	const perPlace, perDistance = 0.03, 0.05 // stages; they break ties, so that every robot closes in
	nearest, hope := slices.Clone(b.distance[t.members[0]]), b.newField()
	for _, member := range t.members[1:] {
		for place, distance := range b.distance[member] {
			nearest[place] = min(nearest[place], distance)
		}
	}
	for place, distances := range b.distance {
		var lasts, territory uint16
		for refuge, distance := range distances {
			if distance < nearest[refuge] {
				lasts, territory = max(lasts, nearest[refuge]), territory+1
			}
		}
		stages := float64(lasts) + perPlace*float64(territory)
		for _, member := range t.members {
			stages += perDistance * float64(b.distance[member][place]) / float64(len(t.members))
		}
		if hope[place] = float32(math.Pow(b.discount, stages)); t.exposure[place] == caught {
			hope[place] = 1
		}
	}
	return hope
}
