package game

import (
	"fmt"
	"slices"

	"quarry/game/internal/floor"
	"quarry/internal/input/mapsite"
	"quarry/internal/input/yamlfile"
)

// The limits on a search. docs/reference/games.md states them.
const (
	maxSearchers    = 12
	maxSearchArea   = 5000.0 // square metres
	maxSearchPixels = 8_000_000
	maxSight        = 100.0
)

func readSearch(name string, text []byte, restoring map[string][]byte) (*Search, error) {
	top, err := yamlfile.Parse(name, text)
	if err != nil {
		return nil, err
	}
	switch {
	case top.Has("image") && top.Has("resolution"):
		top.Failf("this is a map, not a search: quarry survey --search writes one for it")
	case top.Has("evader") && top.Has("intruder"):
		top.Failf("a game has an evader or an intruder, but not both")
	case !top.Has("intruder"):
		top.Failf("this is not a search: it has no intruder")
	}
	s := &Search{files: map[string][]byte{gameFile: text}}
	fields := top.Fields("arena", "pursuers", "intruder", "perception", "half_life")
	arena := fields["arena"].Fields("map", "keepout", "walls")
	site := mapsite.Read(arena, name, mapsite.Files{Kept: s.files, Stored: restoring})
	s.warnings = site.Warnings
	starts := s.readSearchers(fields["pursuers"])
	s.Intruder = readIntruder(fields["intruder"])
	s.readSeeing(fields["perception"])
	s.HalfLife = optional(fields["half_life"], 0, 1, 1e6)
	if err := top.Err(); err != nil {
		return nil, err
	}
	s.layFloor(floor.MapOf(site), arena["map"], starts)
	if err := top.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// optional reads a number that may be left out.
func optional(v yamlfile.Value, usual, least, greatest float64) float64 {
	if !v.Written() {
		return usual
	}
	return within(v, least, greatest)
}

// optionalFields reads a mapping that may be empty or left out.
func optionalFields(v yamlfile.Value, keys ...string) map[string]yamlfile.Value {
	if !v.Given() {
		return nil
	}
	return v.Fields(keys...)
}

// readSearchers returns the place in the file of each robot's start.
func (s *Search) readSearchers(pursuers yamlfile.Value) (starts []yamlfile.Value) {
	items := []yamlfile.Value{pursuers}
	if pursuers.IsList() || !pursuers.Given() {
		items = pursuers.List()
	}
	if len(items) == 0 || len(items) > maxSearchers {
		pursuers.Failf("a search takes 1 to %d pursuers, and this has %d", maxSearchers, len(items))
		return nil
	}
	for i, item := range items {
		fields := item.Fields("name", "start", "radius", "speed", "turn_rate", "tolerance")
		s.Robots = append(s.Robots, Searcher{
			Name:      s.readName(item, fields["name"], fmt.Sprint("pursuer", i+1)),
			Start:     readOneStart(fields["start"]),
			Radius:    optional(fields["radius"], defaultRadius, 0.01, 2),
			Speed:     optional(fields["speed"], 0.22, 0.01, 10),
			TurnRate:  optional(fields["turn_rate"], 1.5, 0.01, 100),
			Tolerance: optional(fields["tolerance"], 0.07, 0, 1),
		})
		starts = append(starts, fields["start"])
	}
	return starts
}

func (s *Search) readName(robot, v yamlfile.Value, usual string) string {
	name, place := usual, robot
	if v.Written() {
		name, place = v.Text(), v
	}
	switch {
	case !isROSName(name):
		place.Failf("%q cannot be part of a topic's name: use a letter, then letters, digits and single underscores", name)
	case name == "intruder":
		place.Failf("that is the intruder's name: give the robot another")
	case slices.ContainsFunc(s.Robots, func(other Searcher) bool { return other.Name == name }):
		place.Failf("two robots are called %q", name)
	}
	return name
}

func readOneStart(v yamlfile.Value) Point {
	items := pairs(v)
	if len(items) != 1 {
		v.Failf("a robot of a search has one start, [x, y], and this has %d", len(items))
		return Point{}
	}
	at := items[0].Numbers("x", "y")
	return snapped(Point{X: at[0], Y: at[1]})
}

func readIntruder(v yamlfile.Value) Intruder {
	fields := optionalFields(v, "radius", "body", "speed")
	intruder := Intruder{Radius: optional(fields["radius"], 0.2, 0.02, 2), Speed: optional(fields["speed"], 2, 0, 20)}
	intruder.Body = optional(fields["body"], min(0.1, intruder.Radius), 0, 2)
	if intruder.Body > intruder.Radius {
		fields["body"].Failf("%g is more than the intruder's radius, %g, so it would show through walls", intruder.Body, intruder.Radius)
	}
	return intruder
}

// readSeeing needs the robots and the intruder.
func (s *Search) readSeeing(v yamlfile.Value) {
	fields := optionalFields(v, "sight", "scan_rate")
	s.Sight = optional(fields["sight"], 5.5, minLength, maxSight)
	s.ScanRate = optional(fields["scan_rate"], 5, 0.1, 1000)
	if fields["sight"].Written() {
		v = fields["sight"]
	}
	stride := s.Intruder.Speed / s.ScanRate
	for _, r := range s.Robots {
		if least := r.Radius + r.Tolerance + stride; s.Sight <= least {
			v.Failf("a sight of %g m is too short to clear anything: it must be above %.3g m, which is %s's radius and tolerance, "+
				"and the %.3g m that the intruder goes between two scans", s.Sight, least, r.Name, stride)
		}
	}
}
