package planner

import (
	"cmp"
	"context"
	"slices"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// A rank is moves of different robots that are under way at the same time.
type rank []move

// PutAbreast lets robots drive side by side where they took turns, wherever that loses no floor. It takes a complete sweep
// and its steps, one for each drive. Once the context ends, the remaining steps stay as they are.
func (p *Planner) PutAbreast(ctx context.Context, r Result, steps schedule.Schedule) schedule.Schedule {
	const mostDrives, mostFailures = 16, 3
	t := p.newTeam(len(r.start.at), r.roams)
	moves := make([][]move, len(steps))
	if !r.roams || inParallel(ctx, 0, len(steps), func(i int) { moves[i] = t.movesOf(steps[i].Robot, steps[i].Path) }) != nil {
		return steps
	}
	// The best way to drive the first so many steps ends with a stretch of them abreast, or with one alone.
	type ending struct {
		first, length int
		ranks         []rank
	}
	best, before := make([]ending, len(steps)+1), r.start
	for first := range steps {
		offer := func(end, length int, ranks []rank) {
			if length += best[first].length; best[end].length == 0 || length < best[end].length {
				best[end] = ending{first, length, ranks}
			}
		}
		offer(first+1, len(moves[first]), nil)
		for end, failures := first+2, 0; end <= min(first+mostDrives, len(steps)) && failures < mostFailures && ctx.Err() == nil; end++ {
			ranks := t.ranksFor(before, r.drives[end-1].after, slices.Concat(moves[first:end]...))
			if failures++; ranks != nil {
				offer(end, len(ranks), ranks)
				failures = 0
			}
		}
		before = r.drives[first].after
	}
	var stretches []schedule.Schedule
	for end := len(steps); end > 0; end = best[end].first {
		stretch := steps[best[end].first:end]
		if best[end].ranks != nil {
			stretch = stepsOf(best[end].ranks)
		}
		stretches = append(stretches, stretch)
	}
	slices.Reverse(stretches)
	return slices.Concat(stretches...)
}

// ranksFor returns some moves in ranks that get from one standing as far as another, or nil.
// It tries the robots' moves spread evenly, all from the beginning, and all up to the end.
func (t *team) ranksFor(before, after *standing, moves []move) []rank {
	byRobot := make([][]move, len(t.posts))
	for _, m := range moves {
		byRobot[m.robot] = append(byRobot[m.robot], m)
	}
	length := len(slices.MaxFunc(byRobot, func(a, b []move) int { return cmp.Compare(len(a), len(b)) }))
	paces := [...]func(i, n int) int{
		func(i, n int) int { return (2*i + 1) * length / (2 * n) },
		func(i, _ int) int { return i },
		func(i, n int) int { return length - n + i },
	}
	for _, pace := range paces {
		ranks := make([]rank, length)
		for _, own := range byRobot {
			for i, m := range own {
				ranks[pace(i, len(own))] = append(ranks[pace(i, len(own))], m)
			}
		}
		if length == len(moves) || t.march(before, after, ranks) {
			return ranks
		}
	}
	return nil
}

// march acts out ranks, and reports whether no robots touch and no more floor is left unseen than in a standing.
func (t *team) march(before, after *standing, ranks []rank) bool {
	const hopeless = 60 // square metres lost
	t.restore(before)
	for _, r := range ranks {
		for _, m := range r {
			for robot, post := range t.posts {
				if robot != m.robot && m.Distance(post) <= 2*t.roads.Girth {
					return false
				}
			}
			t.look(m.robot, m.Segment, m.during)
		}
		for _, m := range r {
			t.look(m.robot, geometry.Segment{From: m.To, To: m.To}, m.after)
		}
		if t.busy, t.awaited = t.busy[:0], t.awaited[:0]; t.area(t.unseen.Count()-before.cells) > hopeless {
			return false
		}
	}
	return t.leavesOnly(after)
}

func stepsOf(ranks []rank) (steps schedule.Schedule) {
	for _, r := range ranks {
		for i, m := range r {
			steps = append(steps, schedule.Step{Robot: m.robot, Path: geometry.Path{m.From, m.To}, Abreast: i > 0})
		}
	}
	return steps
}
