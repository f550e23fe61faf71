package hide

import (
	"slices"

	"quarry/strategy/internal/space"
)

// A writer makes points of the nodes that a root rests on.
type writer struct {
	*tree
	points   map[*node]*space.Point
	pending  []*node
	expanded map[*space.Block]bool
	room     space.Room
}

func (s *tree) pointOf(root *node) (*space.Point, error) {
	w := &writer{tree: s, points: map[*node]*space.Point{}, expanded: map[*space.Block]bool{}}
	first := w.take(root)
	for len(w.pending) > 0 {
		n := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		if err := w.link(n); err != nil {
			return nil, err
		}
	}
	return first, nil
}

func (w *writer) take(n *node) *space.Point {
	if w.points[n] == nil {
		b, _ := w.game.BlockAt(n.at.Orbit, n.atoms[0].place)
		p := &space.Point{Block: b, Vector: make([]float64, len(b.States)+1), Replies: make([]space.Reply, len(n.atoms))}
		for i, a := range n.atoms {
			_, place := w.game.BlockAt(n.at.Orbit, a.place)
			p.Vector[place], p.Replies[i] = a.weight, space.Reply{State: int32(place), Action: w.game.Cases[a.flight].Action, Weight: a.weight}
		}
		p.Vector[len(b.States)] = n.value
		w.points[n], w.pending = p, append(w.pending, n)
	}
	return w.points[n]
}

// link gives a point a cover after each action that the corners alone would concede too much to.
func (w *writer) link(n *node) error {
	p := w.points[n]
	if !w.expanded[p.Block] {
		if _, err := w.game.StageOf(p.Block, &w.room); err != nil {
			return err
		}
		w.expanded[p.Block] = true
	}
	for i, a := range n.answers {
		if w.game.Discount*a.corners <= n.value {
			continue
		}
		next := w.take(a.next)
		link := slices.IndexFunc(p.Block.Links, func(l space.Link) bool { return l.Action == n.at.Actions[i].Number && l.Target == next.Block })
		p.Next = append(p.Next, space.Share[*space.Point]{Entry: next, Weight: a.share, Link: int32(link)})
	}
	return nil
}
