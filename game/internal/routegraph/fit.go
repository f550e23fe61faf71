package routegraph

import (
	"fmt"

	"quarry/game/internal/floor"
)

// CheckPlaces returns an error that names the first place where a robot cannot stand.
func (f *File) CheckPlaces(m floor.Map, radius float64) error {
	for i, place := range f.Places {
		if err := m.CheckFit(place.At, radius); err != nil {
			return f.points[i].errorf(f.name, "%v", err)
		}
	}
	return nil
}

// CheckEdges returns an error that names the first edge along which a robot does not fit.
func (f *File) CheckEdges(on *floor.Floor, radius float64) error {
	var first line
	var where string
	misfits := 0
	for _, l := range f.lines {
		for i, to := range l.Path[1:] {
			if on.Clear(l.Path[i], to, radius) {
				continue
			}
			if misfits++; misfits == 1 {
				what := "a wall or an obstacle"
				if on.Solid.Clear(l.Path[i], to, radius) {
					what = "the keep-out mask"
				}
				contact := on.Contact(l.Path[i], to, radius)
				first, where = l, fmt.Sprintf("%s at [%.2f, %.2f]", what, contact.X, contact.Y)
			}
			break
		}
	}
	if misfits == 0 {
		return nil
	}
	more := ""
	if first.stale {
		more = "; it is driven straight, since its coordinates do not begin and end at its places"
	}
	if misfits > 1 {
		more += fmt.Sprintf(" (%d edges in all are blocked)", misfits)
	}
	return first.feature.errorf(f.name, "on the way from place %d to place %d, a robot of radius %g m touches %s%s",
		first.feature.startID, first.feature.endID, radius, where, more)
}
