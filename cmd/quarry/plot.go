package main

import (
	"io"
	"path/filepath"
	"strings"

	"quarry/cmd/quarry/internal/plots"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
	"quarry/internal/scene/paper"
	"quarry/strategy"
)

func init() {
	register("plot", "Draw a plan's floor, its classifier, its bounds and an episode; or a search, step by step.", &plotCommand{})
}

type plotCommand struct {
	Plan     string    `arg:"" help:"A plan from solve; or an arena file, which has only a floor and regions, or a search's file."`
	Output   string    `short:"o" required:"" placeholder:"FILE" help:"The picture to write: a .svg or .png file."`
	Picture  string    `default:"all" enum:"all,floor,regions,bounds,episode" help:"One of ${enum}. A game that is no arena has only bounds."`
	Seed     uint64    `default:"1" help:"Draw the episode's moves as play does with this seed."`
	Episode  *int      `placeholder:"N" help:"Which episode, from 0 (default: a long chase that ends in a capture)."`
	Stages   *int      `placeholder:"N" help:"Draw at most this many stages (default: 6, or 12 of a search). Of a longer hunt in a route game, or of a search, they are spread evenly."`
	EvaderAt []float64 `placeholder:"X,Y" help:"In a lattice game with sight, draw the regions for an evader here (default: its first start)."`
}

func (p *plotCommand) Validate() error {
	const mostStages, lastEpisode = 60, 1_000_000
	switch {
	case p.stagesOr(1) < 1 || p.stagesOr(1) > mostStages:
		return badinput.Errorf("--stages must be from 1 to %d", mostStages)
	case p.Episode != nil && (*p.Episode < 0 || *p.Episode > lastEpisode):
		return badinput.Errorf("--episode must be from 0 to %d", lastEpisode)
	case p.EvaderAt != nil && len(p.EvaderAt) != 2:
		return badinput.Errorf("--evader-at takes two numbers, X,Y")
	}
	return nil
}

func (p *plotCommand) stagesOr(usual int) int {
	if p.Stages == nil {
		return usual
	}
	return *p.Stages
}

func (p *plotCommand) Run(c *console) error {
	write, err := pictureWriter(p.Output, p.Plan)
	if err != nil {
		return err
	}
	draw := p.figure
	if isSearch(p.Plan) {
		draw = p.searchFigure
	}
	figure, err := draw(c)
	if err != nil {
		return err
	}
	if err := write(figure); err != nil {
		return err
	}
	c.printf("Wrote %s.\n", p.Output)
	return nil
}

// pictureWriter checks that a picture of some input can be written, before the work that it takes.
func pictureWriter(path, input string) (func(paper.Figure) error, error) {
	write, known := map[string]func(paper.Figure, io.Writer) error{
		".svg": paper.Figure.WriteSVG, ".png": paper.Figure.WritePNG,
	}[strings.ToLower(filepath.Ext(path))]
	if !known {
		return nil, badinput.Errorf("%s: a picture's name must end in .svg or .png", path)
	}
	if safefile.Same(input, path) {
		return nil, badinput.Errorf("%s: the picture would overwrite the plan or the game", path)
	}
	if err := safefile.Check(path); err != nil {
		return nil, badinput.Errorf("cannot write the picture: %w", err)
	}
	return func(figure paper.Figure) error {
		return safefile.Write(path, func(w io.Writer) error { return write(figure, w) })
	}, nil
}

// open returns no plan if it is given a game.
func (p *plotCommand) open() (game.Model, *strategy.Plan, error) {
	if ending := strings.ToLower(filepath.Ext(p.Plan)); ending != ".yaml" && ending != ".yml" {
		plan, err := strategy.ReadPlan(p.Plan)
		if err != nil {
			return nil, nil, err
		}
		return plan.Model(), plan, nil
	}
	if p.Picture == "bounds" || p.Picture == "episode" {
		return nil, nil, badinput.Errorf("%s: a game has no %s to draw until it is solved; give a plan, from quarry solve", p.Plan, p.Picture)
	}
	model, err := game.Load(p.Plan)
	return model, nil, err
}

func (p *plotCommand) figure(c *console) (paper.Figure, error) {
	model, plan, err := p.open()
	if err != nil {
		return paper.Figure{}, err
	}
	arena, err := game.ArenaOf(model)
	hasFloor := err == nil
	if p.Picture == "bounds" || p.Picture == "all" && !hasFloor {
		return plots.Bounds(plan), nil
	}
	if !hasFloor {
		return paper.Figure{}, badinput.Errorf("%s: only an arena game has a floor to draw the %s on; try --picture bounds", p.Plan, p.Picture)
	}
	evader, err := p.evader(arena)
	if err != nil {
		return paper.Figure{}, err
	}
	options := plots.EpisodeOptions{Seed: p.Seed, Number: p.Episode, Stages: p.stagesOr(6)}
	switch {
	case p.Picture == "regions":
		return plots.Regions(arena, evader)
	case p.Picture == "floor" || plan == nil:
		return plots.Floor(arena), nil
	case p.Picture == "episode":
		return plots.Episode(c.ctx, plan, arena, options)
	}
	return plots.Sheet(c.ctx, plan, arena, evader, options)
}

func (p *plotCommand) evader(arena *game.Arena) (game.Point, error) {
	if p.EvaderAt == nil {
		return arena.Robots()[arena.Pursuers()].Starts[0], nil
	}
	at, grid := game.Point{X: p.EvaderAt[0], Y: p.EvaderAt[1]}, arena.Grid()
	if !plots.ReadsEvader(arena) {
		return at, badinput.Errorf("%s: --evader-at is for games with sight on a lattice; this one's classifier does not read the evader's position", p.Plan)
	}
	if !grid.Bounds.Contains(at) {
		return at, badinput.Errorf("--evader-at %g,%g is outside the arena, which runs from %g,%g to %g,%g",
			at.X, at.Y, grid.Bounds.Min.X, grid.Bounds.Min.Y, grid.Bounds.Max.X, grid.Bounds.Max.Y)
	}
	return at, nil
}
