package indoors

import (
	"math"

	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
)

// drivenPiece returns the index of the piece with the docks, or with the point of --from, or else the largest.
func (h Hints) drivenPiece(g *raster.Grid, pieces [][]int) int {
	if len(h.Docks) > 0 {
		h.From = nil
	}
	chosen, _ := h.pieceAt(g, pieces) // a point under the mask names no part
	return chosen
}

// checkDocks makes sure that a robot can stand on each dock, and drive from there to the first.
func (h Hints) checkDocks(floor *Floor, pieces [][]int) error {
	first := 0
	for i, dock := range h.Docks {
		piece, nearest := nearestPiece(floor.Drive, pieces, dock)
		fault := ""
		switch {
		case floor.Site.Solid.Clearance(dock, 2*h.Radius) <= h.Radius+geometry.Rounding:
			fault = "is not on free floor that the robot fits on"
		case floor.Site.Drivable.Clearance(dock, 2*h.Radius) <= h.Radius+geometry.Rounding:
			fault = "puts the robot on the keep-out mask"
		case nearest.Distance(dock) > math.Sqrt2*floor.Drive.Pitch+LeastSpare:
			fault = "is cut off from the floor"
		case i == 0:
			first = piece
		case piece != first:
			fault = "is cut off from the first dock"
			_, nearest = nearestPiece(floor.Drive, pieces[first:first+1], dock)
		}
		if fault != "" {
			return badinput.Errorf("--dock=%g,%g %s; the nearest point that would do is %.2f,%.2f", dock.X, dock.Y, fault, nearest.X, nearest.Y)
		}
		for _, other := range h.Docks[:i] {
			if apart := dock.Distance(other); apart <= 2*h.Radius+LeastSpare {
				return badinput.Errorf("%s and %s are %.2f m apart, and two robots take %.2f m", notes.Flag("dock", other), notes.Flag("dock", dock), apart, 2*h.Radius)
			}
		}
	}
	return nil
}
