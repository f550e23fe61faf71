package plots

import (
	"math"
	"strconv"
)

// The room that ticks' labels take beside and below a chart.
const (
	axisWidth  = 36.0
	axisHeight = 18.0
)

// An axis lays a range of values along a length of the sheet.
type axis struct {
	low, high   float64
	length      float64
	logarithmic bool
}

// linearAxis spans the values, with a little room at each end.
func linearAxis(low, high, length float64) axis {
	room := (high - low) / 25
	if room <= 1e-7*math.Abs(high) {
		room = max(math.Abs(high)/10, 1)
	}
	return axis{low: low - room, high: high + room, length: length}
}

// logarithmicAxis spans positive values, and a factor of ten at the least.
func logarithmicAxis(low, high, length float64) axis {
	const room = 1.15
	return axis{low: min(low, high/10) / room, high: high * room, length: length, logarithmic: true}
}

// offset is how far along the axis a value lies. One beyond the range lies at its end.
func (a axis) offset(value float64) float64 {
	value = min(max(value, a.low), a.high)
	if a.logarithmic {
		return a.length * math.Log(value/a.low) / math.Log(a.high/a.low)
	}
	return a.length * (value - a.low) / (a.high - a.low)
}

func (a axis) ticks() (values []float64) {
	if !a.logarithmic {
		step := a.step()
		for i := math.Ceil(a.low / step); i*step <= a.high; i++ {
			values = append(values, i*step)
		}
		return values
	}
	multiples := []float64{1}
	if a.high < 300*a.low {
		multiples = []float64{1, 3}
	}
	for power := int(math.Floor(math.Log10(a.low))); math.Pow10(power) <= a.high; power++ {
		for _, multiple := range multiples {
			if value := multiple * math.Pow10(power); value >= a.low && value <= a.high {
				values = append(values, value)
			}
		}
	}
	return values
}

// step is the least round distance between ticks that leaves their labels room.
func (a axis) step() float64 {
	const leastSpacing = 32
	least := (a.high - a.low) * min(leastSpacing/a.length, 0.5)
	power := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= least {
			return multiple * power
		}
	}
	return 10 * power
}

func tickLabel(value float64) string { return strconv.FormatFloat(value+0, 'g', 9, 64) }

// drawAxes labels the ticks of a chart whose top left corner is the pen's
// origin. With a grid, it also draws a line across the chart from each.
func drawAxes(p pen, across, up axis, unit string, grid *stroke) {
	tick := stroke{colour: grey, width: 0.6}
	written := math.Inf(-1) // how far the labels reach
	for _, value := range across.ticks() {
		foot := xy{across.offset(value), up.length}
		if grid != nil {
			p.lines(*grid, []xy{foot, {foot.x, 0}})
		}
		p.lines(tick, []xy{foot, foot.plus(0, 3)})
		if text := tickLabel(value) + unit; foot.x-note.width(text)/2 > written {
			p.write(note, foot.plus(0, 11), alignCentre, text)
			written = foot.x + note.width(text)/2 + 6
		}
	}
	for _, value := range up.ticks() {
		foot := xy{0, up.length - up.offset(value)}
		if grid != nil {
			p.lines(*grid, []xy{foot, {across.length, foot.y}})
		}
		p.lines(tick, []xy{foot, foot.plus(-3, 0)})
		p.write(note, foot.plus(-6, 0), alignRight, tickLabel(value))
	}
	p.lines(tick, []xy{{}, {0, up.length}, {across.length, up.length}})
}
