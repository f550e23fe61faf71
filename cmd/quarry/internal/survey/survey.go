// Package survey turns a Nav2 map into a game: a route game with its graph, or a search.
//
// [Open] finds the floor that was meant, which both kinds share. Package indoors does that, and package roadmap makes the graph.
package survey

import (
	"fmt"
	"os"

	"quarry/cmd/quarry/internal/survey/internal/indoors"
	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/internal/geometry"
	"quarry/internal/input/navmap"
)

// Options say what floor and what robots are meant.
type Options struct {
	Search    bool
	Radius    float64
	Sight     *float64       // nil for the usual one
	From      *geometry.Vec  // a point on the floor that is meant
	Region    *geometry.Rect // all else is left out
	Keepout   string         // the YAML file of a mask
	Walls     []geometry.Segment
	Docks     []geometry.Vec // the first robots' starts
	KeepLeaks bool
}

// A Site is the floor that was meant by a map.
type Site struct {
	options Options
	mapFile string
	inputs  []string // every file that was read
	floor   *indoors.Floor
	starts  []geometry.Vec // a search's, once they are known
}

// A Survey is a game on a site.
type Survey struct {
	*Site
	Starts []geometry.Vec // the pursuers'
	Sight  float64
	Graph  *Graph // nil for a search

	notes notes.List
}

// Open reads a map, and finds its floor. The same files and options always give the same site, and the same games.
func Open(mapFile string, options Options) (*Site, error) {
	s := &Site{options: options, mapFile: mapFile}
	m, err := s.read(mapFile)
	if err != nil {
		return nil, err
	}
	var mask *navmap.Map
	if options.Keepout != "" {
		mask, err = s.read(options.Keepout)
		if err != nil {
			return nil, fmt.Errorf("--keepout: %w", err)
		}
	}
	hints := indoors.Hints{
		Walls: options.Walls, Region: options.Region, From: options.From, Docks: options.Docks, KeepLeaks: options.KeepLeaks,
		Radius: options.Radius, Slimmest: options.Radius,
	}
	if options.Search {
		hints.Slimmest = min(options.Radius, intruderRadius)
	}
	s.floor, err = indoors.Find(m, mask, hints)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", mapFile, err)
	}
	return s, nil
}

func (s *Site) read(path string) (*navmap.Map, error) {
	m, err := navmap.Load(path)
	if err == nil {
		header := m.Header
		s.inputs = append(s.inputs, path, header.FindImage(path))
		return m, nil
	}
	if _, missing := os.Stat(path); missing == nil && !navmap.IsMap(path) {
		err = fmt.Errorf("%w (survey takes a map's YAML file, which has the key image)", err)
	}
	return nil, err
}

// Warnings say where the files are not taken as they are written.
func (s *Site) Warnings() []string { return s.floor.Site.Warnings }

// Walls returns the user's walls, and then those with which the survey shuts off what it leaves out.
func (s *Site) Walls() []geometry.Segment { return s.floor.Site.Walls }

// Area is that of the floor that a robot's centre can get to, in square metres.
func (s *Site) Area() float64 { return s.floor.Drive.Area(len(s.floor.Cells)) }

// Notes say what of the map was left out, and what to check.
func (s *Site) Notes() []string { return texts(s.floor.Notes) }

// Notes are the site's, and then those about the game.
func (s *Survey) Notes() []string { return texts(s.notes) }

func texts(list notes.List) []string {
	all := []string{}
	for _, note := range list {
		all = append(all, note.Text)
	}
	return all
}

func (s *Site) sight(usual float64) float64 {
	if s.options.Sight == nil {
		return usual
	}
	return *s.options.Sight
}
