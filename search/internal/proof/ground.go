package proof

import (
	"context"
	"image"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/search/internal/schedule"
)

// mostCells bounds the memory that a map can ask for, however coarse its pixels. docs/reference/searches.md states it.
const mostCells = 33_000_000

// spareRoom is what a robot needs on each side, beyond its radius and tolerance, for the floor past a gap to count for its sake.
const spareRoom = 250

// A Ground is a search in whole units: its walls, its robots, and the floor on which the intruder may be.
type Ground struct {
	grid   schedule.Grid
	side   int64  // of a cell
	fine   int    // how many times finer than the cells the floor is traced, so that gaps too narrow to pass stay shut
	walls  solids // what stops sight, and the intruder
	limits solids // what stops a robot: the walls and the keep-out zones
	floor  *bitmap
	robots []robot

	sight  int64
	fatten int64 // how much of a cell's half-diagonal the intruder's body does not cover
	stride int   // how many cells the intruder crosses in half the time between two scans
}

type robot struct {
	name   string
	start  point // where it stands before the steps in hand
	dock   point // its start in the game
	radius int64
	girth  int64 // its radius and tolerance
	doubt  int64 // how far from its planned place it may be at the scan that is nearest in time
}

// NewGround reads a search's floor from its pixels.
func NewGround(ctx context.Context, search *game.Search) (*Ground, error) {
	pixels, grid := search.Map, schedule.GridOf(search)
	if grid.Columns*grid.Rows > mostCells {
		return nil, badinput.Errorf("the floor is too large: it spans %d by %d cells of %g m, and the limit is %d in all; close off a part with arena.walls",
			grid.Columns, grid.Rows, grid.Side, mostCells)
	}
	g := &Ground{grid: grid, side: units(grid.Side), fine: 4, sight: units(search.Sight)}
	for g.side%int64(g.fine) != 0 {
		g.fine++ // or the fine cells would drift off the cells
	}
	g.walls = solidsOf(pixels, func(column, row int) bool { return !pixels.Free(column, row) })
	g.limits = solidsOf(pixels, func(column, row int) bool { return !pixels.Free(column, row) || pixels.KeptOut(column, row) })
	g.fatten = max(floorRoot(g.side*g.side/2)+1+slack-units(search.Intruder.Body), 0)
	g.stride = int(ceilDiv(units(search.Intruder.Speed/search.ScanRate/2), g.side))
	for _, r := range search.Robots {
		start := pointOf(r.Start, grid.Origin)
		g.robots = append(g.robots, robot{
			name: r.Name, start: start, dock: start, radius: units(r.Radius),
			girth: units(r.Radius+r.Tolerance) + slack, doubt: units(r.Tolerance+r.Speed/search.ScanRate/2) + 2*slack,
		})
	}
	slimmest := g.robots[0].girth
	for _, r := range g.robots {
		slimmest = min(slimmest, r.girth)
	}
	radius := units(search.Intruder.Radius)
	room := g.roomFor(g.walls, radius)
	reached := g.fromStarts(room, radius)
	reached.flood(g.reach(slimmest+spareRoom).cells(), room.Has)
	g.floor = newBitmap(image.Rect(0, 0, grid.Columns, grid.Rows))
	for part := range reached.cells() {
		g.floor.add(part.Div(g.fine))
	}
	if g.floor.Count() == 0 {
		return nil, badinput.Errorf("there is no floor to search: an intruder with a radius of %g m fits nowhere that the robots can get to", search.Intruder.Radius)
	}
	return g, ctx.Err()
}

// Floor is every cell that holds a point at which the intruder's centre may be, blind spots included.
func (g *Ground) Floor() schedule.Region { return g.floor }

func (g *Ground) fineSide() int64 { return g.side / int64(g.fine) }

// roomFor returns the fine cells in which a disc's centre may be: it leaves out those that lie wholly within the radius of one solid.
func (g *Ground) roomFor(s solids, radius int64) *bitmap {
	side := g.fineSide()
	room := newBitmap(image.Rect(0, 0, g.grid.Columns*g.fine, g.grid.Rows*g.fine))
	for i := range room.words {
		room.words[i] = ^uint64(0)
	}
	for row := range g.grid.Rows * g.fine {
		room.removeSpan(row, int64(g.grid.Columns*g.fine), 1<<40)
	}
	for _, b := range s.boxes {
		for row := ceilDiv(b.low.y-radius, side); (row+1)*side <= b.high.y+radius; row++ {
			above := max(b.low.y-row*side, (row+1)*side-b.high.y, 0)
			beside := floorRoot(radius*radius - above*above)
			room.removeSpan(int(row), ceilDiv(b.low.x-beside, side), floorDiv(b.high.x+beside, side)-1)
		}
	}
	return room
}

// fromStarts returns the part of the room for a disc that it can get to from the robots' starts. A dock may be too tight
// for the disc, so it begins at every place that is so near to a start that no wall can lie between.
func (g *Ground) fromStarts(room *bitmap, radius int64) *bitmap {
	side, reached := g.fineSide(), room.empty()
	for _, r := range g.robots {
		near := max((r.radius+radius)/side-2, 0)
		reached.flood(func(yield func(image.Point) bool) {
			for y := -near; y <= near; y++ {
				for x := -near; x <= near; x++ {
					if x*x+y*y <= near*near && !yield(image.Pt(int(r.start.x/side+x), int(r.start.y/side+y))) {
						return
					}
				}
			}
		}, room.Has)
	}
	return reached
}

// bulkiest is the greatest girth in the team.
func (g *Ground) bulkiest() (girth int64) {
	for _, r := range g.robots {
		girth = max(girth, r.girth)
	}
	return girth
}

// reach returns the fine cells to which a robot of some girth may be able to drive.
func (g *Ground) reach(girth int64) *bitmap { return g.fromStarts(g.roomFor(g.limits, girth), girth) }

func (g *Ground) centre(cell image.Point) point {
	return point{int64(cell.X)*g.side + g.side/2, int64(cell.Y)*g.side + g.side/2}
}

// onMap converts a plan's point, unless it is off the map or no number.
func (g *Ground) onMap(v geometry.Vec) (point, bool) {
	size := geometry.Vec{X: float64(g.grid.Columns), Y: float64(g.grid.Rows)}.Scale(g.grid.Side)
	if !(geometry.Rect{Min: g.grid.Origin, Max: g.grid.Origin.Add(size)}).Contains(v) {
		return point{}, false
	}
	return pointOf(v, g.grid.Origin), true
}

func (g *Ground) metres(p point) geometry.Vec {
	return g.grid.Origin.Add(geometry.Vec{X: float64(p.x), Y: float64(p.y)}.Scale(unit))
}

func (g *Ground) format(p point) string { return geometry.Format(g.metres(p)) }
