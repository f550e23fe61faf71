package indoors

import (
	"fmt"
	"slices"
	"strings"

	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
)

// choosePiece takes the piece that the user has named, or else the largest, less what of it is outdoors.
func (f *finder) choosePiece(pieces [][]int) error {
	if len(pieces) == 0 {
		return f.fitsNowhere()
	}
	chosen, err := f.pieceAt(f.grid, pieces)
	if err != nil {
		return err
	}
	f.piece = pieces[chosen]
	walls := hullOfWalls(f.grid)
	outside := f.outdoors(walls)
	var inside []int
	if outside != nil {
		inside, err = f.chooseIndoors(outside)
		if err != nil {
			return err
		}
	}
	if inside != nil {
		f.noteOthers(slices.DeleteFunc(pieces, func(piece []int) bool { return share(piece, outside) > 0.5 }), inside, walls)
		f.shutDoors(inside, outside)
		return nil
	}
	f.noteOthers(pieces, f.piece, walls)
	if outside != nil {
		f.notes.Addf("perhaps outdoors", f.grid.Centres(f.grid.Middle(f.piece)),
			"The floor at SPOTS seems to run outdoors, and is kept. If it should not, shut the way out with --wall=X0,Y0,X1,Y1, and name a point indoors with --from=X,Y.")
	}
	return nil
}

// noteOthers tells of the pieces that hold none of the floor.
func (f *finder) noteOthers(pieces [][]int, floor []int, walls hull) {
	var beyond, within [][]int
	onFloor := f.grid.Mask(floor)
	for _, piece := range pieces {
		switch {
		case slices.ContainsFunc(piece, func(cell int) bool { return onFloor[cell] }):
		case walls.shareBeyond(f.grid, piece) > leastShareBeyond:
			beyond = append(beyond, piece)
		default:
			within = append(within, piece)
		}
	}
	f.notes.LeftOut("outdoors", f.grid, beyond, "that is outside the walls")
	f.notes.LeftOut("out of reach", f.grid, within, "that a robot cannot reach from the rest; --from chooses another floor")
}

// chooseIndoors returns the floor within the walls that is meant, or nil if the outdoors is.
func (f *finder) chooseIndoors(outside []bool) ([]int, error) {
	pieces := f.indoors(outside)
	if len(pieces) == 0 {
		return nil, nil
	}
	if named := f.named(); len(named) > 0 {
		chosen, err := f.pieceAt(f.grid, pieces)
		if err != nil || slices.ContainsFunc(named, func(p geometry.Vec) bool { return outside[f.grid.At(p)] }) {
			return nil, nil //nolint:nilerr // the point is on the floor, so it is outdoors
		}
		return pieces[chosen], nil
	}
	const leastRooms, rival = 2, 0.4
	alone := len(pieces) == 1 || float64(len(pieces[1])) < rival*float64(len(pieces[0]))
	if alone && f.isBuilding(pieces[0], leastRooms) {
		return pieces[0], nil
	}
	return nil, f.needsFrom(pieces)
}

// indoors returns the notable pieces that remain without the outside, the largest first.
func (f *finder) indoors(outside []bool) [][]int {
	pieces := f.grid.Pieces(f.Slimmest+LeastSpare, f.grid.Where(func(cell int) bool { return !outside[cell] }))
	return slices.DeleteFunc(pieces, func(piece []int) bool { return f.grid.Area(len(piece)) < notes.NotableArea })
}

func (f *finder) isBuilding(piece []int, leastRooms int) bool {
	const leastArea, narrowestRoom = 12, 1.2
	return f.grid.Area(len(piece)) >= leastArea && len(f.grid.Rooms(piece, f.grid.Clearance, narrowestRoom)) >= leastRooms
}

func (f *finder) needsFrom(pieces [][]int) error {
	const mostChoices = 3
	var choices []string
	for _, piece := range pieces[:min(len(pieces), mostChoices)] {
		choices = append(choices, fmt.Sprintf("%s (%.0f m²)", notes.Flag("from", f.grid.Centre(f.grid.Middle(piece))), f.grid.Area(len(piece))))
	}
	return badinput.Errorf("the space outside the walls reads as free, so --from=X,Y is needed, to name a point on the floor that is meant; "+
		"the largest floors within the walls are %s", strings.Join(choices, ", "))
}

// shutDoors puts a wall across each way from a floor to the outside, and makes that floor the piece.
func (f *finder) shutDoors(inside []int, outside []bool) {
	g, before := f.grid, len(f.walls)
	outdoors := slices.DeleteFunc(slices.Clone(f.piece), func(cell int) bool { return !outside[cell] })
	middle := g.Centre(g.Middle(inside))
	yard := g.Centre(raster.Best(outdoors, func(cell int) float64 {
		return min(float64(g.Clearance[cell]), widestDoorway) - 0.01*g.Centre(cell).Sub(middle).Len()
	}))
	for _, door := range f.doors(inside, outside) {
		f.addWall(door)
	}
	var at []geometry.Vec
	var flags []string
	for _, wall := range f.walls[before:] {
		at, flags = append(at, wall.From.Add(wall.To).Scale(0.5)), append(flags, notes.Flag("wall", wall.From, wall.To))
	}
	f.notes.Addf("a way outdoors, shut", at, "The floor runs outdoors at SPOTS. That is shut, as by %s.", strings.Join(flags, " "))
	f.notes.Addf("outdoors", []geometry.Vec{yard}, "Left out the space outside the walls, at SPOTS, which reads as free. If it is floor too, give %s.", notes.Flag("from", yard))
	f.piece = inside
	f.settleOn(f.cover(f.surroundings()), middle)
}

// settleOn makes the piece that is nearest to a point the floor.
func (f *finder) settleOn(pieces [][]int, at geometry.Vec) {
	chosen, _ := nearestPiece(f.grid, pieces, at)
	f.piece = pieces[chosen]
}

// doors returns a line across each border between a floor and the outside, from wall to wall.
func (f *finder) doors(inside []int, outside []bool) (doors []geometry.Segment) {
	g, in := f.grid, f.grid.Mask(inside)
	ring := g.Ring()
	opens := func(cell int) bool {
		return slices.ContainsFunc(ring, func(step int) bool {
			return outside[cell+step] && float64(g.Clearance[cell+step]) > f.Slimmest+LeastSpare
		})
	}
	for _, outline := range g.Outlines(in) {
		shut := slices.IndexFunc(outline, func(cell int) bool { return !opens(cell) })
		if shut < 0 {
			continue
		}
		first := -1
		for _, cell := range slices.Concat(outline[shut:], outline[:shut+1]) {
			switch open := opens(cell); {
			case open && first < 0:
				first = cell
			case !open && first >= 0:
				doors, first = append(doors, geometry.Segment{From: f.wallBeside(first), To: f.wallBeside(cell)}), -1
			}
		}
	}
	return doors
}

// wallBeside returns the centre of the solid cell that is nearest to a free one.
func (f *finder) wallBeside(cell int) geometry.Vec { return f.grid.Centre(f.solidBeside(cell)) }

func (f *finder) solidBeside(cell int) int {
	g := f.grid
	return g.Nearest(g.Centre(cell), float64(g.Clearance[cell])+g.Pitch, g.Solid)
}
