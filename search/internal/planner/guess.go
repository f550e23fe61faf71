package planner

import (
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
	base []int32
	work int // how many more drives it may look for
}

// join returns the guess with some drives and what follows them.
func (g *guesser) join(from *standing, drives []drive, next []*guess, back trip) *guess {
	joined := &guess{from: from, drives: drives, next: next, back: back, cost: back.seconds}
	for _, n := range next {
		joined.ends, joined.cost = joined.ends+n.ends, joined.cost+n.cost
	}
	joined.ends = max(joined.ends, 1)
	joined.cost += float64(joined.ends) * g.secondsOf(drives)
	return joined
}

// grow returns a guess that begins with some drives, or nil. A round takes some seconds to get to it,
// and may not cost more than a budget.
func (g *guesser) grow(ctx context.Context, from *standing, begun []drive, seconds, budget float64) *guess {
	const tries = 3
	for range tries {
		if g.work <= 0 || ctx.Err() != nil {
			break
		}
		g.style = drawStyle(g.dice)
		trunk := g.advance(ctx, &guess{from: from, drives: slices.Clone(begun)}, budget-seconds)
		if trunk == nil {
			continue
		}
		if grown := g.finish(ctx, trunk, seconds, budget); grown != nil && grown.cost+float64(grown.ends)*seconds < budget {
			return grown
		}
	}
	return nil
}

// advance adds drives until no floor is unseen, or it is time to guess. It returns nil if it is stuck with one shadow, or takes too long.
func (g *guesser) advance(ctx context.Context, trunk *guess, seconds float64) *guess {
	const better, bearable = 0.98, 1.3
	rashness, setbacks, begun := math.Pow(g.dice.Float64(), 4), 2, len(trunk.drives)
	g.restore(trunk.end())
	for trunk.end().cells > 0 {
		if g.work--; g.work < 0 || ctx.Err() != nil || g.secondsOf(trunk.drives) > seconds {
			return nil
		}
		split := len(g.flooder.Parts(g.unseen)) > 1
		if split && g.dice.Float64() < rashness/2 {
			break
		}
		var next drive
		var found bool
		if g.dice.Float64() < rashness/2 {
			next, found = g.cut(ctx, trunk.end(), better)
		}
		if !found {
			next, found = g.nextDrive(ctx, trunk.end(), g.survey(g.dice.Perm(len(g.posts))))
		}
		if !found && split {
			trunk.drives = trunk.drives[:g.forkAt(trunk, begun)]
			break
		}
		if !found {
			next, found = g.cut(ctx, trunk.end(), better)
		}
		if !found && setbacks > 0 {
			setbacks--
			next, found = g.cut(ctx, trunk.end(), bearable)
		}
		if !found {
			return nil
		}
		trunk.drives = append(trunk.drives, next)
	}
	return trunk
}

// forkAt returns how many drives to keep of a trunk that is stuck. The last few may have been for little.
func (g *guesser) forkAt(trunk *guess, least int) int {
	kept, stuck := len(trunk.drives), g.bulk(g.unseen)
	for slack := 1 + 0.3*g.dice.Float64()*g.dice.Float64(); kept > least; kept-- {
		g.restore((&guess{from: trunk.from, drives: trunk.drives[:kept-1]}).end())
		if len(g.flooder.Parts(g.unseen)) < 2 || g.bulk(g.unseen) > slack*stuck {
			break
		}
	}
	return kept
}

// finish gives a trunk its way back, or the guesses that follow it.
func (g *guesser) finish(ctx context.Context, trunk *guess, seconds, budget float64) *guess {
	now := trunk.end()
	if now.cells == 0 {
		back, found := g.trip(now.at, g.base)
		if !found {
			return nil
		}
		return g.join(trunk.from, trunk.drives, nil, back)
	}
	seconds += g.secondsOf(trunk.drives)
	g.restore(now)
	chosen, others := g.divide(g.flooder.Parts(g.unseen))
	first := g.grow(ctx, now.with(slices.Concat(chosen...)), nil, seconds, budget-seconds)
	if first == nil {
		return nil
	}
	first, others = g.widen(first, others)
	if len(others) == 0 {
		return g.join(trunk.from, slices.Concat(trunk.drives, first.drives), first.next, first.back)
	}
	second := g.grow(ctx, now.with(slices.Concat(others...)), nil, seconds, budget-first.cost-float64(first.ends)*seconds)
	if second == nil {
		return nil
	}
	return g.join(trunk.from, trunk.drives, []*guess{first, second}, trip{})
}

// divide chooses the largest of two or more shadows, and mostly those that lie nearer to it than to one of the next largest.
func (g *guesser) divide(shadows []tiles.Patch) (chosen, others []tiles.Patch) {
	slices.SortStableFunc(shadows, func(a, b tiles.Patch) int { return b.Count() - a.Count() })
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

// widen adds to a guess the shadows that its drives deal with anyway, and returns the rest.
func (g *guesser) widen(narrow *guess, shadows []tiles.Patch) (wide *guess, rest []tiles.Patch) {
	unseen := narrow.from.unseen
	for _, shadow := range shadows {
		if g.absorbs(narrow, shadow) {
			unseen = slices.Concat(unseen, shadow)
		} else {
			rest = append(rest, shadow)
		}
	}
	if len(rest) == len(shadows) {
		return narrow, rest
	}
	from := narrow.from.with(unseen)
	return g.join(from, g.retake(from, narrow.drives), narrow.next, narrow.back), rest
}

// absorbs reports whether a guess's drives leave nothing of a shadow unseen but what they leave anyway.
func (g *guesser) absorbs(of *guess, shadow tiles.Patch) bool {
	g.restore(of.from.with(shadow))
	for _, d := range of.drives {
		for _, edge := range d.edges {
			g.take(d.robot, edge)
		}
		if g.unseen.Shared(d.after.unseen) == g.unseen.Count() {
			return true
		}
	}
	return false
}

// regrow returns a cheaper guess that differs from one of its drives on, or nil.
func (g *guesser) regrow(ctx context.Context, old *guess, seconds float64) *guess {
	if lot := g.dice.IntN(2*old.ends - 1); len(old.next) > 0 && lot > old.ends/8 {
		i := 0
		if g.dice.IntN(old.ends) >= old.next[0].ends {
			i = 1
		}
		next := slices.Clone(old.next)
		if next[i] = g.regrow(ctx, next[i], seconds+g.secondsOf(old.drives)); next[i] == nil {
			return nil
		}
		return g.join(old.from, old.drives, next, trip{})
	}
	kept := g.dice.IntN(len(old.drives) + len(old.next)/2)
	g.work = workToAnEnd * (old.ends + 1)
	return g.grow(ctx, old.from, old.drives[:kept], seconds, old.cost+float64(old.ends)*seconds-1)
}

// workToAnEnd is how many drives a guesser may look for, for each way that it hopes to come out with.
const workToAnEnd = 30
