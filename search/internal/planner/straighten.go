package planner

import (
	"context"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/schedule"
)

// Straighten cuts the corners of a complete result's drives, wherever that loses no floor. The roadmap's legs zigzag,
// and a robot must turn at each bend. Once the context ends, the remaining drives stay as they are.
func (p *Planner) Straighten(ctx context.Context, r Result) schedule.Schedule {
	steps, before := slices.Clone(r.Steps), r.start
	t := p.newTeam(len(before.at), r.roams)
	for i, d := range r.drives {
		for _, longest := range [...]int{40, 4} {
			path := t.shortcut(before, d, steps[i].Path, longest)
			if ctx.Err() == nil && len(path) < len(steps[i].Path) && t.keepsUp(before, d, path) {
				steps[i].Path = path
				break
			}
		}
		before = d.after
	}
	return steps
}

// shortcut joins up to some legs into one, where that comes no nearer to a wall or a robot than is good.
func (t *team) shortcut(before *standing, d drive, path geometry.Path, longest int) geometry.Path {
	const good = 0.15
	short := geometry.Path{path[0]}
	for from := 0; from < len(path)-1; {
		to, spare := from+1, min(t.spareAt(before, d, from), good)
		for next := to; next < len(path) && next <= from+longest; next++ {
			spare = min(spare, t.spareAt(before, d, next))
			leg := geometry.Segment{From: path[from], To: path[next]}
			if spare > 0 && t.roads.Clear(leg, spare*0.9) && t.passes(before, d.robot, leg, good) {
				to = next
			}
		}
		short, from = append(short, path[to]), to
	}
	return short
}

// spareAt is the room to spare at a drive's nth waypoint.
func (t *team) spareAt(before *standing, d drive, n int) float64 {
	if n == 0 {
		return t.roads.Nodes[before.at[d.robot]].Spare
	}
	return t.roads.Nodes[d.edges[n-1].To].Spare
}

func (t *team) passes(before *standing, mover int, leg geometry.Segment, spare float64) bool {
	for robot, node := range before.at {
		if robot != mover && leg.DistanceTo(t.roads.Nodes[node].At) <= 2*t.roads.Girth+spare {
			return false
		}
	}
	return true
}

// keepsUp reports whether another path leaves no floor unseen that a drive did not.
func (t *team) keepsUp(before *standing, d drive, path geometry.Path) bool {
	t.restore(before)
	for _, m := range t.movesOf(d.robot, path) {
		t.move(d.robot, m.To, m.during, m.after)
	}
	return t.leavesOnly(d.after)
}

// leavesOnly reports whether no floor is unseen that was not so in a standing.
func (t *team) leavesOnly(s *standing) bool { return t.unseen.Shared(s.unseen) == t.unseen.Count() }

// A move is a part of a leg, as the proof takes it, with its views.
type move struct {
	geometry.Segment
	robot         int
	during, after tiles.Patch
}

func (t *team) movesOf(robot int, path geometry.Path) (moves []move) {
	for i := 1; i < len(path); i++ {
		leg := path.Leg(i)
		// Short of the longest, so that rounding does not make the proof cut a part again.
		parts := int(leg.Length()/(schedule.LongestMove-0.001)) + 1
		for part, from := 1, leg.From; part <= parts; part++ {
			m := move{Segment: geometry.Segment{From: from, To: leg.To}, robot: robot}
			if part < parts {
				m.To = leg.From.Add(leg.To.Sub(leg.From).Scale(float64(part) / float64(parts)))
			}
			m.during, m.after = t.viewFrom(m.Segment), t.viewFrom(geometry.Segment{From: m.To, To: m.To})
			moves, from = append(moves, m), m.To
		}
	}
	return moves
}

func (t *team) viewFrom(leg geometry.Segment) tiles.Patch {
	lit := t.optics.Lit(leg, t.open)
	if !t.roams {
		return lit
	}
	return t.optics.Watched(lit, t.open)
}
