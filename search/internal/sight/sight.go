// Package sight works out quickly what a robot is sure to see. Each view is a little smaller than the one
// that the proof will find, so a sweep that works here can be proved there.
package sight

import (
	"cmp"
	"image"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/schedule"
)

const (
	octagon = 1.0825 // the proof draws an octagon round each disc, whose corners reach this much farther
	margin  = 0.001
)

// Optics are what a team sees of a map. Every robot is taken to be as large and as unsure of its place as the worst.
type Optics struct {
	grid   schedule.Grid
	board  tiles.Board
	doubt  float64 // how far a robot may be from its planned place at a scan
	bulk   float64 // how far from that place it may hide something
	fatten float64 // how much of a cell's half-diagonal the intruder's body does not cover
	reach  float64
	stride int // cells that the intruder crosses in half the time between two scans

	walls  []geometry.Rect
	nearby []atomic.Pointer[[]int32] // for each block of the map, the walls in sight of it, the nearest first
	sheets sync.Pool
}

// New prepares the views of a search.
func New(search *game.Search) *Optics {
	grid := schedule.GridOf(search)
	o := &Optics{grid: grid, board: tiles.NewBoard(grid.Columns, grid.Rows)}
	o.fatten = max(grid.Side/math.Sqrt2+margin-search.Intruder.Body, 0)
	for _, r := range search.Robots {
		doubt := r.Tolerance + r.Speed/search.ScanRate/2
		o.doubt = max(o.doubt, doubt*octagon+margin)
		o.bulk = max(o.bulk, (r.Radius+doubt+o.fatten)*octagon+margin)
	}
	o.reach = search.Sight - o.doubt - o.fatten
	o.stride = int(math.Ceil(search.Intruder.Speed/search.ScanRate/2/grid.Side - geometry.Rounding))
	// Beyond the map all is wall.
	bounds := search.Map.Bounds()
	low, high := bounds.Min.Sub(geometry.Vec{X: 1, Y: 1}), bounds.Max.Add(geometry.Vec{X: 1, Y: 1})
	o.walls = append(search.Map.Obstacles(),
		geometry.Rect{Min: low, Max: geometry.Vec{X: high.X, Y: bounds.Min.Y}}, geometry.Rect{Min: low, Max: geometry.Vec{X: bounds.Min.X, Y: high.Y}},
		geometry.Rect{Min: geometry.Vec{X: low.X, Y: bounds.Max.Y}, Max: high}, geometry.Rect{Min: geometry.Vec{X: bounds.Max.X, Y: low.Y}, Max: high})
	o.nearby = make([]atomic.Pointer[[]int32], (grid.Columns/block+1)*(grid.Rows/block+1))
	o.sheets.New = func() any { return &sheet{} }
	return o
}

// Board is the one on which the views lie.
func (o *Optics) Board() tiles.Board { return o.board }

// block is the side, in cells, of the squares that share a list of walls.
const block = 16

// wallsNear lists the walls that can hide anything from a robot that is at some time at p.
func (o *Optics) wallsNear(p geometry.Vec) []int32 {
	square := o.grid.CellAt(p).Div(block)
	slot := &o.nearby[square.Y*(o.grid.Columns/block+1)+square.X]
	if known := slot.Load(); known != nil {
		return *known
	}
	middle := o.grid.Centre(square.Mul(block).Add(image.Pt(block/2, block/2)))
	around := geometry.Around(geometry.Segment{From: middle, To: middle}, o.reach+o.doubt+o.fatten+block*o.grid.Side)
	var near []int32
	distances := map[int32]float64{}
	for i, wall := range o.walls {
		if _, meets := geometry.Overlap(wall, around); meets {
			near, distances[int32(i)] = append(near, int32(i)), wall.Distance(middle)
		}
	}
	slices.SortFunc(near, func(a, b int32) int { return cmp.Compare(distances[a], distances[b]) })
	slot.Store(&near)
	return near
}

// Lit returns the cells of a floor on which an intruder is seen by a robot that is anywhere on a leg of up to a metre or so.
func (o *Optics) Lit(leg geometry.Segment, floor tiles.Set) tiles.Patch {
	s, _ := o.sheets.Get().(*sheet)
	defer o.sheets.Put(s)
	e := o.eyeOf(leg)
	s.open(o, e)
	for _, i := range o.wallsNear(leg.From.Add(leg.To).Scale(0.5)) {
		wall := o.inCells(o.walls[i])
		if !s.matters(wall) {
			continue
		}
		shadow, apart := wallShadow(e, wall)
		if !apart {
			return tiles.Patch{}
		}
		s.cast(shadow)
	}
	return s.patch(floor)
}

// Watched narrows what is lit to the cells on which the intruder cannot be without being lit at the last scan or the next.
func (o *Optics) Watched(lit tiles.Patch, floor tiles.Set) tiles.Patch {
	s, _ := o.sheets.Get().(*sheet)
	defer o.sheets.Put(s)
	return s.narrow(lit, floor, o.stride)
}

// inCells gives a wall in the units in which a cell's centre is its column and row.
func (o *Optics) inCells(wall geometry.Rect) geometry.Rect {
	rim := geometry.Vec{X: o.fatten + margin/10, Y: o.fatten + margin/10}
	return geometry.Rect{Min: o.toCells(wall.Min.Sub(rim)), Max: o.toCells(wall.Max.Add(rim))}
}

func (o *Optics) toCells(p geometry.Vec) geometry.Vec {
	return p.Sub(o.grid.Origin).Scale(1 / o.grid.Side).Sub(geometry.Vec{X: 0.5, Y: 0.5})
}

func (o *Optics) eyeOf(leg geometry.Segment) eye {
	return eye{geometry.Segment{From: o.toCells(leg.From), To: o.toCells(leg.To)}, o.doubt / o.grid.Side}
}
