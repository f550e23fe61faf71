package main

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"quarry/game"
	"quarry/internal/badinput"
	"quarry/strategy"
)

func init() {
	register("inspect", "Show a plan's sizes and bounds, and how exactly its robots must stand.", &inspectCommand{})
}

type inspectCommand struct {
	Plan string `arg:"" help:"A plan, or an arena file that is not yet solved."`
	JSON bool   `name:"json" help:"Print the result as one JSON object."`
}

// An inspection has null for whatever does not apply or is not known.
type inspection struct {
	*planFacts
	Regions           *int         `json:"regions"`
	Tolerance         *float64     `json:"tolerance"`
	ToleranceKind     string       `json:"tolerance_kind,omitzero"`
	MisclassifiedArea *float64     `json:"misclassified_area"`
	FreeArea          float64      `json:"free_area,omitzero"`
	FreeCells         int          `json:"free_cells,omitzero"`
	Robots            []string     `json:"robots,omitzero"`
	Layers            []int        `json:"layers,omitzero"`
	Classes           []classFacts `json:"classes,omitzero"`
}

type planFacts struct {
	ID     string  `json:"id"`
	Lower  float64 `json:"lower"`
	Upper  float64 `json:"upper"`
	States int     `json:"states"`
	Alphas int     `json:"alphas"`
	Points int     `json:"points"`
}

type classFacts struct {
	Class   int     `json:"class"`
	Name    string  `json:"name"`
	Regions int     `json:"regions"`
	Area    float64 `json:"area"`
}

// An inspector gathers an inspection, and says it in words as it goes.
type inspector struct {
	inspection
	say func(format string, args ...any)
}

func (i *inspectCommand) Run(c *console) error {
	dieOnInterrupt()
	in := inspector{say: c.printf}
	if i.JSON {
		in.say = func(string, ...any) {}
	}
	model, err := in.open(i.Plan)
	if err != nil {
		return err
	}
	if arena, ok := model.(*game.Arena); ok {
		in.floor(arena)
		in.regions(arena)
		in.mistakes(arena)
		in.tolerance(arena)
	} else {
		in.say("Network:       none, for this is not an arena game\n")
	}
	if i.JSON {
		return c.printJSON(in.inspection)
	}
	return nil
}

func (in *inspector) open(path string) (game.Model, error) {
	if slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(path))) {
		return game.Load(path)
	}
	if isONNXName(path) {
		return nil, badinput.Errorf("%s: a network is inspected over an arena: name it as perception.network in a game file, and inspect that", path)
	}
	plan, err := strategy.ReadPlan(path)
	if err != nil {
		return nil, err
	}
	bounds, size := plan.Bounds(), plan.Size()
	in.planFacts = &planFacts{plan.ID(), bounds.Lower, bounds.Upper, size.States, size.Alphas, size.Points}
	in.say("Plan:          %s\n", in.ID)
	in.say("Value:         in %s\n", interval(bounds))
	in.say("Size:          %d states, %d α-functions, %d upper points\n", size.States, size.Alphas, size.Points)
	return plan.Model(), nil
}

func (in *inspector) floor(a *game.Arena) {
	grid := a.Grid()
	for cell := range grid.Columns() * grid.Rows() {
		if !a.Blocked(cell%grid.Columns(), cell/grid.Columns()) {
			in.FreeCells++
		}
	}
	in.say("Arena:         from [%g, %g] to [%g, %g], in %d by %d cells, of which %d have free floor\n",
		grid.Bounds.Min.X, grid.Bounds.Min.Y, grid.Bounds.Max.X, grid.Bounds.Max.Y, grid.Columns(), grid.Rows(), in.FreeCells)
	for _, robot := range a.Robots() {
		in.Robots = append(in.Robots, robot.Name)
	}
	in.say("Robots:        %s\n", strings.Join(in.Robots, ", "))
	in.Layers = []int{a.Network().Inputs()}
	in.say("Network:       %d", in.Layers[0])
	for _, layer := range a.Network().Layers() {
		in.Layers = append(in.Layers, len(layer.Biases))
		in.say("-%d", len(layer.Biases))
	}
	in.say("\n")
}

func (in *inspector) regions(a *game.Arena) {
	evader := a.Robots()[a.Pursuers()].Starts[0]
	regions, err := a.Regions(evader)
	if err != nil {
		in.say("Regions:       unknown: %v\n", err)
		return
	}
	in.Regions, in.Classes = new(len(regions)), make([]classFacts, a.Network().Classes())
	for _, r := range regions {
		sofar := in.Classes[r.Class]
		in.Classes[r.Class] = classFacts{r.Class, a.Network().Name(r.Class), sofar.Regions + 1, sofar.Area + r.Area()}
	}
	in.Classes = slices.DeleteFunc(in.Classes, func(c classFacts) bool { return c.Regions == 0 })
	in.say("Regions:       %d, in %d classes", len(regions), len(in.Classes))
	if a.Grid().Sight > 0 {
		in.say(", with the evader at [%g, %g]", evader.X, evader.Y)
	}
	in.say("\n")
	if a.Network().Names() != nil {
		for _, c := range in.Classes {
			in.say("               class %d, %q: %.2f m²\n", c.Class, c.Name, c.Area)
		}
	}
}

func (in *inspector) mistakes(a *game.Arena) {
	m, known := a.Mistakes()
	if !known {
		in.say("Misclassified: unknown, for the classes are not the arena's cells\n")
		return
	}
	in.MisclassifiedArea, in.FreeArea = &m.Area, m.FreeArea
	about := ""
	if !m.Exact {
		about = "about "
	}
	in.say("Misclassified: %s%.4f m² of %.4g m² of free floor\n", about, m.Area, m.FreeArea)
}

func (in *inspector) tolerance(a *game.Arena) {
	t := a.Tolerance()
	in.Tolerance = &t.Metres
	shown := math.Floor(t.Metres*1000) / 1000
	switch {
	case !t.Complete:
		in.ToleranceKind = "unlisted"
		in.say("Tolerance:     none can be promised: the moves reach too many positions to list, and some may lie on a boundary\n")
		return
	case t.Exact:
		in.ToleranceKind = "exact"
		in.say("Tolerance:     %.3f m, over %d positions", shown, t.Positions)
	default:
		in.ToleranceKind = "lower_bound"
		in.say("Tolerance:     at least %.3f m, proved for %d placings of the robots", shown, t.Positions)
	}
	in.say("; it is least with the pursuer at [%g, %g]\n", t.Tightest.X, t.Tightest.Y)
	const hardToHold = 0.01 // metres
	if t.Metres < hardToHold {
		in.say("               A robot can hardly stand so exactly: move the starts away from the edges between classes.\n")
	}
}
