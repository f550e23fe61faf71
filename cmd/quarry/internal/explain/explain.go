// Package explain says in a map's own terms what a game's bounds mean, why a
// game is worth little, and what would help.
package explain

import (
	"fmt"
	"math"
	"slices"

	"quarry/game"
	"quarry/strategy"
)

const (
	// A game is poor if the evader can dodge for ever from this share of the starts,
	poorShareOfStarts = 0.5
	// or if it is worth less than this share of the reward.
	poorShareOfReward = 0.01
)

// A study is what is known of an arena without solving it.
type study struct {
	*game.Arena
	robots   []game.Robot
	pursuers []pursuer
	evader   *reach
}

// newStudy returns nil if some robot's positions are too many to list.
func newStudy(a *game.Arena) *study {
	s := &study{Arena: a, robots: a.Robots()}
	if s.evader = reachOf(a, a.Pursuers(), s.robots[a.Pursuers()].Starts); s.evader == nil {
		return nil
	}
	for i, r := range s.robots[:a.Pursuers()] {
		own := reachOf(a, i, r.Starts)
		if own == nil {
			return nil
		}
		s.pursuers = append(s.pursuers, pursuerOf(a, own, s.evader))
	}
	return s
}

// Weaknesses returns a paragraph for each reason why a game is worth little,
// with what would help. A sound game has none. The bounds are nil if it is not solved.
func Weaknesses(m game.Model, b *strategy.Bounds) (reasons []string) {
	least, reward := m.RewardRange()
	worthless := b != nil && least == 0 && b.Upper < poorShareOfReward*reward
	a, noFloor := game.ArenaOf(m)
	var s *study
	if noFloor == nil {
		reasons, s = stuckPursuers(a), newStudy(a)
	}
	if s != nil && len(reasons) < a.Pursuers() {
		hiding := s.hidingPlaces()
		reasons = append(reasons, hiding...)
		sound := b != nil && b.Lower > (1-poorShareOfStarts)*a.ReturnCeiling()
		if hiding == nil && !sound {
			reasons = append(reasons, s.dodging()...)
		}
	}
	if reasons != nil || !worthless {
		return reasons
	}
	if s != nil {
		if moves := earliestCapture(s.pursuers, s.evader); math.Pow(a.Discount(), float64(moves)) < 10*poorShareOfReward {
			return []string{fmt.Sprintf("No capture is possible before move %d, and at a discount of %g one is then worth only %.2g. "+
				"Raise the discount, or start the robots nearer each other.", moves, a.Discount(), reward*math.Pow(a.Discount(), float64(moves)))}
		}
	}
	advice := "Give the pursuer more moves, or a partner."
	if noFloor == nil {
		advice = "Add a pursuer, let the pursuers see further with perception.sight, or raise the discount so that a long hunt counts."
	}
	return []string{fmt.Sprintf("The evader can as good as always dodge: no pursuer earns more than %.3g. %s", b.Upper, advice)}
}

// hidingPlaces tells of floor that only the evader reaches.
func (s *study) hidingPlaces() []string {
	var positions []game.Point
	for _, e := range refuge(s.pursuers, s.evader) {
		positions = append(positions, s.evader.at[e])
	}
	if positions == nil {
		return nil
	}
	fault := fmt.Sprintf("Only the evader reaches %s: at %s, no pursuer can ever catch it.", spots(s.Arena, positions), point(positions[0]))
	if len(s.Layout().Edges) > 0 {
		return []string{fault + " Add an edge that leads there from the pursuers' part of the graph, or start a pursuer there."}
	}
	// Trying a start in full is slow on a large floor, so it must first reach a few of these positions.
	sample, fullTrials := &reach{}, 8
	for i := 0; i < len(positions); i += 1 + len(positions)/16 {
		sample.at, sample.next = append(sample.at, positions[i]), append(sample.next, []int{len(sample.next)})
	}
	for robot, r := range s.robots[:s.Pursuers()] {
		others := slices.Clone(s.pursuers)
		start, found := startNear(s.Arena, r, r.Starts[0], func(start game.Point) bool {
			own := reachOf(s.Arena, robot, []game.Point{start})
			if own == nil || fullTrials == 0 || len(refuge([]pursuer{pursuerOf(s.Arena, own, sample)}, sample)) > 0 {
				return false
			}
			fullTrials--
			others[robot] = pursuerOf(s.Arena, own, s.evader)
			return refuge(others, s.evader) == nil
		})
		if found {
			return []string{fmt.Sprintf("%s A robot moves by whole steps from its start. Started at %s, the %s would reach all that the evader does.",
				fault, point(start), called(r))}
		}
	}
	return []string{fault + " Start a pursuer on that part of the floor, give the pursuers the evader's moves and radius, or capture by rule: radius."}
}

// dodging tells of an evader that can keep out of reach, though the pursuers can go wherever it does.
func (s *study) dodging() []string {
	c := solveChase(s.pursuers, s.evader)
	if c == nil {
		return nil
	}
	starts, share := c.safeStarts()
	if share < poorShareOfStarts {
		return nil
	}
	fault := "The evader can as good as always dodge"
	if share < 1 {
		fault = fmt.Sprintf("From %.0f%% of the starts, the evader can always dodge", math.Floor(100*share))
	}
	how, remedy := s.howItDodges(c, starts)
	return []string{fmt.Sprintf("%s: %s. %s", fault, how, s.partnerOr(remedy))}
}

// howItDodges watches a few chases, and prefers one that goes round an obstacle.
func (s *study) howItDodges(c *chase, starts [][2]int) (how, remedy string) {
	const mostWatched = 12
	var longest []game.Point
	for i := 0; i < len(starts); i += 1 + len(starts)/mostWatched {
		round := c.flight(starts[i])
		if obstacle, found := encircled(s.Arena, round); found {
			return fmt.Sprintf("it can keep circling the obstacle at %s, on the loop through %s", point(obstacle), spots(s.Arena, round)),
				"close off every such loop"
		}
		if len(round) > len(longest) {
			longest = round
		}
	}
	switch {
	case len(longest) == 1:
		return fmt.Sprintf("it can wait at %s, in %s, for the pursuers may start or stray where no way leads there", point(longest[0]), spots(s.Arena, longest)),
			"give every pursuer a way to all of the floor"
	case len(s.Layout().Edges) > 0:
		return fmt.Sprintf("it can keep circling the loop through %s, around %s", spots(s.Arena, longest), point(middle(longest))),
			"add edges across such loops"
	}
	return fmt.Sprintf("among %s, for one, it always has a move that no pursuer can answer", spots(s.Arena, longest)),
		"give the pursuers moves that the evader lacks, such as diagonals"
}

// partnerOr advises another pursuer, and tries one first if the chase is small enough.
func (s *study) partnerOr(remedy string) string {
	const mostPursuers = 4
	if s.Pursuers() == mostPursuers {
		return "To mend that, " + remedy + "."
	}
	partner := slices.MaxFunc(s.pursuers, func(p, q pursuer) int { return len(p.at) - len(q.at) })
	if c := solveChase(append(slices.Clip(s.pursuers), partner), s.evader); c != nil {
		if _, share := c.safeStarts(); share == 0 {
			return "One more pursuer would stop that. Or " + remedy + "."
		}
	}
	return "Add pursuers, or " + remedy + "."
}
