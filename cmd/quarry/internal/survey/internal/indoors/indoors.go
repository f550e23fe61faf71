// Package indoors finds the floor that a user meant by a map. It tells a building from the outdoors and a room
// from a leak, and shuts off what it leaves out with walls, so that a game file can say the same.
package indoors

import (
	"cmp"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/input/mapsite"
	"quarry/internal/input/navmap"
)

// LeastSpare is the least room beside a disc for it to count as fitting, in metres.
const LeastSpare = 0.005

// margin is how much of the walls round a floor its grid holds, in metres.
const margin = 0.4

// Hints are what the user says of a map.
type Hints struct {
	Walls     []geometry.Segment
	Region    *geometry.Rect // all else is left out
	From      *geometry.Vec  // a point on the floor
	Docks     []geometry.Vec // more of them, at which robots must fit
	KeepLeaks bool
	Radius    float64 // the robots'
	Slimmest  float64 // the least radius of anybody who must be kept on the floor
}

// A Floor is the part of a map that was meant.
type Floor struct {
	Site  mapsite.Site // its walls are the user's, and then the survey's own
	Sight *raster.Grid // what stops sight
	Drive *raster.Grid // the same cells, with the keep-out mask solid too
	Whole []int        // where the slimmest body's centre can get to, mask or no mask
	Cells []int        // where a robot's can
	Notes notes.List
}

// A finder narrows a map down, step by step.
type finder struct {
	Hints
	m     *navmap.Map
	walls []geometry.Segment
	grid  *raster.Grid
	piece []int
	notes notes.List
}

// Find returns the floor of a map. The mask may be nil.
func Find(m, mask *navmap.Map, hints Hints) (*Floor, error) {
	f := &finder{Hints: hints, m: m, walls: slices.Clone(hints.Walls)}
	if err := f.checkWalls(); err != nil {
		return nil, err
	}
	area, err := f.freeArea()
	if err != nil {
		return nil, err
	}
	if err := f.choosePiece(f.cover(area)); err != nil {
		return nil, err
	}
	if !f.KeepLeaks {
		f.shutLeaks()
	}
	return f.finish(mask)
}

func (f *finder) checkWalls() error {
	for _, wall := range f.Walls {
		if err := mapsite.CheckWall(f.m, wall); err != nil {
			return badinput.Errorf("%s: %w", notes.Flag("wall", wall.From, wall.To), err)
		}
	}
	return nil
}

// cover makes the grid anew, with the walls so far, and returns its pieces.
func (f *finder) cover(area geometry.Rect) [][]int {
	f.grid = raster.New(f.m.WithWalls(f.walls), area)
	return f.grid.Pieces(f.Slimmest+LeastSpare, nil)
}

// surroundings is the rectangle that holds the piece and its walls.
func (f *finder) surroundings() geometry.Rect { return f.grid.Bounds(f.piece, f.Slimmest+margin) }

// named returns the points that the user says are on the floor.
func (h Hints) named() []geometry.Vec {
	if h.From == nil {
		return h.Docks
	}
	return append([]geometry.Vec{*h.From}, h.Docks...)
}

// pieceAt returns the index of the piece that the user has named, or else 0.
func (h Hints) pieceAt(g *raster.Grid, pieces [][]int) (int, error) {
	if len(h.named()) == 0 {
		return 0, nil
	}
	at, flag := h.named()[0], "dock"
	if h.From != nil {
		flag = "from"
	}
	chosen, nearest := nearestPiece(g, pieces, at)
	if nearest.Distance(at) > h.Radius+2*g.Pitch {
		return 0, badinput.Errorf("--%s=%g,%g is not on free floor that the robot fits on; the nearest is at %.2f,%.2f", flag, at.X, at.Y, nearest.X, nearest.Y)
	}
	return chosen, nil
}

func nearestPiece(g *raster.Grid, pieces [][]int, at geometry.Vec) (chosen int, nearest geometry.Vec) {
	closeness := func(cell int) float64 { return -g.Centre(cell).Sub(at).Len() }
	cells := make([]int, len(pieces))
	for i, piece := range pieces {
		cells[i] = raster.Best(piece, closeness)
	}
	cell := raster.Best(cells, closeness)
	return slices.Index(cells, cell), g.Centre(cell)
}

func (f *finder) fitsNowhere() error {
	return badinput.Errorf("a robot of radius %g m fits nowhere: %s", f.Radius, cmp.Or(f.m.WhyNoFloor(), "check --radius, and the map's resolution"))
}

// finish lays the mask over the piece, and finds the part on which the robots drive.
func (f *finder) finish(mask *navmap.Map) (*Floor, error) {
	inside, area := f.grid.Centre(f.grid.Middle(f.piece)), f.surroundings()
	floor := &Floor{Site: mapsite.New(f.m, f.walls, mask)}
	floor.Sight = raster.New(floor.Site.Solid, area)
	floor.Drive = floor.Sight
	if mask != nil {
		floor.Drive = raster.New(floor.Site.Drivable, area)
	}
	wholes := floor.Sight.Pieces(f.Slimmest+LeastSpare, nil)
	if len(wholes) == 0 {
		return nil, f.fitsNowhere()
	}
	whole, _ := nearestPiece(floor.Sight, wholes, inside)
	floor.Whole = wholes[whole]
	pieces := floor.Drive.Pieces(f.Radius+LeastSpare, floor.Sight.Mask(floor.Whole))
	switch {
	case len(pieces) == 0 && mask != nil:
		return nil, badinput.Errorf("--keepout: %s", mapsite.MaskCoversAll)
	case len(pieces) == 0:
		return nil, f.fitsNowhere()
	}
	if err := f.checkDocks(floor, pieces); err != nil {
		return nil, err
	}
	chosen := f.drivenPiece(floor.Drive, pieces)
	floor.Cells = pieces[chosen]
	why := "behind gaps that are too narrow for a robot"
	if mask != nil {
		why = "that the keep-out mask or a narrow gap cuts off from the rest; --dock chooses another part"
	}
	f.notes.LeftOut("cut off for robots", floor.Drive, slices.Delete(pieces, chosen, chosen+1), why)
	floor.Notes = f.notes
	return floor, nil
}
