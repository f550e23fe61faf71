package controller

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A writer turns the kept nodes into the alphas of a space. It follows play from the start, so the space
// gains only states that play can reach, each with a step that leads to it, and only the links that it takes.
type writer struct {
	*trimmer
	space    *space.Space
	stands   map[int]*stand
	copies   map[copyKey]*nodeCopy
	order    []*nodeCopy
	pending  []arrival
	identity []int
}

// A stand is a team with its pursuers told apart.
type stand struct {
	id      int
	team    *team
	states  []*space.State // by place; nil until play reaches it
	targets []int          // by action: the team that it leads to
	legs    map[*move]leg  // without their copies
	// The states of the hidden places, and then the blocks.
	hidden []*space.State
	blocks map[int32]*space.Block // by the place of a sighting, or -1
}

type copyKey struct {
	*candidate
	stand *stand
	root  *space.Block // nil, unless the copy is for a root alone
}

// A nodeCopy is a node at one stand.
type nodeCopy struct {
	copyKey
	reached []bool // by place
	legs    []leg  // by step
	alpha   *space.Alpha
}

// A leg is a step as the model has it, and the copies that may follow it.
type leg struct {
	action    int
	to        *stand
	next      *nodeCopy
	sightings []*nodeCopy
}

type arrival struct {
	at    *nodeCopy
	place int32
}

// write gives each root the alpha of its node, unless that is nil, and returns all the alphas.
func (t *trimmer) write(sp *space.Space, starts []*candidate) []*space.Alpha {
	w := &writer{trimmer: t, space: sp, stands: map[int]*stand{}, copies: map[copyKey]*nodeCopy{}}
	for i, r := range sp.Roots {
		for j := 0; starts[i] != nil && j < len(r.Block.States); j++ {
			id, place, _ := t.Locate(r.Block.States[j].State)
			first := w.copyOf(copyKey{starts[i], w.standOf(id), r.Block})
			w.meet(first.stand, int32(place), space.Origin{})
			w.reach(first, int32(place))
			sp.Roots[i].Alpha = first.alpha
		}
	}
	for len(w.pending) > 0 {
		last := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		w.follow(last.at, last.place)
	}
	for _, c := range w.order {
		c.alpha.Block = w.blockOf(c)
	}
	return vector.Map(w.order, w.fill)
}

func (w *writer) standOf(id int) *stand {
	if w.stands[id] == nil {
		w.stands[id] = &stand{id: id, team: w.team(id), states: make([]*space.State, w.places), legs: map[*move]leg{}, blocks: map[int32]*space.Block{}}
	}
	return w.stands[id]
}

func (w *writer) copyOf(key copyKey) *nodeCopy {
	c := w.copies[key]
	if c == nil {
		c = &nodeCopy{copyKey: key, reached: make([]bool, w.places), alpha: &space.Alpha{Trimmed: true}}
		for _, s := range key.steps {
			c.legs = append(c.legs, w.legOf(key.stand, s.move))
		}
		w.copies[key], w.order = c, append(w.order, c)
	}
	return c
}

// legOf finds an action by which the pursuers make a move from a stand. Where robots may change parts,
// it prefers the order in which play already comes to the next team, and so needs no new copies.
func (w *writer) legOf(from *stand, m *move) leg {
	if known, ok := from.legs[m]; ok {
		return known
	}
	if from.targets == nil {
		from.targets = make([]int, w.actionsOf(from.id))
		for action := range from.targets {
			from.targets[action] = w.MovePursuers(from.id, action)[0].To
		}
	}
	best := -1
	for action, to := range from.targets {
		if w.Representative(to) != m.to.id || best >= 0 && (w.stands[from.targets[best]] != nil || w.stands[to] == nil) {
			continue
		}
		if w.moveOf(from.id, action).equals(*m) {
			best = action
		}
	}
	from.legs[m] = leg{action: best, to: w.standOf(from.targets[best])}
	return from.legs[m]
}

func (w *writer) meet(at *stand, place int32, from space.Origin) {
	if at.states[place] != nil {
		return
	}
	state := w.State(at.id, int(place))
	s := w.space.Index.Find(state)
	if s == nil {
		s = w.space.Index.Add(state, from)
	}
	switch at.states[place] = s; at.team.exposure[place] {
	case caught:
		s.Settled, s.Corner = true, w.prize
	case hidden:
		at.hidden = append(at.hidden, s)
	case seen:
	}
}

func (w *writer) reach(c *nodeCopy, place int32) {
	if !c.reached[place] && c.values[place] > 0 {
		c.reached[place], w.pending = true, append(w.pending, arrival{c, place})
	}
}

// follow takes every step of a copy against every move of the evader from one place.
func (w *writer) follow(c *nodeCopy, place int32) {
	for i, s := range c.steps {
		l := &c.legs[i]
		for e := w.firstEdge[place]; e < w.firstEdge[place+1]; e++ {
			to := w.edges[e].to
			if slices.Contains(s.move.blocked, e) {
				to = place
			}
			next, ends := w.successor(s, l, to), l.to.team.exposure[to] == caught
			if next != nil || ends {
				w.meet(l.to, to, space.Origin{Parent: c.stand.states[place], PursuerAction: l.action, EvaderAction: int(w.edges[e].action)})
			}
			if next != nil {
				w.reach(next, to)
			}
		}
	}
}

// successor returns the copy with which play goes on if the evader comes to a place, or nil if none earns anything there.
func (w *writer) successor(s step, l *leg, place int32) *nodeCopy {
	switch exposure := l.to.team.exposure[place]; {
	case exposure == hidden && s.next != nil && s.next.values[place] > 0:
		if l.next == nil {
			l.next = w.copyOf(copyKey{s.next, l.to, nil})
		}
		return l.next
	case exposure == seen && s.to.values[place] > 0:
		i := slices.IndexFunc(l.sightings, func(c *nodeCopy) bool { return c.place == place })
		if i < 0 {
			i, l.sightings = len(l.sightings), append(l.sightings, w.copyOf(copyKey{w.candidates[s.to.sighting(place)], l.to, nil}))
		}
		return l.sightings[i]
	}
	return nil
}

func (w *writer) blockOf(c *nodeCopy) *space.Block {
	if c.root != nil {
		return c.root
	}
	if c.stand.blocks[c.place] == nil {
		states := c.stand.hidden
		if c.place >= 0 {
			states = []*space.State{c.stand.states[c.place]}
		}
		slices.SortFunc(states, func(a, b *space.State) int { return a.Number - b.Number })
		c.stand.blocks[c.place] = w.space.AddBlock(states)
	}
	return c.stand.blocks[c.place]
}

// fill completes a copy's alpha. It claims nothing at the places that play cannot bring it to.
func (w *writer) fill(c *nodeCopy) *space.Alpha {
	a, b := c.alpha, c.alpha.Block
	a.Values = make([]float64, len(b.States))
	for place, reached := range c.reached {
		if reached {
			a.Values[c.stand.states[place].PlaceIn(b)] = c.values[place]
		}
	}
	if b.SameAs == nil {
		actions := w.actionsOf(c.stand.id)
		for len(w.identity) < actions {
			w.identity = append(w.identity, len(w.identity))
		}
		b.SameAs = w.identity[:actions:actions]
	}
	for i, l := range c.legs {
		chance := c.steps[i].chance
		a.Moves = append(a.Moves, space.Move{Action: l.action, Weight: chance})
		for _, next := range append(l.sightings, l.next) {
			if next != nil {
				a.Next = addShare(a.Next, space.Share[*space.Alpha]{Entry: next.alpha, Weight: chance, Link: linkTo(b, l.action, next.alpha.Block)})
			}
		}
	}
	space.SortByLink(a.Next)
	return a
}

func linkTo(from *space.Block, action int, target *space.Block) int32 {
	link := space.Link{Action: action, Observation: game.Observation{Agent: target.States[0].Agent}, Target: target}
	i := slices.Index(from.Links, link)
	if i < 0 {
		i, from.Links = len(from.Links), append(from.Links, link)
	}
	return int32(i)
}

// addShare joins the shares that two steps with one move give to a sighting.
func addShare(shares []space.Share[*space.Alpha], s space.Share[*space.Alpha]) []space.Share[*space.Alpha] {
	for i, other := range shares {
		if other.Entry == s.Entry && other.Link == s.Link {
			shares[i].Weight += s.Weight
			return shares
		}
	}
	return append(shares, s)
}
