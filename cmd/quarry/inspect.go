package main

import (
	"path/filepath"
	"slices"
	"strings"

	"quarry/cmd/quarry/internal/explain"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy"
)

func init() {
	register("inspect", "Show a plan's sizes and bounds, and how exactly its robots must stand.", &inspectCommand{})
}

type inspectCommand struct {
	Plan string `arg:"" help:"A plan, or an arena or a search that is not yet solved."`
	JSON bool   `name:"json" help:"Print the result as one JSON object."`
}

// An inspection has null for whatever does not apply or is not known.
type inspection struct {
	*planFacts
	Regions             *int              `json:"regions"`
	Tolerance           *float64          `json:"tolerance"`
	ToleranceKind       string            `json:"tolerance_kind,omitzero"`
	MisclassifiedArea   *float64          `json:"misclassified_area"`
	FreeArea            float64           `json:"free_area,omitzero"`
	FreeCells           int               `json:"free_cells,omitzero"`
	Places              int               `json:"places,omitzero"`
	Edges               int               `json:"edges,omitzero"`
	MisclassifiedPlaces []int             `json:"misclassified_places,omitzero"`
	Robots              []string          `json:"robots,omitzero"`
	Layers              []int             `json:"layers,omitzero"`
	Classes             []classFacts      `json:"classes,omitzero"`
	Weaknesses          []string          `json:"weaknesses,omitzero"`
	Overlaps            []explain.Overlap `json:"overlaps,omitzero"`
}

type planFacts struct {
	ID     string  `json:"id"`
	Lower  float64 `json:"lower"`
	Upper  float64 `json:"upper"`
	States int     `json:"states"`
	Alphas int     `json:"alphas"`
	Points int     `json:"points"`

	CaptureChance *float64           `json:"capture_chance"`
	CaptureBy     []explain.Deadline `json:"capture_by"`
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
	if isSearch(i.Plan) {
		return i.inspectSearch(c)
	}
	in := inspector{say: c.printf}
	if i.JSON {
		in.say = func(string, ...any) {}
	}
	model, err := in.open(c, i.Plan)
	if err != nil {
		return err
	}
	if arena, noFloor := game.ArenaOf(model); noFloor == nil {
		in.floor(arena)
		in.robotsAndNetwork(arena)
		in.regions(arena)
		in.mistakes(arena)
		in.tolerance(arena)
	} else {
		in.say("Network:       none, for this is not an arena game\n")
	}
	in.weaknesses(model)
	if i.JSON {
		return c.printJSON(in.inspection)
	}
	return nil
}

func (in *inspector) open(c *console, path string) (game.Model, error) {
	if slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(path))) {
		return loadGame(c, path)
	}
	if isONNXName(path) {
		return nil, badinput.Errorf("%s: a network is inspected over an arena: name it as perception.network in a game file, and inspect that", path)
	}
	plan, err := strategy.ReadPlan(path)
	if err != nil {
		return nil, err
	}
	bounds, size := plan.Bounds(), plan.Size()
	in.planFacts = &planFacts{plan.ID(), bounds.Lower, bounds.Upper, size.States, size.Alphas, size.Points, captureChance(plan), captureBy(plan)}
	in.say("Plan:          %s\n", in.ID)
	in.say("Value:         in %s\n", interval(bounds))
	showMeaning(func(format string, args ...any) { in.say("               "+format, args...) }, plan)
	in.say("Size:          %d states, %d α-functions, %d upper points\n", size.States, size.Alphas, size.Points)
	return plan.Model(), nil
}

func (in *inspector) floor(a *game.Arena) {
	grid := a.Grid()
	if site := a.Layout(); site.Cells == nil {
		in.graph(&site.Graph, grid.Bounds)
		in.overlaps(a)
		return
	}
	for cell := range grid.Columns() * grid.Rows() {
		if !a.Blocked(cell%grid.Columns(), cell/grid.Columns()) {
			in.FreeCells++
		}
	}
	in.say("Arena:         from [%g, %g] to [%g, %g], in %d by %d cells, of which %d have free floor\n",
		grid.Bounds.Min.X, grid.Bounds.Min.Y, grid.Bounds.Max.X, grid.Bounds.Max.Y, grid.Columns(), grid.Rows(), in.FreeCells)
}

func (in *inspector) graph(g *game.Graph, bounds game.Rect) {
	in.Places, in.Edges = len(g.Places), len(g.Edges)
	oneWay := 0
	for _, edge := range g.Edges {
		if !slices.ContainsFunc(g.Places[edge.To].Edges, func(back int) bool { return g.Edges[back].To == edge.From }) {
			oneWay++
		}
	}
	in.say("Arena:         from [%g, %g] to [%g, %g]\n", bounds.Min.X, bounds.Min.Y, bounds.Max.X, bounds.Max.Y)
	in.say("Graph:         %d places and %d edges, of which %d have no edge back\n", in.Places, in.Edges, oneWay)
}

func (in *inspector) overlaps(a *game.Arena) {
	const mostShown = 50
	in.Overlaps = append([]explain.Overlap{}, explain.Overlaps(a)...)
	if len(in.Overlaps) > 0 {
		in.say("Overlaps:      %s\n", explain.OverlapsMatter(in.Overlaps))
	}
	for _, o := range in.Overlaps[:min(len(in.Overlaps), mostShown)] {
		in.say("               %s\n", o)
	}
	if len(in.Overlaps) > mostShown {
		in.say("               and %d more, which --json lists\n", len(in.Overlaps)-mostShown)
	}
}

func (in *inspector) weaknesses(m game.Model) {
	var bounds *strategy.Bounds
	if in.planFacts != nil {
		bounds = &strategy.Bounds{Lower: in.Lower, Upper: in.Upper}
	}
	in.Weaknesses = explain.Weaknesses(m, bounds)
	for _, reason := range in.Weaknesses {
		in.say("Weakness:      %s\n", reason)
	}
}
