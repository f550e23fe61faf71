package game

import (
	"quarry/game/internal/floor"
	"quarry/internal/input/mapsite"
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
	fields := v.Fields("size", "cell", "blocked", "map", "graph", "keepout", "walls")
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
		refuse("only an arena with a map takes this: list the cells under blocked", "keepout", "walls")
		return readPlainSite(fields, cell)
	}
	refuse("an arena has a map, or a size and blocked cells, but not both", "size", "blocked")
	return mapSite{a.readMap(fields, name), cell, fields}
}

func (a *Arena) readMap(fields map[string]yamlfile.Value, name string) floor.Map {
	site := mapsite.Read(fields, name, a.opener())
	a.warnings = append(a.warnings, site.Warnings...)
	return floor.MapOf(site)
}

// layMap gives the arena the part of a map under a grid. Named is where the file names the map.
func (a *Arena) layMap(m floor.Map, grid perception.Grid, limit int, named yamlfile.Value) error {
	var fits bool
	if a.floor, fits = m.Floor(grid, limit); !fits {
		named.Failf("the map is too large: its obstacles take more than the limit of %d rectangles; clean up its specks, or lower its resolution", limit)
	}
	return named.Err()
}
