// Package mapsite reads the keys by which a game names its floor: arena.map, arena.walls and arena.keepout.
package mapsite

import (
	"cmp"
	"fmt"
	"math"

	"quarry/internal/geometry"
	"quarry/internal/input/navmap"
	"quarry/internal/input/yamlfile"
)

// MostWalls is the limit on a site's added walls.
const MostWalls = 2000

// A Site is a Nav2 map with what a user has added to it.
type Site struct {
	Solid    *navmap.Map // with the walls drawn in: what is not free stops sight, lasers and an intruder
	Drivable *navmap.Map // with the keep-out mask too: what is not free stops a robot's body
	Walls    []geometry.Segment
	Warnings []string
}

// New draws walls and a mask, which may be nil, into a map.
func New(m *navmap.Map, walls []geometry.Segment, mask *navmap.Map) Site {
	solid := m.WithWalls(walls)
	s := Site{Solid: solid, Drivable: solid, Walls: walls}
	s.Warnings = append(s.Warnings, m.Warnings...)
	if mask == nil {
		return s
	}
	s.Warnings = append(s.Warnings, mask.Warnings...)
	var lost int
	s.Drivable, lost = solid.WithKeepout(mask)
	if lost == 0 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the keep-out mask %s bars no free floor: its zones must be black, and its origin in the map's frame", mask.Image))
	}
	return s
}

// Read takes the keys map, walls and keepout from the fields of a game's arena. A fault is recorded in the game's file.
func Read(arena map[string]yamlfile.Value, gameFile string, files Files) Site {
	m := files.readMap(arena["map"], gameFile, mapRole)
	if m == nil {
		return Site{}
	}
	if !m.HasFree() {
		arena["map"].Failf("%s has no free space: %s", arena["map"].Text(), cmp.Or(m.WhyNoFloor(), "check its negate and free_thresh"))
	}
	var mask *navmap.Map
	if arena["keepout"].Written() {
		mask = files.readMap(arena["keepout"], gameFile, keepoutRole)
	}
	s := New(m, readWalls(arena["walls"], m), mask)
	if mask != nil && !s.Drivable.HasFree() {
		arena["keepout"].Failf("%s", MaskCoversAll)
	}
	return s
}

// MaskCoversAll is the complaint about a mask that leaves no floor.
const MaskCoversAll = "the mask bars all of the floor: its zones must be black and the rest white, so check its negate"

// readWalls takes a lone wall for a list of one.
func readWalls(v yamlfile.Value, m *navmap.Map) (walls []geometry.Segment) {
	if !v.Given() {
		return nil
	}
	items := v.List()
	if len(items) > 0 && !items[0].IsList() {
		items = []yamlfile.Value{v}
	}
	if len(items) > MostWalls {
		v.Failf("there are %d walls, and the limit is %d", len(items), MostWalls)
		return nil
	}
	for _, item := range items {
		n := item.Numbers("x0", "y0", "x1", "y1")
		wall := geometry.Segment{From: geometry.Vec{X: n[0], Y: n[1]}, To: geometry.Vec{X: n[2], Y: n[3]}}
		if err := CheckWall(m, wall); err != nil {
			item.Failf("%w", err)
			return nil
		}
		walls = append(walls, wall)
	}
	return walls
}

// CheckWall says why a line cannot be a wall on a map.
func CheckWall(m *navmap.Map, wall geometry.Segment) error {
	const farthest = 1e6 // metres; beyond it a line's pixels are lost in rounding
	reach := max(math.Abs(wall.From.X), math.Abs(wall.From.Y), math.Abs(wall.To.X), math.Abs(wall.To.Y))
	switch b := m.Bounds(); {
	case wall.From == wall.To:
		return fmt.Errorf("both ends of the wall are at %s", geometry.Format(wall.From))
	case !(reach <= farthest) || !m.Touches(wall):
		return fmt.Errorf("the wall is off the map, which goes from %s to %s: its ends are in metres, in the map's frame",
			geometry.Format(b.Min), geometry.Format(b.Max))
	}
	return nil
}
