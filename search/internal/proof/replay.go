package proof

import (
	"image"
	"slices"
)

// A post is a stretch of time in which one robot's eye stays the same: a move, or the wait before or after one.
type post struct {
	eye
	robot   int
	lit     *bitmap       // while the post lasts
	watched *bitmap       // the same, less what other robots hide, and narrowed
	duty    []image.Point // the cells that the proof relies on it to see
}

// A footprint is what an event has to do with, beside its own robot's way.
type footprint struct {
	posts   []*post // those that it begins or ends, or whose duty it changes
	follows []int   // the last events that touched the same cells
}

// A replay drives moves one after another, and keeps the cells on which the intruder may be.
//
// Each cleared cell beside an unseen one has a keeper: a robot that watches it. That is what holds the intruder back,
// and what tells which moves depend on which.
type replay struct {
	*Prover
	roams bool // the intruder may move

	unseen     *bitmap
	posts      []*post     // of each robot
	kept       []*bitmap   // of each robot
	touched    []int32     // for each cell, one more than the last event that changed it, a neighbour or its keeper
	footprints []footprint // of each event so far
}

// begin has all robots scan from their starts.
func (r *replay) begin() {
	r.unseen, r.touched = r.open.clone(), make([]int32, r.grid.Columns*r.grid.Rows)
	for i, robot := range r.robots {
		e := eye{segment{robot.start, robot.start}, robot.doubt}
		r.posts = append(r.posts, &post{eye: e, robot: i, lit: r.lit(e, r.open), watched: &bitmap{}})
		r.kept = append(r.kept, r.open.empty())
	}
	r.look(slices.Clone(r.posts))
	if r.from != nil {
		r.resume()
	}
	for i, p := range r.posts {
		p.duty = slices.Collect(r.kept[i].cells()) // no move can spoil what the first scan cleared
	}
}

// take puts a robot on its next post. At that instant it is on both, so nobody slips through between them.
func (r *replay) take(next *post) {
	last := r.posts[next.robot]
	next.watched, r.posts[next.robot] = last.watched, next
	r.involve(last)
	r.involve(next)
	affected := []*post{next}
	for _, other := range r.posts {
		if other != next && (r.inRange(other, last) || r.inRange(other, next)) {
			affected = append(affected, other)
		}
	}
	last.lit, last.watched = nil, nil
	r.look(affected)
	next.duty = slices.AppendSeq(next.duty, next.watched.and(r.kept[next.robot]).cells())
}

func (r *replay) inRange(viewer, body *post) bool {
	return viewer.near(body.segment, r.sight+r.bulk(body.robot))
}

// bulk is the radius, about its planned place, of all that a robot may hide.
func (g *Ground) bulk(robot int) int64 {
	return g.robots[robot].radius + g.robots[robot].doubt + g.fatten
}

// look works out afresh what some posts watch, clears that, and lets the intruder spread into what they have lost.
func (r *replay) look(posts []*post) {
	var changed, lost []image.Point
	for _, p := range posts {
		before := p.watched
		p.watched = r.watchedFrom(p)
		lost = slices.AppendSeq(lost, before.without(p.watched).and(r.kept[p.robot]).cells())
		for cell := range p.watched.and(r.unseen).cells() {
			r.unseen.remove(cell)
			r.rely(p, cell)
			changed = append(changed, cell)
		}
	}
	if !r.roams {
		return
	}
	seeds := slices.DeleteFunc(slices.Clone(lost), func(cell image.Point) bool { return !r.besideUnseen(cell) })
	r.unseen.flood(slices.Values(seeds), func(cell image.Point) bool {
		if !r.open.Has(cell) || r.watcher(cell, posts) != nil {
			return false
		}
		changed = append(changed, cell)
		return true
	})
	for _, cell := range changed {
		r.review(cell, posts)
		for _, side := range sides {
			r.review(cell.Add(side), posts)
		}
	}
	for _, cell := range lost {
		r.review(cell, posts)
	}
}

func (r *replay) watchedFrom(p *post) *bitmap {
	lit, places := p.lit.clone(), p.outline(p.doubt)
	for _, other := range r.posts {
		if other != p && r.inRange(p, other) {
			r.shade(lit, places, other.outline(r.bulk(other.robot)))
		}
	}
	if !r.roams {
		return lit
	}
	return watched(lit, r.open, r.stride)
}

func (r *replay) besideUnseen(cell image.Point) bool {
	return slices.ContainsFunc(sides[:], func(side image.Point) bool { return r.unseen.Has(cell.Add(side)) })
}

// watcher returns a post that watches a cell, or nil. The first of the preferred is the mover's, on which a move relies for nothing.
func (r *replay) watcher(cell image.Point, preferred []*post) *post {
	if preferred[0].watched.Has(cell) {
		return preferred[0]
	}
	for _, p := range r.posts {
		if p.watched.Has(cell) {
			return p
		}
	}
	return nil
}

// review gives a cell the keeper that it needs, or none, and notes that the present event has touched it.
func (r *replay) review(cell image.Point, preferred []*post) {
	if !r.open.Has(cell) {
		return
	}
	r.touch(cell)
	needsKeeper := !r.unseen.Has(cell) && r.besideUnseen(cell)
	for _, p := range r.posts {
		if r.kept[p.robot].Has(cell) {
			if needsKeeper && p.watched.Has(cell) {
				return
			}
			r.kept[p.robot].remove(cell)
			r.involve(p)
		}
	}
	if needsKeeper {
		keeper := r.watcher(cell, preferred) // there is one, or the intruder would have spread here
		r.kept[keeper.robot].add(cell)
		r.rely(keeper, cell)
	}
}

func (r *replay) rely(p *post, cell image.Point) {
	p.duty = append(p.duty, cell)
	r.involve(p)
}

func (r *replay) involve(p *post) {
	if len(r.footprints) == 0 {
		return // the first scan comes before every move
	}
	if f := &r.footprints[len(r.footprints)-1]; !slices.Contains(f.posts, p) {
		f.posts = append(f.posts, p)
	}
}

func (r *replay) touch(cell image.Point) {
	last, now := &r.touched[cell.Y*r.grid.Columns+cell.X], len(r.footprints)
	if *last != 0 && int(*last) != now {
		if f := &r.footprints[now-1]; !slices.Contains(f.follows, int(*last)-1) {
			f.follows = append(f.follows, int(*last)-1)
		}
	}
	*last = int32(now)
}
