// Package planner looks for sweeps and tours. Nothing that it finds is trusted: package proof checks it.
// docs/concepts/search-proof.md has the method.
package planner

import (
	"context"
	"image"
	"runtime"
	"sync"
	"sync/atomic"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/roadmap"
	"quarry/search/internal/schedule"
	"quarry/search/internal/sight"
)

// A Planner holds a search's viewpoints and their views. Its methods may run at the same time.
type Planner struct {
	search *game.Search
	grid   schedule.Grid
	optics *sight.Optics
	roads  *roadmap.Roadmap

	open  tiles.Set // the floor less the blind spots
	blind schedule.Blind
	from  *tiles.Set // the floor that is unseen at first, if not all is

	lit         []tiles.Patch                 // from each node
	watched     []tiles.Patch                 // the same, narrowed for an intruder that moves
	alongLegs   []atomic.Pointer[tiles.Patch] // what is watched all along each leg, once it has been asked for
	unwatchable tiles.Set                     // floor that is lit from some node, and watched from none
}

// New lays out the viewpoints over a search's floor, and finds its blind spots.
func New(ctx context.Context, search *game.Search, floor schedule.Region) (*Planner, error) {
	roads, err := roadmap.New(ctx, search)
	if err != nil {
		return nil, err
	}
	p := &Planner{search: search, grid: schedule.GridOf(search), optics: sight.New(search), roads: roads}
	p.open = p.setOf(floor)
	if err := p.cover(ctx); err != nil {
		return nil, err
	}
	p.alongLegs = make([]atomic.Pointer[tiles.Patch], roads.Legs)
	return p, nil
}

// Blind is the floor that every plan leaves out.
func (p *Planner) Blind() schedule.Blind { return p.blind }

func (p *Planner) setOf(region schedule.Region) tiles.Set {
	set := p.optics.Board().NewSet()
	for row := range p.grid.Rows {
		for column := range p.grid.Columns {
			if cell := image.Pt(column, row); region.Has(cell) {
				set.Add(cell)
			}
		}
	}
	return set
}

func (p *Planner) place(node int32) geometry.Segment {
	return geometry.Segment{From: p.roads.Nodes[node].At, To: p.roads.Nodes[node].At}
}

func (p *Planner) leg(from, to int32) geometry.Segment {
	return geometry.Segment{From: p.roads.Nodes[from].At, To: p.roads.Nodes[to].At}
}

// along returns what is watched all along an edge. That is less than what both ends watch: a pillar's shadow swings over the rest.
func (p *Planner) along(from int32, edge roadmap.Edge) tiles.Patch {
	if known := p.alongLegs[edge.Leg].Load(); known != nil {
		return *known
	}
	view := p.optics.Watched(p.optics.Lit(p.leg(min(from, edge.To), max(from, edge.To)), p.open), p.open)
	p.alongLegs[edge.Leg].Store(&view)
	return view
}

func (p *Planner) area(cells int) float64 { return float64(cells) * p.grid.Side * p.grid.Side }

// inParallel calls work for each number from first up to limit, on all cores.
func inParallel(ctx context.Context, first, limit int, work func(i int)) error {
	var next atomic.Int64
	next.Store(int64(first))
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < limit && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				work(i)
			}
		})
	}
	group.Wait()
	return ctx.Err()
}
