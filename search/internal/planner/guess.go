package planner

import (
	"cmp"
	"context"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
)

// A guess is a plan for an intruder that is on some of the floor. Its drives leave none of that unseen,
// or leave shadows that are shared out among further guesses. It never changes.
type guess struct {
	from   *standing
	drives []drive
	next   []*guess
	back   trip // to the base, if there is no next

	ends int // how many ways lead through it
	// cost is the sum of their seconds, back to the base. A team that tries the ways at random needs about so long for a find.
	cost float64
}

func (g *guess) end() *standing {
	if len(g.drives) == 0 {
		return g.from
	}
	return g.drives[len(g.drives)-1].after
}

// A guesser grows trees of guesses.
type guesser struct {
	*attempt
	base           []int32
	work, mostWork int       // how many drives it has looked for in this attempt, and may
	setbacks       int       // how many more times it may get stuck
	hardness       []float64 // of each tile
}

// close gives a trunk that leaves nothing unseen its way back. It returns nil if there is none.
func (g *guesser) close(trunk *guess) *guess {
	back, found := g.trip(trunk.end().at, g.base)
	if !found {
		return nil
	}
	return &guess{from: trunk.from, drives: trunk.drives, back: back, ends: 1, cost: g.secondsOf(trunk.drives) + back.seconds}
}

// fork gives a trunk the guesses that follow it. A single one becomes a part of it.
func (g *guesser) fork(trunk *guess, next ...*guess) *guess {
	joined := &guess{from: trunk.from, drives: trunk.drives, next: next}
	for _, n := range next {
		joined.ends, joined.cost = joined.ends+n.ends, joined.cost+n.cost
	}
	joined.cost += float64(joined.ends) * g.secondsOf(trunk.drives)
	if len(next) == 1 {
		joined.drives, joined.next, joined.back = slices.Concat(trunk.drives, next[0].drives), next[0].next, next[0].back
	}
	return joined
}

// grow returns a guess that begins with some drives, or nil. A round takes some seconds to get to it,
// and may not cost more than a budget.
func (g *guesser) grow(ctx context.Context, from *standing, begun []drive, seconds, budget float64) *guess {
	const tries = 2
	for range tries {
		if g.work >= g.mostWork || g.setbacks <= 0 || ctx.Err() != nil {
			break
		}
		g.style = drawStyle(g.dice)
		trunk := g.advance(ctx, &guess{from: from, drives: slices.Clone(begun)}, 1.5*(budget-seconds))
		if trunk == nil {
			continue
		}
		grown := g.finish(ctx, trunk, seconds, budget)
		if grown == nil {
			continue
		}
		if grown = g.tidy(grown, 2*len(grown.drives)); grown.cost+float64(grown.ends)*seconds < budget {
			return grown
		}
	}
	return nil
}

// advance adds drives until no floor is unseen, or it is time to guess. It returns nil if it is stuck, or takes too long.
func (g *guesser) advance(ctx context.Context, trunk *guess, seconds float64) *guess {
	const progress, substantial = 0.9, 0.85
	rashness, roams := math.Pow(g.dice.Float64(), 3), g.dice.IntN(5)
	g.restore(trunk.end())
	whole, fork := g.mass(trunk.from.unseen), -1 // how many drives lead to the best place for a fork so far
	least, _ := g.bulk()
	atFork := math.Inf(1)
	for stuck := false; trunk.end().cells > 0; {
		if g.work++; g.work > g.mostWork || ctx.Err() != nil || g.secondsOf(trunk.drives) > seconds {
			return nil
		}
		bulk, largest := g.bulk()
		mass := g.mass(trunk.end().unseen)
		least = min(least, bulk)
		if largest < mass*(1-geometry.Rounding) && (largest < progress*whole || len(trunk.drives) == 0) && bulk < atFork*(1-0.1*g.dice.Float64()) {
			fork, atFork = len(trunk.drives), bulk
			if largest < substantial*mass && g.dice.Float64() < rashness {
				return trunk
			}
		}
		next, found := g.gain(ctx, trunk.end(), least, g.dice.Float64() < rashness || stuck)
		if stuck = !found; stuck && roams > 0 && (fork < 0 || largest > substantial*mass) {
			roams--
			next, found = g.cut(trunk.end(), least*(1.05+g.dice.Float64()*g.dice.Float64()), true)
		}
		if !found && fork < 0 {
			g.harden(trunk.end().unseen)
			g.setbacks--
			return nil
		}
		if !found {
			trunk.drives = trunk.drives[:fork]
			break
		}
		trunk.drives = append(trunk.drives, next)
	}
	return trunk
}

// gain looks for a drive that clears floor, or that cuts it to less than some bulk.
func (g *guesser) gain(ctx context.Context, now *standing, bulk float64, cutFirst bool) (drive, bool) {
	const better = 0.97
	if cutFirst {
		if next, found := g.cut(now, better*bulk, false); found {
			return next, true
		}
	}
	if next, found := g.nextDrive(ctx, now, g.survey(g.dice.Perm(len(g.posts)))); found && g.mass(next.after.unseen) < g.mass(now.unseen) {
		return next, true
	}
	if g.restore(now); cutFirst {
		return drive{}, false
	}
	return g.cut(now, better*bulk, false)
}

// finish gives a trunk its way back, or the guesses that follow it.
func (g *guesser) finish(ctx context.Context, trunk *guess, seconds, budget float64) *guess {
	now := trunk.end()
	if now.cells == 0 {
		g.setbacks++
		return g.close(trunk)
	}
	seconds += g.secondsOf(trunk.drives)
	g.restore(now)
	shadows := g.flooder.Parts(g.unseen)
	if len(shadows) < 2 {
		return nil
	}
	chosen, others := g.divide(shadows)
	first := g.grow(ctx, now.with(slices.Concat(chosen...)), nil, seconds, budget-seconds)
	if first == nil {
		return nil
	}
	first, others = g.widen(first, others)
	if len(others) == 0 {
		return g.fork(trunk, first)
	}
	second := g.grow(ctx, now.with(slices.Concat(others...)), nil, seconds, budget-first.cost-float64(first.ends)*seconds)
	if second == nil {
		return nil
	}
	return g.fork(trunk, first, second)
}

// divide chooses the largest of two or more shadows, and mostly those that lie nearer to it than to one of the next largest.
func (g *guesser) divide(shadows []tiles.Patch) (chosen, others []tiles.Patch) {
	slices.SortStableFunc(shadows, func(a, b tiles.Patch) int { return cmp.Compare(g.mass(b), g.mass(a)) })
	rival := 1
	for rival+1 < len(shadows) && g.dice.IntN(4) == 0 {
		rival++
	}
	reach := 1.5 * g.dice.Float64()
	largest, next := g.middle(shadows[0]), g.middle(shadows[rival])
	for i, shadow := range shadows {
		if at := g.middle(shadow); i == 0 || i != rival && at.Distance(largest) < reach*at.Distance(next) {
			chosen = append(chosen, shadow)
		} else {
			others = append(others, shadow)
		}
	}
	return chosen, others
}

func (p *Planner) middle(shadow tiles.Patch) (sum geometry.Vec) {
	for _, piece := range shadow {
		sum = sum.Add(p.grid.Centre(p.open.Corner(piece.Tile)))
	}
	return sum.Scale(1 / float64(len(shadow)))
}

// widen adds to a guess the shadows that it deals with anyway, and returns the rest.
func (g *guesser) widen(wide *guess, shadows []tiles.Patch) (_ *guess, rest []tiles.Patch) {
	for _, shadow := range shadows {
		if wider := g.retarget(wide, wide.from.with(slices.Concat(wide.from.unseen, shadow))); wider != nil {
			wide = wider
		} else {
			rest = append(rest, shadow)
		}
	}
	return wide, rest
}

// improve changes a guess or one that follows it, which a round takes some seconds to get to. It returns nil if it finds no better.
func (g *guesser) improve(ctx context.Context, old *guess, seconds float64) *guess {
	if len(old.next) > 0 && g.dice.IntN(2*old.ends-1) > 0 {
		i := 0
		if g.dice.IntN(old.ends) >= old.next[0].ends {
			i = 1
		}
		next := slices.Clone(old.next)
		if next[i] = g.improve(ctx, next[i], seconds+g.secondsOf(old.drives)); next[i] == nil {
			return nil
		}
		return g.fork(old, next...)
	}
	if len(old.next) > 0 && len(old.drives) > 0 && g.dice.IntN(3) == 0 {
		return g.postpone(old)
	}
	if g.dice.IntN(1+old.ends) > 0 {
		return g.tidy(old, 10*len(old.drives))
	}
	g.mostWork, g.setbacks = workToAnEnd*(old.ends+1), 2
	budget := old.cost + float64(old.ends)*seconds - 1
	if len(old.next) > 0 && g.dice.IntN(2) == 0 {
		return g.takeOver(ctx, old, seconds, budget)
	}
	kept := g.dice.IntN(max(len(old.drives)+len(old.next)/2, 1))
	return g.grow(ctx, old.from, old.drives[:kept], seconds, budget)
}

// takeOver grows all that follows a fork again, beginning with some drives of one way through it. Where those keep hold
// of the other ways' shadows, fewer forks may do.
func (g *guesser) takeOver(ctx context.Context, old *guess, seconds, budget float64) *guess {
	var drives []drive
	for at := old; len(at.next) > 0; {
		at = at.next[g.dice.IntN(len(at.next))]
		drives = append(drives, at.drives...)
	}
	drives = slices.Concat(old.drives, drives[:min(1+g.dice.IntN(len(drives)+2), len(drives))])
	return g.grow(ctx, old.from, g.retake(old.from, drives), seconds, budget)
}

// workToAnEnd is how many drives a guesser may look for, for each way that it hopes to come out with.
const workToAnEnd = 30
