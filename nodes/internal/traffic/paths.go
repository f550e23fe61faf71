package traffic

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// guided reports whether a body has a line to keep to. A straight one across open floor says no more than its goal does.
func (p *Planner) guided(b *Body) bool { return p.graph != nil || len(b.Via) > 2 }

// guide returns the line that a body should follow to its goal, or nil if there is none.
func (p *Planner) guide(b *Body) geometry.Path {
	if !p.guided(b) {
		return nil
	}
	beside := 4*b.wall(0) + 0.5 // as far off as it may have been parked
	for _, way := range []geometry.Path{b.Via, {b.Goal}} {
		if along, off := way.Project(b.At, 0, math.Inf(1)); off < beside && p.room.Keeps(geometry.Segment{From: b.At, To: way.At(along)}, 0) {
			return way.Between(along, math.Inf(1))
		}
	}
	if p.graph == nil {
		return nil
	}
	return p.graph.way(p.room, b.At, b.Goal)
}

// join makes a guide begin and end at two points beside it, at a shallow angle.
func join(from geometry.Vec, guide geometry.Path, to geometry.Vec) geometry.Path {
	const lead, shallow = 0.1, 2
	if guide == nil {
		return geometry.Path{from, to}
	}
	first, offFirst := guide.Project(from, 0, math.Inf(1))
	last, offLast := guide.Project(to, first, math.Inf(1))
	first, last = first+lead+shallow*offFirst, last-lead-shallow*offLast
	if first >= last {
		return geometry.Path{from, to}
	}
	middle := guide.Between(first, last)
	// A robot that is as good as on its edge needs no corner to join it.
	if offFirst < 2*near {
		middle = middle[1:]
	}
	if offLast < 2*near && len(middle) > 0 {
		middle = middle[:len(middle)-1]
	}
	return slices.Concat(geometry.Path{from}, middle, geometry.Path{to})
}

// lane returns the way that a body would take to a point were it alone, or nil.
func (p *Planner) lane(b *Body, to geometry.Vec) geometry.Path {
	m := &limits{wall: b.wall(leastWallGap) - b.Slack, easy: b.wall(easyWallGap), guide: p.guide(b), faithful: p.guided(b)}
	direct := join(b.At, m.guide, to)
	// Where the game puts a robot near a wall, it may drive along that wall.
	wall, _ := p.room.Nearest(b.At, m.easy)
	wall, _ = p.room.Nearest(to, wall)
	if p.keeps(m, direct, max(wall-geometry.Rounding, b.wall(roomyWallGap))) {
		return direct
	}
	if m.guide != nil {
		m.stray = b.stray() + max(m.guide.DistanceTo(b.At), m.guide.DistanceTo(to))
		if path := p.search(m, b.At, to); path != nil {
			return path
		}
		m.guide = nil
	}
	return p.search(m, b.At, to)
}

// stray is how far a body may leave its lane to pass another.
func (b *Body) stray() float64 { return 0.5 + 4*b.wall(0) }

func (p *Planner) search(m *limits, from, to geometry.Vec) geometry.Path {
	if inAny(m.others, to) || !p.room.Fits(to, m.wall) {
		return nil
	}
	if chain := p.lattice.find(m, from, to); chain != nil {
		return p.straighten(m, slices.Compact(chain))
	}
	return nil
}

// tightest returns the least clearance along a path, up to a limit, roughly.
func (p *Planner) tightest(path geometry.Path, limit float64) float64 {
	const step = 0.005
	for free := new(limits); limit > 0 && !p.keeps(free, path, limit); {
		limit -= step
	}
	return limit
}
