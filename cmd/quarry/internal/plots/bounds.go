package plots

import (
	"fmt"
	"math"
	"slices"

	"quarry/internal/scene"
	"quarry/strategy"
)

// Bounds draws both bounds over the course of the solve, and the gap between them.
func Bounds(plan *strategy.Plan) Figure { return boundsFigure(plan, 520, 330) }

func boundsFigure(plan *strategy.Plan, width, height float64) Figure {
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
	free := height - 2*axisHeight - gapHead
	seconds := logarithmicAxis(first.Seconds, last.Seconds, width-axisWidth-endLabels)
	if last.Seconds < 2*first.Seconds {
		seconds = axis{high: 1.03 * last.Seconds, length: seconds.length}
	} else if last.Seconds < 10*first.Seconds {
		seconds = linearAxis(first.Seconds, last.Seconds, seconds.length)
	}
	values := linearAxis(lowest, highest, 0.7*free)
	gaps := axis{high: 1, length: 0.3 * free}
	if widest > 0 {
		gaps = logarithmicAxis(max(narrowest, widest/1e5), widest, gaps.length)
	}
	low, high := scene.Limits(final.Lower, final.Upper)
	lowerLine, upperLine := stroke{colour: scene.PursuerColour, width: 1.8}, stroke{colour: scene.EvaderColour, width: 1.8}
	grid := &stroke{colour: scene.Faded(scene.LineColour, 0.6), width: 0.5}
	charts := Figure{width, height, func(p pen) {
		p = p.moved(axisWidth, 0)
		lower := steps(history, seconds, values, func(r strategy.Progress) float64 { return r.Lower })
		upper := steps(history, seconds, values, func(r strategy.Progress) float64 { return r.Upper })
		band := slices.Clone(upper)
		slices.Reverse(band)
		p.fill(scene.Faded(scene.WallColour, 0.1), append(band, lower...))
		drawAxes(p, seconds, values, " s", grid)
		p.lines(lowerLine, lower)
		p.lines(upperLine, upper)
		lowEnd, highEnd := lower[len(lower)-1], upper[len(upper)-1]
		p.disc(lowerLine.colour, lowEnd, 2.2)
		p.disc(upperLine.colour, highEnd, 2.2)
		spread := max(0, label.size+1-(lowEnd.y-highEnd.y)) / 2
		p.write(label.in(lowerLine.colour), xy{seconds.length + 4, lowEnd.y + spread}, alignLeft, low)
		p.write(label.in(upperLine.colour), xy{seconds.length + 4, highEnd.y - spread}, alignLeft, high)

		p = p.moved(0, values.length+axisHeight+gapHead)
		p.write(label, xy{0, -9}, alignLeft, "The gap between them")
		drawAxes(p, seconds, gaps, " s", grid)
		gap := steps(history, seconds, gaps, func(r strategy.Progress) float64 { return r.Upper - r.Lower })
		p.lines(stroke{colour: ink, width: 1.4}, gap)
		p.disc(ink, gap[len(gap)-1], 2.2)
		p.write(label, xy{seconds.length + 4, gap[len(gap)-1].y}, alignLeft, scene.Number(final.Gap()))
	}}
	return titled("The bounds over time",
		fmt.Sprintf("After %s s of solving, the value lies between %s and %s.", scene.Number(last.Seconds), low, high),
		withLegend(charts, 0, []key{
			lineKey("upper: the most that the evader concedes", upperLine),
			lineKey("lower: the least that the pursuer earns", lowerLine),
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
func steps(history []strategy.Progress, across, up axis, value func(strategy.Progress) float64) (line []xy) {
	for i, record := range history {
		at := xy{across.offset(record.Seconds), up.length - up.offset(value(record))}
		if i > 0 {
			line = append(line, xy{at.x, line[len(line)-1].y})
		}
		line = append(line, at)
	}
	return line
}
