package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"quarry/cmd/quarry/internal/survey"
	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
)

func init() {
	register("survey", "Make a route graph and a game for a Nav2 map.", &surveyCommand{})
}

type surveyCommand struct {
	Map      string    `arg:"" help:"The YAML file of a Nav2 map."`
	Output   string    `short:"o" required:"" placeholder:"GAME.yaml" help:"Where to write the game. Its graph and picture go beside it, as GAME.geojson and GAME.png."`
	Pursuers int       `default:"2" help:"How many pursuers, from 1 to 4."`
	Radius   float64   `default:"0.11" help:"The robots' radius, in metres."`
	Places   *int      `placeholder:"N" help:"How many places. The default suits the map."`
	Sight    *float64  `placeholder:"M" help:"How far a pursuer sees, in metres; 0 is blind. The default is 8, or more on a large map."`
	From     []float64 `placeholder:"X,Y" help:"A point on the floor that is meant. The default is the largest floor."`
	Region   []float64 `placeholder:"X0,Y0,X1,Y1" help:"Survey only this rectangle."`
	JSON     bool      `name:"json" help:"Print the result as one JSON object."`
}

type surveyResult struct {
	Places    int      `json:"places"`
	Edges     int      `json:"edges"`
	Coverage  float64  `json:"coverage"`
	Clearance float64  `json:"clearance"`
	Notes     []string `json:"notes"`
}

func areCoordinates(numbers []float64, count int) bool {
	return numbers == nil || len(numbers) == count && !slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) <= 1e6) })
}

func (s *surveyCommand) Validate() error {
	switch r := s.Region; {
	case s.Pursuers < 1 || s.Pursuers > 4:
		return badinput.Errorf("--pursuers must be from 1 to 4")
	case !(s.Radius >= 0.01 && s.Radius <= 5):
		return badinput.Errorf("--radius must be from 0.01 to 5 m")
	case s.Places != nil && (*s.Places <= s.Pursuers || *s.Places > survey.MostPlaces):
		return badinput.Errorf("--places must be from %d, one for each robot, to %d", s.Pursuers+1, survey.MostPlaces)
	case s.Sight != nil && !(*s.Sight >= 0 && *s.Sight <= 1000):
		return badinput.Errorf("--sight must be from 0 to 1000 m")
	case !areCoordinates(s.From, 2):
		return badinput.Errorf("--from takes two numbers, X,Y, in metres")
	case !areCoordinates(r, 4) || r != nil && (r[0] == r[2] || r[1] == r[3]):
		return badinput.Errorf("--region takes opposite corners of a rectangle, X0,Y0,X1,Y1, in metres")
	}
	return nil
}

func (s *surveyCommand) options() survey.Options {
	options := survey.Options{Pursuers: s.Pursuers, Radius: s.Radius, Sight: s.Sight}
	if s.Places != nil {
		options.Places = *s.Places
	}
	if s.From != nil {
		options.From = &r2.Vec{X: s.From[0], Y: s.From[1]}
	}
	if r := s.Region; r != nil {
		options.Region = new(r2.NewBox(r[0], r[1], r[2], r[3]))
	}
	return options
}

func (s *surveyCommand) Run(c *console) error {
	found, files, err := s.survey(c)
	if err != nil {
		return err
	}
	if s.JSON {
		return c.printJSON(surveyResult{len(found.Places), 2 * len(found.Edges), found.Coverage, found.Clearance, append([]string{}, found.Notes...)})
	}
	c.printf("%s\nWrote %s and %s.\nLook at %s: each room should have a place, and each door an edge.\n", found.Summary(), files.Game, files.Graph, files.Picture)
	return nil
}

// survey writes the files, and prints the warnings.
func (s *surveyCommand) survey(c *console) (*survey.Survey, survey.Files, error) {
	m, err := navmap.Load(s.Map)
	if err != nil {
		if _, missing := os.Stat(s.Map); missing == nil && !navmap.IsMap(s.Map) {
			err = fmt.Errorf("%w (survey takes a map's YAML file, which has the key image)", err)
		}
		return nil, survey.Files{}, err
	}
	for _, warning := range m.Warnings {
		c.notef("%s\n", warning)
	}
	files, err := survey.FilesFor(s.Output, s.Map, m.FindImage(s.Map))
	if err != nil {
		return nil, files, err
	}
	found, err := survey.Map(m, s.options())
	if err != nil {
		return nil, files, fmt.Errorf("%s: %w", s.Map, err)
	}
	for _, note := range found.Notes {
		c.notef("%s\n", note)
	}
	return found, files, files.Write(found)
}

// surveyForDemo surveys a map as survey does with no option, and returns the path of its game.
func surveyForDemo(c *console, path string, from []float64, dir string) (string, error) {
	s := surveyCommand{Map: path, Output: filepath.Join(dir, "surveyed.yaml"), Pursuers: 2, Radius: 0.11, From: from}
	if err := s.Validate(); err != nil {
		return "", err
	}
	c.notef("Surveying %s. To keep the game, or to change it, use quarry survey.\n", filepath.Base(path))
	found, files, err := s.survey(c)
	if err == nil {
		c.notef("%s\n", found.Summary())
	}
	return files.Game, err
}
