package controller

import (
	"slices"

	"quarry/strategy/internal/planfile"
)

// Adopt starts the search from the alphas of a plan that has been proved.
func (s *Search) Adopt(file *planfile.Plan, states *planfile.Directory) {
	type home struct {
		*planfile.Block
		id     int
		places []int32
	}
	homes := make([]home, file.Blocks.Len)
	for i, b := range file.Blocks.All {
		homes[i].Block = b
		for _, number := range b.States {
			id, place, _ := s.Locate(states.State(number))
			homes[i].id, homes[i].places = id, append(homes[i].places, int32(place))
		}
	}
	s.trials.Add(int64(file.Alphas.Len)) // which leaves no robot parked, unless the plan is slight
	nodes := make([]*node, file.Alphas.Len)
	for i, a := range file.Alphas.All {
		h := homes[a.Block]
		// A plan lists the root's alpha first, and the trimmer takes the oldest nodes for the last to be played.
		nodes[i] = &node{team: s.team(h.id), place: h.places[0], born: -int64(i)}
		if n := nodes[i]; n.team.exposure[n.place] == hidden {
			n.place, n.worth = -1, s.newField()
			for k, place := range h.places {
				n.worth[place] = float32(a.Values[k] / s.prize)
			}
			n.used.Store(n.born)
		}
	}
	for i, a := range file.Alphas.All {
		n, h := nodes[i], homes[a.Block]
		for action, chance := range chancesOf(a) {
			if chance > 0 {
				made := s.moveOf(h.id, action)
				m := &n.team.moves()[slices.IndexFunc(n.team.moves(), made.equals)]
				for _, share := range a.Next {
					if next := nodes[share.Entry]; h.Links[share.Link].Action == action && next.place < 0 && next.team == m.to {
						n.choices, chance = append(n.choices, choice{m, next, float32(share.Weight)}), chance-share.Weight
					}
				}
				if chance > rounding {
					n.choices = append(n.choices, choice{m, nil, float32(chance)})
				}
			}
		}
		if n.place < 0 {
			n.team.add(n)
		} else if n.team.exposure[n.place] == seen {
			n.team.offerSighting(n, float32(a.Values[0]/s.prize))
		}
	}
}

const rounding = 1e-9

// chancesOf returns the chance of each action, up to the last that an alpha plays.
func chancesOf(a *planfile.Alpha) (chances []float64) {
	for _, m := range a.Moves {
		chances = append(chances, make([]float64, max(m.Action+1-len(chances), 0))...)
		chances[m.Action] += m.Weight
	}
	return chances
}
