package game

import (
	"quarry/game/internal/floor"
	"quarry/internal/input/navmap"
	"quarry/internal/input/yamlfile"
	"quarry/perception"
)

// A site is what the key "arena" says, before the robots are known.
type site interface {
	// start returns where a robot begins, given the point that the file names.
	start(v yamlfile.Value, p Point, radius float64) Point
	// moves reads a robot's steps.
	moves(v yamlfile.Value) []Point
	// layFloor gives the arena its floor, once it has its robots.
	layFloor(a *Arena) error
}

// readSite returns nil if the file has a fault.
func (a *Arena) readSite(v yamlfile.Value, name string) site {
	fields := v.Fields("size", "cell", "blocked", "map", "graph")
	refuse := func(why string, keys ...string) {
		for _, key := range keys {
			if fields[key].Given() {
				fields[key].Failf("%s", why)
			}
		}
	}
	if fields["graph"].Written() {
		refuse("an arena with a graph takes only a map beside it: robots move along the edges, not by cells", "size", "cell", "blocked")
		return a.readRouteSite(fields, name)
	}
	cell := within(fields["cell"], minLength, maxLength)
	if !fields["map"].Given() {
		return readPlainSite(fields, cell)
	}
	refuse("an arena has a map, or a size and blocked cells, but not both", "size", "blocked")
	return mapSite{a.readMap(fields["map"], name), cell, fields}
}

func (a *Arena) readMap(v yamlfile.Value, namedIn string) floor.Map {
	named := v.Text()
	if v.Err() != nil {
		return floor.Map{}
	}
	m, err := a.openMap(beside(namedIn, named))
	if err != nil {
		v.Failf("%w", err)
	} else if _, hasFloor := m.FreeSpace(); !hasFloor {
		v.Failf("%s has no free space: check its negate and free_thresh", named)
	}
	return m
}

func (a *Arena) openMap(path string) (floor.Map, error) {
	name, text, err := a.open(mapFile, path, yamlfile.MaxBytes)
	if err != nil {
		return floor.Map{}, err
	}
	header, err := navmap.ParseHeader(name, text)
	if err != nil {
		return floor.Map{}, err
	}
	if a.restoring == nil {
		path = header.FindImage(path)
	}
	name, picture, err := a.open(mapImageFile, path, navmap.MaxImageBytes)
	if err != nil {
		return floor.Map{}, err
	}
	m, err := navmap.Decode(header, name, picture)
	a.warnings = append(a.warnings, header.Warnings...)
	return floor.Map{Map: m}, err
}

// layMap gives the arena the part of a map under a grid. Named is where the file names the map.
func (a *Arena) layMap(m floor.Map, grid perception.Grid, limit int, named yamlfile.Value) error {
	var fits bool
	if a.floor, fits = m.Floor(grid, limit); !fits {
		named.Failf("the map is too large: its obstacles take more than the limit of %d rectangles; clean up its specks, or lower its resolution", limit)
	}
	return named.Err()
}
