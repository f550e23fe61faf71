package proof

import (
	"fmt"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

const mostMoves = 100_000

// wayOut is how far from its dock, beyond the team's greatest girth, a robot may begin a move that is too near a wall.
const wayOut = 6500

// A move is a short straight part of a step.
type move struct {
	segment
	robot, step int
	end         geometry.Vec // as the plan gives it
	abreast     bool         // it is under way at the same time as the move before it
}

// An event is the beginning or the end of a move. At either, its robot changes its post.
type event struct {
	move int
	ends bool
}

// eventsOf lists the events in the order of the replay. Moves that are abreast all begin, and then all end.
func eventsOf(moves []move) (events []event) {
	first := 0
	for i := range moves {
		events = append(events, event{move: i})
		for ; first <= i && (i+1 == len(moves) || !moves[i+1].abreast); first++ {
			events = append(events, event{first, true})
		}
	}
	return events
}

// movesOf cuts steps into moves. It checks that the steps join up, and that, driven in the order of the list, they touch nothing.
func (g *Ground) movesOf(steps schedule.Schedule) ([]move, error) {
	at := make([]point, len(g.robots))
	for i, r := range g.robots {
		at[i] = r.start
	}
	underWay := map[int]segment{}
	var moves []move
	for number, step := range steps {
		if step.Robot < 0 || step.Robot >= len(g.robots) || len(step.Path) < 2 {
			return nil, fmt.Errorf("step %d has no way, or is for a robot that the game lacks", number+1)
		}
		name := g.robots[step.Robot].name
		for i, waypoint := range step.Path {
			to, ok := g.onMap(waypoint)
			switch {
			case !ok:
				return nil, fmt.Errorf("step %d takes %s off the map", number+1, name)
			case i == 0 && to != at[step.Robot]:
				return nil, fmt.Errorf("step %d begins at %s, but %s is at %s", number+1, g.format(to), name, g.format(at[step.Robot]))
			case i == 0:
				continue
			}
			from, leg := at[step.Robot], to.minus(at[step.Robot])
			parts := max(ceilDiv(floorRoot(leg.dot(leg)), units(schedule.LongestMove)), 1)
			if int64(len(moves))+parts > mostMoves {
				return nil, fmt.Errorf("the steps are too long: they have more than %d legs of %g m", mostMoves, schedule.LongestMove)
			}
			for part := range parts {
				m := move{segment{at[step.Robot], to}, step.Robot, number, waypoint, step.Abreast && i == 1 && part == 0}
				if !m.abreast {
					clear(underWay)
				}
				if part+1 < parts {
					m.to = from.plus(point{leg.x * (part + 1) / parts, leg.y * (part + 1) / parts})
					m.end = g.metres(m.to)
				}
				if err := g.checkContact(m, at, underWay); err != nil {
					return nil, fmt.Errorf("in step %d, %w", number+1, err)
				}
				moves, at[m.robot], underWay[m.robot] = append(moves, m), m.to, m.segment
			}
		}
	}
	return moves, nil
}

// checkContact allows a robot to leave a start that is closer to something than its tolerance, if it comes no closer.
func (g *Ground) checkContact(m move, at []point, underWay map[int]segment) error {
	r := g.robots[m.robot]
	if _, twice := underWay[m.robot]; twice {
		return fmt.Errorf("%s is abreast of itself", r.name)
	}
	leavesDock := segment{r.dock, r.dock}.nearPoint(m.from, wayOut+g.bulkiest())
	for solid := range g.limits.within(m.bounds().grown(r.girth)) {
		nearest := solid.nearest(m.from)
		if m.nearBox(solid, r.girth) && (!leavesDock || nearest == m.from || !m.leaves(nearest)) {
			return fmt.Errorf("%s may touch a wall or enter a keep-out zone on its way to %s", r.name, g.format(m.to))
		}
	}
	for i, other := range g.robots {
		if way, drives := underWay[i]; drives && m.near(way, r.girth+other.girth) {
			return fmt.Errorf("%s may touch %s, which drives to %s meanwhile", r.name, other.name, g.format(way.to))
		}
		if i != m.robot && m.nearPoint(at[i], r.girth+other.girth) && !m.leaves(at[i]) {
			return fmt.Errorf("%s may touch %s, which stands at %s", r.name, other.name, g.format(at[i]))
		}
	}
	return nil
}
