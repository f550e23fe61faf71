package main

import (
	"path/filepath"

	"quarry/cmd/quarry/internal/survey"
	"quarry/internal/input/badinput"
)

func init() {
	register("survey", "Make a game for a Nav2 map: a route game with its graph, or a search.", &surveyCommand{})
}

type surveyCommand struct {
	Map    string     `arg:"" help:"The YAML file of a Nav2 map."`
	Output string     `short:"o" required:"" placeholder:"GAME.yaml" help:"Where to write the game. Its graph and picture go beside it, as GAME.geojson and GAME.png."`
	Search bool       `help:"Write a search for anybody on the floor, and not a route game. It has no graph."`
	Floor  floorFlags `embed:""`
	Places *int       `placeholder:"N" help:"How many places. The default is as few as stand for the floor."`
	JSON   bool       `name:"json" help:"Print the result as one JSON object."`
}

type surveyResult struct {
	*graphResult
	Area   float64      `json:"area"`
	Sight  float64      `json:"sight"`
	Starts [][2]float64 `json:"starts"`
	Walls  [][4]float64 `json:"walls"`
	Notes  []string     `json:"notes"`
	Kept   []string     `json:"kept"`
}

type graphResult struct {
	Places          int     `json:"places"`
	Edges           int     `json:"edges"`
	Coverage        float64 `json:"coverage"`
	CoverageInSight float64 `json:"coverage_in_sight"`
	Clearance       float64 `json:"clearance"`
}

func (s *surveyCommand) Validate() error {
	if _, err := s.Floor.options(s.Search); err != nil || s.Places == nil {
		return err
	}
	if s.Search {
		return badinput.Errorf("--places is only for a route game: a search has no graph")
	}
	if team := s.Floor.team(); *s.Places <= team || *s.Places > survey.MostPlaces {
		return badinput.Errorf("--places must be from %d, one for each robot, to %d", team+1, survey.MostPlaces)
	}
	return nil
}

// A surveyed is a survey that has been written.
type surveyed struct {
	*survey.Survey
	files survey.Files
	kept  []string
}

func (s *surveyCommand) Run(c *console) error {
	done, err := s.survey(c)
	if err != nil {
		return err
	}
	switch f := done.files; {
	case s.JSON:
		return c.printJSON(done.result())
	case s.Search:
		c.printf("%s\nWrote %s.\nLook at %s: all the floor that is meant should be white.\n", done.Summary(), f.Game, f.Picture)
	default:
		c.printf("%s\nWrote %s and %s.\nLook at %s: each room should have a place, and each door an edge.\n", done.Summary(), f.Game, f.Graph, f.Picture)
	}
	return nil
}

func (s surveyed) result() surveyResult {
	r := surveyResult{Area: s.Area(), Sight: s.Sight, Starts: survey.Pairs(s.Starts...), Walls: [][4]float64{}, Notes: s.Notes(), Kept: s.kept}
	for _, w := range s.Walls() {
		r.Walls = append(r.Walls, [4]float64{w.From.X, w.From.Y, w.To.X, w.To.Y})
	}
	if g := s.Graph; g != nil {
		r.graphResult = &graphResult{len(g.Places), 2 * len(g.Edges), g.Coverage, g.CoverageInSight, g.Clearance}
	}
	return r
}

// survey writes the files, and prints the warnings and the notes.
func (s *surveyCommand) survey(c *console) (surveyed, error) {
	done := surveyed{kept: []string{}}
	site, err := s.Floor.open(c, s.Map, s.Search)
	if err != nil {
		return done, err
	}
	done.files, err = site.FilesFor(s.Output)
	if err != nil {
		return done, err
	}
	done.Survey, err = s.game(site)
	if err != nil {
		return done, err
	}
	for _, note := range done.Notes() {
		c.notef("%s\n", note)
	}
	err = done.Write(done.files, func(kept survey.Copy) {
		c.notef("%s may hold edits of yours, so a copy is kept as %s\n", kept.Of, kept.At)
		done.kept = append(done.kept, kept.At)
	})
	return done, err
}

func (s *surveyCommand) game(site *survey.Site) (*survey.Survey, error) {
	switch {
	case s.Search:
		return site.Search(s.Floor.team())
	case s.Places != nil:
		return site.Route(s.Floor.team(), *s.Places)
	}
	return site.Route(s.Floor.team(), 0)
}

// surveyForDemo surveys a map as survey does, and returns the path of its route game.
func surveyForDemo(c *console, path string, floor floorFlags, dir string) (string, error) {
	s := surveyCommand{Map: path, Output: filepath.Join(dir, "surveyed.yaml"), Floor: floor}
	c.notef("Surveying %s. To keep the game, or to change it, use quarry survey.\n", filepath.Base(path))
	done, err := s.survey(c)
	if err == nil {
		c.notef("%s\n", done.Summary())
	}
	return done.files.Game, err
}
