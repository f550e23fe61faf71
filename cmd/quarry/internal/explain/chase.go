package explain

import (
	"slices"

	"quarry/game"
)

// The limits that keep a chase to about a second.
const (
	maxPlacings = 2_000_000
	maxLookUps  = 200_000_000
)

// A chase says from which placings of the robots the evader can dodge for
// ever: it has a move that is safe whatever the pursuers do, and whoever slips.
// Those placings are worth exactly 0. All others are worth more, since pursuers
// that move at random have some chance there.
//
// A placing of the pursuers is one number, with a digit for each. A pass head
// on needs no rule of its own, since that pursuer could as well wait.
type chase struct {
	pursuers []pursuer
	evader   *reach
	safe     []bool // by the pursuers' placing, and then the evader's position
	lookUps  int
}

// solveChase returns nil if the chase is too large.
func solveChase(pursuers []pursuer, evader *reach) *chase {
	c, placings := &chase{pursuers: pursuers, evader: evader}, 1
	for _, p := range pursuers {
		if placings *= len(p.at); placings*len(evader.at) > maxPlacings {
			return nil
		}
	}
	c.safe = slices.Repeat([]bool{true}, placings*len(evader.at))
	for placing := range placings {
		safe := c.row(placing)
		for i, own := range c.split(placing) {
			for e, caught := range pursuers[i].catches[own] {
				safe[e] = safe[e] && !caught
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for placing := range placings {
			if c.lookUps > maxLookUps {
				return nil
			}
			safe := c.row(placing)
			if !slices.Contains(safe, true) {
				continue
			}
			next := c.following(placing)
			for e := range safe {
				if safe[e] && c.safeMove(next, e) < 0 {
					safe[e], changed = false, true
				}
			}
		}
	}
	return c
}

func (c *chase) row(placing int) []bool {
	return c.safe[placing*len(c.evader.at):][:len(c.evader.at)]
}

func (c *chase) split(placing int) (positions []int) {
	for _, p := range c.pursuers {
		positions, placing = append(positions, placing%len(p.at)), placing/len(p.at)
	}
	return positions
}

// combine returns every placing with each pursuer at one of its own choices.
func (c *chase) combine(choices func(pursuer int) []int) []int {
	placings := []int{0}
	for i, p := range slices.Backward(c.pursuers) {
		own := choices(i)
		longer := make([]int, 0, len(placings)*len(own))
		for _, placing := range placings {
			for _, position := range own {
				longer = append(longer, placing*len(p.at)+position)
			}
		}
		placings = longer
	}
	c.lookUps += len(placings)
	return placings
}

// following returns the placings that the pursuers may have a stage later.
func (c *chase) following(placing int) []int {
	positions := c.split(placing)
	return c.combine(func(i int) []int {
		p, own := c.pursuers[i], positions[i]
		if p.slips && !slices.Contains(p.next[own], own) {
			return append(slices.Clip(p.next[own]), own)
		}
		return p.next[own]
	})
}

// safeMove returns where the evader can go and be safe from all the placings,
// or -1. It stays if it can.
func (c *chase) safeMove(placings []int, from int) int {
	safeAt := func(to int) bool {
		for _, placing := range placings {
			if c.lookUps++; !c.safe[placing*len(c.evader.at)+to] {
				return false
			}
		}
		return true
	}
	stays, next := safeAt(from), c.evader.next[from]
	switch {
	case stays && slices.Contains(next, from):
		return from
	case !stays && c.evader.slips:
		return -1
	}
	if i := slices.IndexFunc(next, safeAt); i >= 0 {
		return next[i]
	}
	return -1
}

// safeStarts lists the safe starts, each as a placing and the evader's
// position, and says what share of all the starts they are.
func (c *chase) safeStarts() (starts [][2]int, share float64) {
	placings := c.combine(func(i int) []int { return c.pursuers[i].starts })
	for _, placing := range placings {
		for _, e := range c.evader.starts {
			if c.row(placing)[e] {
				starts = append(starts, [2]int{placing, e})
			}
		}
	}
	return starts, float64(len(starts)) / float64(len(placings)*len(c.evader.starts))
}

// flight returns the positions that the evader ends up going through, over and
// over, when each pursuer makes straight for it from a safe start.
func (c *chase) flight(start [2]int) []game.Point {
	var trail []game.Point
	met := map[[2]int]int{}
	for now := start; ; {
		if since, again := met[now]; again {
			round := slices.Compact(trail[since:])
			if last := len(round) - 1; last > 0 && round[0] == round[last] {
				round = round[:last]
			}
			return round
		}
		met[now], trail = len(trail), append(trail, c.evader.at[now[1]])
		positions := c.split(now[0])
		closer := c.combine(func(i int) []int { return []int{c.pursuers[i].towards(positions[i], now[1])} })
		now = [2]int{closer[0], c.safeMove(c.following(now[0]), now[1])}
	}
}

// towards returns the first step on a shortest way to catching an evader that stands still.
func (p pursuer) towards(from, evader int) int {
	firstStep := map[int]int{}
	queue := slices.Clone(p.next[from])
	for _, to := range queue {
		firstStep[to] = to
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if p.catches[queue[0]][evader] {
			return firstStep[queue[0]]
		}
		for _, to := range p.next[queue[0]] {
			if _, met := firstStep[to]; !met {
				firstStep[to], queue = firstStep[queue[0]], append(queue, to)
			}
		}
	}
	return p.next[from][0]
}
