package planner

import (
	"math"

	"quarry/internal/tiles"
	"quarry/search/internal/schedule"
)

// From returns a planner whose sweeps and tours begin with only some of the floor unseen.
func (p *Planner) From(unseen schedule.Region) *Planner {
	resumed, set := *p, p.setOf(unseen)
	resumed.from = &set
	return &resumed
}

// Open is the floor less the blind spots.
func (p *Planner) Open() schedule.Region { return p.open }

// resume keeps, of what the first scan has left unseen, the floor that was unseen before, and all that the intruder can reach from there.
func (t *team) resume(from tiles.Set) {
	t.unseen.Intersect(from)
	if t.roams {
		seeds := t.unseen.Patch()
		clear(t.unseen.Words)
		t.flooder.Flood(t.unseen, t.unwatched, seeds, math.MaxInt)
	}
}

// Watchable returns a planner that leaves out the floor that can only be glimpsed, on which no sweep can be proved, and how many cells that is.
func (p *Planner) Watchable() (rest *Planner, leftOut int) {
	lesser := *p
	lesser.open, lesser.unwatchable = p.open.Clone(), p.open.NewSet()
	lesser.open.Subtract(p.unwatchable.Patch())
	return &lesser, p.unwatchable.Count()
}
