package game

import (
	"sync"

	"quarry/game/internal/floor"
	"quarry/internal/geometry"
	"quarry/internal/input/yamlfile"
)

// layFloor checks the robots' starts, and keeps the part of the map that matters. Named is where the file names the map.
func (s *Search) layFloor(m floor.Map, named yamlfile.Value, starts []yamlfile.Value) {
	least, greatest := s.Intruder.Radius, s.Intruder.Radius
	for i, r := range s.Robots {
		least, greatest = min(least, r.Radius), max(greatest, r.Radius+r.Tolerance)
		if err := m.CheckFit(r.Start, r.Radius); err != nil {
			starts[i].Failf("%w", err)
			return
		}
	}
	first := s.Robots[0]
	reach := m.Spread([]Point{first.Start}, least)
	box := reach.Bodies(greatest)
	switch {
	case reach.Area() > maxSearchArea:
		named.Failf("the floor is too large: it has %.0f m², and the limit is %.0f; close off a part with arena.walls", reach.Area(), maxSearchArea)
		return
	case box.Dx()*box.Dy() > maxSearchPixels:
		named.Failf("the floor is too large: it spans %d by %d pixels, and the limit is %d in all; lower the map's resolution", box.Dx(), box.Dy(), maxSearchPixels)
		return
	}
	s.Map = cutPixels(m, box)
	s.layout = sync.OnceValue(s.Map.layout)
	for i, r := range s.Robots {
		if !reach.Holds(r.Start) {
			starts[i].Failf("%s and %s start on separate floors: there is no way from %s to %s", r.Name, first.Name, geometry.Format(r.Start), geometry.Format(first.Start))
		}
		for _, other := range s.Robots[:i] {
			if apart := r.Start.Distance(other.Start); apart <= r.Radius+other.Radius {
				starts[i].Failf("%s and %s overlap: they start %.2f m apart, and their bodies take %.2f m", r.Name, other.Name, apart, r.Radius+other.Radius)
			}
		}
	}
}
