package plots

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"strings"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/strategy"
)

const (
	stripWidth    = 960.0
	rowLabelWidth = 66.0
	stageHead     = 30.0
	panelGap      = 10.0
	dotOpacity    = 0.55
)

// Episode plays an episode of an arena game and draws it stage by stage. In a lattice game,
// the pursuer's strategy and lower bounds are above, the evader's strategy and inferred belief below.
func Episode(ctx context.Context, plan *strategy.Plan, arena *game.Arena, options EpisodeOptions) (Figure, error) {
	stages, err := playEpisode(ctx, plan, arena, options)
	if err != nil {
		return Figure{}, err
	}
	f := floorOf(arena)
	if f.building != nil {
		return f.hunt(stages, options.Stages, options.Seed), nil
	}
	const cellSide, leastSide, greatestSide = 50, 150, 310
	f = f.legible(cellSide, leastSide, greatestSide)
	columns := min(int((stripWidth+panelGap)/(max(f.width, leastSide)+panelGap)), len(stages))
	rows := (len(stages) + columns - 1) / columns
	columns = (len(stages) + rows - 1) / rows
	if rows > 1 { // evening out the rows may have left room
		f = f.fit(min((stripWidth+panelGap)/float64(columns)-panelGap, greatestSide), max(f.width, f.height))
	}
	strips := f.strip(stages, 0, columns)
	for first := columns; first < len(stages); first += columns {
		strips = above(strips, f.strip(stages, first, min(first+columns, len(stages))))
	}
	keys := append(append(f.robotKeys(""), moveKeys()...),
		swatch("lower bound if the evader is here", scene.Faded(scene.BoundColour, 0.4)),
		swatch("inferred belief", scene.Faded(scene.BeliefColour, 0.6)),
		dotKey("where the evader may be"))
	return titled("An episode of minimax play", stages.summary(arena, options.Seed), withLegend(strips, 480, keys)), nil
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

// strip draws the stages from first up to, and without, end, side by side.
func (f floor) strip(stages episode, first, end int) Figure {
	const leastPitch, leastRow = 110, 44
	pitch, row := max(f.width, leastPitch)+panelGap, max(f.height, leastRow)+panelGap
	return Figure{rowLabelWidth + float64(end-first)*pitch - panelGap, stageHead + 2*row - panelGap, func(p pen) {
		drawRowLabel(p.moved(0, stageHead), scene.PursuerColour, "Pursuer", "lower bounds")
		drawRowLabel(p.moved(0, stageHead+row), scene.EvaderColour, "Evader", "inferred belief")
		for i, stage := range stages[first:end] {
			column := p.moved(rowLabelWidth+float64(i)*pitch, 0)
			column.write(label, xy{0, 6}, alignLeft, stages.title(f.Arena, first+i))
			column.write(note, xy{0, 19}, alignLeft, note.shorten(f.percept(stage), pitch-panelGap))
			top, bottom := column.moved(0, stageHead), column.moved(0, stageHead+row)
			positions := f.Positions(stage.State)
			if stage.Final {
				f.drawPaths(top, stages, 0, f.Pursuers())
				f.drawPaths(bottom, stages, f.Pursuers(), f.Pursuers()+1)
				continue
			}
			f.drawPanel(top, scene.Pursuer(f.Arena, decisionOf(f.Arena, stage.State, stage.Pursuer)), scene.BoundColour, positions)
			f.drawPanel(bottom, scene.Evader(f.Arena, decisionOf(f.Arena, stage.State, stage.Evader)), scene.BeliefColour, positions)
		}
	}}
}

func drawRowLabel(p pen, colour color.Color, side, shading string) {
	p.write(label.in(colour), xy{0, 6}, alignLeft, side)
	p.write(note, xy{0, 19}, alignLeft, "strategy and")
	p.write(note, xy{0, 31}, alignLeft, shading)
}

func (f floor) percept(stage strategy.Stage) string {
	if stage.Final {
		return "the paths taken"
	}
	var names []string
	for _, class := range f.SplitPercept(stage.Agent.Percept) {
		names = append(names, scene.ClassName(f.Arena, class))
	}
	return "percept: " + strings.Join(names, "; ")
}

// drawPaths draws the last stage, with the ways by which the robots from first up to end came there.
func (f floor) drawPaths(p pen, stages episode, first, end int) {
	f.drawGround(p)
	f.drawGrid(p, stroke{colour: scene.LineColour, width: 0.6})
	f.drawWalls(p)
	f.drawGraph(p)
	for robot := first; robot < end; robot++ {
		shift := 1.8 * (float64(robot-first) - float64(end-first-1)/2) // or ways along one edge would hide each other
		p, colour := p.moved(shift, shift), scene.RobotColour(f.Arena, robot)
		way := f.line(stages.way(f.Arena, robot))
		p.lines(stroke{colour: colour, width: 1.2}, way)
		for _, stage := range stages {
			p.disc(colour, f.at(f.Positions(stage.State)[robot]), 2)
		}
		p.disc(white, way[0], 3)
		p.ring(stroke{colour: colour, width: 1.2}, way[0], 3)
	}
	f.drawRobots(p, f.Positions(stages[len(stages)-1].State))
}

func trail(colour color.Color) stroke { return stroke{colour: colour, width: 1.1, dash: 1.6} }
