package main

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"quarry/cmd/quarry/internal/survey"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/input/mapsite"
)

// floorFlags say what floor and what robots are meant by a map. Each command that surveys one embeds them.
type floorFlags struct {
	Pursuers  *int      `placeholder:"N" help:"How many pursuers: 1 to 4, or up to 12 in a search. The default is one for each --dock, or else 2."`
	Radius    *float64  `placeholder:"R" help:"The robots' radius, in metres. The default is 0.11."`
	Sight     *float64  `placeholder:"M" help:"How far a pursuer sees, in metres; 0 is blind. The default is 8, or 5.5 in a search."`
	Dock      []string  `placeholder:"X,Y" sep:"none" help:"Where a pursuer starts. Give it once for each."`
	From      []float64 `placeholder:"X,Y" help:"A point on the floor that is meant. The default is the largest floor indoors."`
	Region    []float64 `placeholder:"X0,Y0,X1,Y1" help:"Survey only this rectangle."`
	Wall      []string  `placeholder:"X0,Y0,X1,Y1" sep:"none" help:"A line that counts as a wall: an open front door, glass, a leak. It may be repeated."`
	Keepout   string    `placeholder:"MASK.yaml" help:"Nav2's keep-out mask. No robot enters it, but sight crosses it."`
	KeepLeaks bool      `help:"Keep floor that looks like a leak of the scan."`
}

// given returns the name of a flag that was given, or "".
func (f *floorFlags) given() string {
	names := []string{"--pursuers", "--radius", "--sight", "--dock", "--from", "--region", "--wall", "--keepout", "--keep-leaks", ""}
	return names[slices.Index([]bool{
		f.Pursuers != nil, f.Radius != nil, f.Sight != nil, f.Dock != nil, f.From != nil, f.Region != nil, f.Wall != nil, f.Keepout != "", f.KeepLeaks, true,
	}, true)]
}

// team returns how many pursuers are asked for.
func (f *floorFlags) team() int {
	switch {
	case f.Pursuers != nil:
		return *f.Pursuers
	case f.Dock != nil:
		return len(f.Dock)
	}
	return 2
}

// open finds the floor of a map, and prints the warnings about its files.
func (f *floorFlags) open(c *console, mapFile string, search bool) (*survey.Site, error) {
	options, err := f.options(search)
	if err != nil {
		return nil, err
	}
	site, err := survey.Open(mapFile, options)
	if err != nil {
		return nil, err
	}
	for _, warning := range site.Warnings() {
		c.notef("%s\n", warning)
	}
	return site, nil
}

func (f *floorFlags) options(search bool) (survey.Options, error) {
	o := survey.Options{Search: search, Radius: 0.11, Sight: f.Sight, Keepout: f.Keepout, KeepLeaks: f.KeepLeaks}
	if f.Radius != nil {
		o.Radius = *f.Radius
	}
	if err := f.checkRobots(o); err != nil {
		return o, err
	}
	if f.From != nil {
		from := points(f.From, 1)
		if from == nil {
			return o, badinput.Errorf("--from takes two numbers, X,Y, in metres")
		}
		o.From = &from[0]
	}
	if f.Region != nil {
		corners := points(f.Region, 2)
		if corners == nil || corners[0].X == corners[1].X || corners[0].Y == corners[1].Y {
			return o, badinput.Errorf("--region takes opposite corners of a rectangle, X0,Y0,X1,Y1, in metres")
		}
		o.Region = new(geometry.BoundsOf(corners...))
	}
	for _, text := range f.Dock {
		at := points(numbersIn(text), 1)
		if at == nil {
			return o, badinput.Errorf("--dock=%s: it takes two numbers, X,Y, in metres; give it once for each robot", text)
		}
		o.Docks = append(o.Docks, at[0])
	}
	for _, text := range f.Wall {
		ends := points(numbersIn(text), 2)
		if ends == nil {
			return o, badinput.Errorf("--wall=%s: it takes the two ends of a line, X0,Y0,X1,Y1, in metres; give it once for each wall", text)
		}
		o.Walls = append(o.Walls, geometry.Segment{From: ends[0], To: ends[1]})
	}
	return o, nil
}

func (f *floorFlags) checkRobots(o survey.Options) error {
	most, widest, nearest, farthest := survey.MostPursuers, 5.0, 0.0, 1000.0
	if o.Search {
		most, widest, nearest, farthest = survey.MostSearchers, 2, math.Ceil(10*o.Radius+5)/10, 100
	}
	switch {
	case f.Pursuers != nil && (*f.Pursuers < 1 || *f.Pursuers > most):
		return badinput.Errorf("--pursuers must be from 1 to %d, or to %d in a search", survey.MostPursuers, survey.MostSearchers)
	case len(f.Dock) > min(f.team(), most):
		return badinput.Errorf("--dock is given %d times, and the team has only %d: give it once for each pursuer", len(f.Dock), min(f.team(), most))
	case !(o.Radius >= 0.01 && o.Radius <= widest):
		return badinput.Errorf("--radius must be from 0.01 to %g m", widest)
	case f.Sight != nil && !(*f.Sight >= nearest && *f.Sight <= farthest):
		return badinput.Errorf("--sight must be from %g to %g m", nearest, farthest)
	case len(f.Wall) > mapsite.MostWalls/2:
		return badinput.Errorf("--wall may be given %d times at most: paint more into the map", mapsite.MostWalls/2)
	}
	return nil
}

// numbersIn reads numbers with commas between them. It returns nil if there is anything else.
func numbersIn(text string) (numbers []float64) {
	for word := range strings.SplitSeq(text, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil {
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// points pairs numbers up. It returns nil unless they are so many points, each within reason.
func points(numbers []float64, count int) (all []geometry.Vec) {
	if len(numbers) != 2*count || slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) <= 1e6) }) {
		return nil
	}
	for pair := range slices.Chunk(numbers, 2) {
		all = append(all, geometry.Vec{X: pair[0], Y: pair[1]})
	}
	return all
}
