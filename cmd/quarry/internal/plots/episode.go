package plots

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/strategy"
)

// Episode plays an episode and draws it stage by stage, with a map for each of the ground's views. Of a
// longer one than options allow it draws stages at even steps, and the ways between them.
func Episode(ctx context.Context, plan *strategy.Plan, arena *game.Arena, options EpisodeOptions) (paper.Figure, error) {
	const gap = 14
	stages, err := playEpisode(ctx, plan, arena, options)
	if err != nil {
		return paper.Figure{}, err
	}
	g, shown := scene.NewGround(arena.Layout()), spread(len(stages), options.Stages)
	columns, scale := arrange(g, len(shown), gap)
	var panels []paper.Figure
	for i, number := range shown {
		var maps []paper.Figure
		for _, view := range g.Views() {
			s := g.Scene(scale)
			if stages[number].Final {
				stages.drawPaths(s, arena, view)
			} else {
				stages[shown[max(i-1, 0)]:number+1].drawStage(s, arena, view)
			}
			maps = append(maps, paper.Map(s))
		}
		panels = append(panels, paper.Captioned(stages.title(arena, number), remark(arena, g.Views()[0], stages[number]), paper.Grid(1, gap, maps...)))
	}
	keys := slices.Concat(paper.RobotKeys(g, ""), paper.GroundKeys(g, "in sight"), beliefKeys(g.Views()), moveKeys)
	if len(shown) < len(stages) {
		keys = append(keys, paper.LineKey("the way since the last map", trail(scene.Grey)))
	}
	return paper.Titled("An episode of minimax play", stages.summary(arena, options.Seed), paper.WithLegend(paper.Grid(columns, gap, panels...), 480, keys)), nil
}

// arrange chooses how many stages stand side by side, in even rows, and the scale of their maps.
func arrange(g *scene.Ground, stages int, gap float64) (columns int, scale float64) {
	const width, leastWidth, tallest = 980, 150, 510
	views := float64(len(g.Views()))
	scale = min(g.Legible(20*views, max(225/views, leastWidth), width/views), g.Fit(width, tallest/views))
	columns = min(max(int((width+gap)/(max(scale*g.Bounds.Size().X, leastWidth)+gap)), 1), stages)
	rows := (stages + columns - 1) / columns
	columns = (stages + rows - 1) / rows
	return columns, min(g.Fit((width+gap)/float64(columns)-gap, tallest/views), 2*scale)
}

// spread picks at most so many of the numbers below count, at even steps, and always the last.
func spread(count, most int) (numbers []int) {
	most = min(most, count)
	for i := range most - 1 {
		numbers = append(numbers, int(math.Round(float64(i*(count-1))/float64(most-1))))
	}
	return append(numbers, count-1)
}

// drawStage draws the last stage, with the ways by which the robots came there from the first.
func (e episode) drawStage(s *scene.Scene, arena *game.Arena, view scene.View) {
	stage := e[len(e)-1]
	positions := arena.Positions(stage.State)
	s.Light(positions)
	s.Team(positions)
	for robot := range positions {
		if colour, _ := s.Livery(robot); len(e) > 2 {
			s.Ways("tracks", trail(colour), e.way(arena, robot))
		}
	}
	var options []scene.Option
	for _, side := range view.Sides {
		options = append(options, panelOf(arena, stage, side).Options...)
	}
	s.Moves(options)
	s.Shade(view.Shadings[0], panelOf(arena, stage, view.Shadings[0].Side))
}

func trail(colour scene.Colour) scene.Stroke {
	return scene.Stroke{Colour: colour, Width: 1.1, Dash: 1.6}
}

// drawPaths draws the last stage, with the ways by which the view's robots came there.
func (e episode) drawPaths(s *scene.Scene, arena *game.Arena, view scene.View) {
	for robot := range s.Robots {
		if !slices.Contains(view.Sides, scene.Side(robot/arena.Pursuers())) {
			continue
		}
		shift := 1.8 * (float64(robot) - float64(arena.Pursuers())/2) // or ways along one edge would hide each other
		colour, _ := s.Livery(robot)
		p, line := s.On("tracks", scene.MarkLevel).Moved(shift, shift), scene.Stroke{Colour: colour, Width: 1.2}
		way := scene.Mapped(s.At, e.way(arena, robot))[0]
		p.Lines(line, way)
		for _, stage := range e {
			p.Fill(colour, scene.Circle(s.At(arena.Positions(stage.State)[robot]), 2))
		}
		p.Patch(scene.White, line, scene.Circle(way[0], 3))
	}
	s.Team(arena.Positions(e[len(e)-1].State))
}

func (e episode) summary(arena *game.Arena, seed uint64) string {
	which := fmt.Sprintf("Episode %d of seed %d", e[0].Episode, seed)
	stage := e.capture(arena)
	if stage < 0 {
		return fmt.Sprintf("%s: no capture by stage %d.", which, len(e)-1)
	}
	worth := arena.Capture().Reward * math.Pow(arena.Discount(), float64(stage))
	return fmt.Sprintf("%s: a capture at stage %d, worth %s at the start.", which, stage, scene.Number(worth))
}

func (e episode) title(arena *game.Arena, i int) string {
	title := fmt.Sprintf("Stage %d", e[i].Number)
	if arena.Captured(e[i].State) {
		return title + ": capture"
	} else if e.slips(arena, i) {
		return title + ": a move slips"
	}
	return title
}

// remark says what the pursuers know at a stage, and their map does not show.
func remark(arena *game.Arena, view scene.View, stage strategy.Stage) string {
	if stage.Final {
		return "the paths taken"
	}
	var names []string
	places := len(panelOf(arena, stage, scene.Pursuer).Evaders)
	known := fmt.Sprintf("at one of %d places", places)
	if places == 1 {
		known = "unseen, but known"
	}
	for _, class := range arena.SplitPercept(stage.Agent.Percept) {
		names = append(names, arena.ClassName(class))
		if _, evader := arena.SplitClass(class); evader >= 0 {
			known = "in sight"
		}
	}
	if view.Shadings[0].Bounds {
		return "percept: " + strings.Join(names, "; ")
	}
	return fmt.Sprintf("evader %s; worth at least %s", known, scene.AtLeast(stage.Pursuer.Bound))
}

func beliefKeys(views []scene.View) (keys []paper.Key) {
	dot := func(colour scene.Colour, radius float64) paper.Key {
		return paper.Key{Text: scene.Belief.Meaning, Symbol: func(p scene.Pen) { p.Fill(colour, scene.Circle(geometry.Vec{}, radius)) }}
	}
	if len(views) == 1 {
		return []paper.Key{dot(scene.ChanceColour, 5)}
	}
	for i, whose := range []string{"above, the pursuer's ", "below, the evader's "} {
		keys = append(keys, paper.Swatch(whose+views[i].Shadings[0].Meaning, views[i].Shadings[0].Fill, scene.Stroke{}))
	}
	return append(keys, dot(scene.DotColour, 3))
}

var moveKeys = []paper.Key{
	{Text: "the move drawn", Symbol: func(p scene.Pen) { p.Arrow(scene.Grey, true, 2.5, paper.Dash) }},
	{Text: "other moves", Symbol: func(p scene.Pen) { p.Arrow(scene.Grey, false, 2.5, paper.Dash) }},
	{Text: "staying put, drawn", Symbol: func(p scene.Pen) { p.Ring(scene.StayRing(scene.Grey, true), geometry.Vec{}, 5) }},
	{Text: "or not", Symbol: func(p scene.Pen) { p.Ring(scene.StayRing(scene.Grey, false), geometry.Vec{}, 5.5) }},
}
