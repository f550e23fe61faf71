package game

import (
	"maps"
	"slices"
	"strconv"

	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
	"quarry/internal/input/yamlfile"
	"quarry/internal/layout"
)

// The kind of a search's [Source], and the file in it that says how many of the game file's robots take part.
const (
	searchKind = "search"
	teamFile   = "team.txt"
)

// A Search is the game of a .yaml file that has an intruder in place of an evader: robots look for somebody
// who takes no part, anywhere on a map's floor. It is no [Model]. Its fields are shared: do not change them.
type Search struct {
	Map      *Pixels
	Robots   []Searcher
	Intruder Intruder
	Sight    float64 // how far a robot sees, in metres
	ScanRate float64 // scans a second
	HalfLife float64 // seconds in which the worth of a find halves; 0 stands for those of the team's tour

	files    map[string][]byte
	warnings []string
	layout   func() *layout.Layout
}

// A Searcher is one robot of a search.
type Searcher struct {
	Name      string
	Start     Point
	Radius    float64
	Speed     float64 // metres a second
	TurnRate  float64 // radians a second
	Tolerance float64 // how far it may be from where the plan has it
}

// An Intruder is whoever is looked for.
type Intruder struct {
	Radius float64 // of the disc that must fit wherever it goes
	Body   float64 // half the least width that it shows a laser
	Speed  float64 // metres a second
}

// IsSearch reports whether a file is a search's game file, which it knows by the key intruder.
func IsSearch(path string) bool {
	text, err := textfile.ReadBytes(path, yamlfile.MaxBytes)
	if err != nil {
		return false
	}
	top, err := yamlfile.Parse(path, text)
	return err == nil && top.Has("intruder")
}

// LoadSearch reads a search's game file.
func LoadSearch(path string) (*Search, error) {
	text, err := textfile.ReadBytes(path, yamlfile.MaxBytes)
	if err != nil {
		return nil, err
	}
	return ParseSearch(path, text)
}

// ParseSearch reads the text of a search's game file as if it lay at path.
func ParseSearch(path string, text []byte) (*Search, error) { return readSearch(path, text, nil) }

// RestoreSearch rebuilds the search that a source came from.
func RestoreSearch(source Source) (*Search, error) {
	if source.Kind != searchKind {
		return nil, badinput.Errorf("a game of the kind %q is not a search", source.Kind)
	}
	if source.Files[gameFile] == nil {
		return nil, badinput.Errorf("the game's source lacks its %s", gameFile)
	}
	s, err := readSearch(gameFile, source.Files[gameFile], source.Files)
	if err != nil {
		return nil, err
	}
	team, cut := source.Files[teamFile]
	if !cut {
		return s, nil
	}
	robots, err := strconv.Atoi(string(team))
	if err != nil || robots < 1 || robots > len(s.Robots) {
		return nil, badinput.Errorf("%s: %.20q is not a number of robots from 1 to %d", teamFile, team, len(s.Robots))
	}
	return s.Team(robots), nil
}

// Source returns all that it takes to rebuild the search.
func (s *Search) Source() Source { return Source{Kind: searchKind, Files: maps.Clone(s.files)} }

// Layout returns the floor as the nodes and the pictures take it.
func (s *Search) Layout() *layout.Layout {
	l := *s.layout()
	l.Range = s.Sight
	for _, r := range s.Robots {
		l.Robots = append(l.Robots, layout.Robot{Name: r.Name, Radius: r.Radius, Starts: []Point{r.Start}})
	}
	return &l
}

// Warnings say where the files are not taken as they are written.
func (s *Search) Warnings() []string { return slices.Clone(s.warnings) }

// Team returns the same search with only its first robots: at least one, and at most all.
func (s *Search) Team(robots int) *Search {
	if robots >= len(s.Robots) {
		return s
	}
	team := *s
	team.Robots = slices.Clone(s.Robots[:max(robots, 1)])
	team.files = maps.Clone(s.files)
	team.files[teamFile] = []byte(strconv.Itoa(len(team.Robots)))
	return &team
}
