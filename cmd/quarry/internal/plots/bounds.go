package plots

import (
	"fmt"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/strategy"
)

// Bounds draws both bounds over the course of the solve, and the gap between them.
func Bounds(plan *strategy.Plan) paper.Figure { return boundsFigure(plan, 520, 330) }

func boundsFigure(plan *strategy.Plan, width, height float64) paper.Figure {
	const endLabels, gapHead = 44, 22
	history, final := records(plan), plan.Bounds()
	first, last := history[0], history[len(history)-1]
	lowest, highest, narrowest, widest := final.Lower, final.Upper, math.Inf(1), 0.0
	for _, record := range history {
		lowest, highest = min(lowest, record.Lower), max(highest, record.Upper)
		if gap := record.Upper - record.Lower; gap > 0 {
			narrowest, widest = min(narrowest, gap), max(widest, gap)
		}
	}
	free := height - 2*paper.AxisHeight - gapHead
	seconds := paper.LogarithmicAxis(first.Seconds, last.Seconds, width-paper.AxisWidth-endLabels)
	if last.Seconds < 2*first.Seconds {
		seconds = paper.Axis{High: 1.03 * last.Seconds, Length: seconds.Length}
	} else if last.Seconds < 10*first.Seconds {
		seconds = paper.LinearAxis(first.Seconds, last.Seconds, seconds.Length)
	}
	values := paper.LinearAxis(lowest, highest, 0.7*free)
	gaps := paper.Axis{High: 1, Length: 0.3 * free}
	if widest > 0 {
		gaps = paper.LogarithmicAxis(max(narrowest, widest/1e5), widest, gaps.Length)
	}
	low, high := scene.Limits(final.Lower, final.Upper)
	lowerLine, upperLine := scene.Stroke{Colour: scene.PursuerColour, Width: 1.8}, scene.Stroke{Colour: scene.EvaderColour, Width: 1.8}
	grid := scene.Stroke{Colour: scene.LineColour.Faded(0.6), Width: 0.5}
	// curve draws a line, and its last value a little above or below its end.
	curve := func(p scene.Pen, s scene.Stroke, line geometry.Path, drop float64, value string) {
		p.Lines(s, line)
		p.Fill(s.Colour, scene.Circle(line[len(line)-1], 2.2))
		p.Write(paper.Label.In(s.Colour), scene.XY(seconds.Length+4, line[len(line)-1].Y+drop), scene.AlignLeft, value)
	}
	charts := paper.Figure{Width: width, Height: height, Draw: func(p scene.Pen) {
		p = p.Moved(paper.AxisWidth, 0)
		lower := steps(history, seconds, values, func(r strategy.Progress) float64 { return r.Lower })
		upper := steps(history, seconds, values, func(r strategy.Progress) float64 { return r.Upper })
		p.Fill(scene.WallColour.Faded(0.1), append(upper.Reversed(), lower...))
		paper.DrawAxes(p, seconds, values, " s", grid)
		apart := max(0, paper.Label.Size+1-(lower[len(lower)-1].Y-upper[len(upper)-1].Y)) / 2
		curve(p, lowerLine, lower, apart, low)
		curve(p, upperLine, upper, -apart, high)

		p = p.Moved(0, values.Length+paper.AxisHeight+gapHead)
		p.Write(paper.Label, scene.XY(0, -9), scene.AlignLeft, "The gap between them")
		paper.DrawAxes(p, seconds, gaps, " s", grid)
		gap := steps(history, seconds, gaps, func(r strategy.Progress) float64 { return r.Upper - r.Lower })
		curve(p, scene.Stroke{Colour: scene.Ink, Width: 1.4}, gap, 0, scene.Number(final.Gap()))
	}}
	return paper.Titled("The bounds over time",
		fmt.Sprintf("After %s s of solving, the value lies between %s and %s.", scene.Number(last.Seconds), low, high),
		paper.WithLegend(charts, 0, []paper.Key{
			paper.LineKey("upper: the most that the evader concedes", upperLine),
			paper.LineKey("lower: the least that the pursuer earns", lowerLine),
		}))
}

// records returns the part of a plan's history that can be drawn. Nothing proves
// a history, so it ends on the plan's own bounds whatever it says.
func records(plan *strategy.Plan) []strategy.Progress {
	const earliest, greatest = 1e-6, 1e100
	history := slices.DeleteFunc(plan.History(), func(r strategy.Progress) bool {
		return !(r.Seconds >= earliest && r.Seconds+math.Abs(r.Lower)+math.Abs(r.Upper) < greatest)
	})
	if len(history) == 0 {
		history = []strategy.Progress{{Seconds: earliest}}
	}
	last := &history[len(history)-1]
	last.Lower, last.Upper = plan.Bounds().Lower, plan.Bounds().Upper
	return history
}

// steps holds each value until the next record, for only then is a better one known.
func steps(history []strategy.Progress, across, up paper.Axis, value func(strategy.Progress) float64) (line geometry.Path) {
	for i, record := range history {
		at := scene.XY(across.Offset(record.Seconds), up.Length-up.Offset(value(record)))
		if i > 0 {
			line = append(line, scene.XY(at.X, line[len(line)-1].Y))
		}
		line = append(line, at)
	}
	return line
}
