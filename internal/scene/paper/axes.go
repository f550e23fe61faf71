package paper

import (
	"math"
	"strconv"

	"quarry/internal/geometry"
	"quarry/internal/scene"
)

// The room that ticks' labels take beside and below a chart.
const (
	AxisWidth  = 36.0
	AxisHeight = 18.0
)

// An Axis lays a range of values along a length of the sheet.
type Axis struct {
	Low, High   float64
	Length      float64
	logarithmic bool
}

// LinearAxis spans the values, with a little room at each end.
func LinearAxis(low, high, length float64) Axis {
	room := (high - low) / 25
	if room <= 1e-7*math.Abs(high) {
		room = max(math.Abs(high)/10, 1)
	}
	return Axis{Low: low - room, High: high + room, Length: length}
}

// LogarithmicAxis spans positive values, and a factor of ten at the least.
func LogarithmicAxis(low, high, length float64) Axis {
	const room = 1.15
	return Axis{Low: min(low, high/10) / room, High: high * room, Length: length, logarithmic: true}
}

// Offset is how far along the axis a value lies. One beyond the range lies at its end.
func (a Axis) Offset(value float64) float64 {
	value = min(max(value, a.Low), a.High)
	if a.logarithmic {
		return a.Length * math.Log(value/a.Low) / math.Log(a.High/a.Low)
	}
	return a.Length * (value - a.Low) / (a.High - a.Low)
}

func (a Axis) ticks() (values []float64) {
	if !a.logarithmic {
		step := a.step()
		for i := math.Ceil(a.Low / step); i*step <= a.High; i++ {
			values = append(values, i*step)
		}
		return values
	}
	multiples := []float64{1}
	if a.High < 300*a.Low {
		multiples = []float64{1, 3}
	}
	for power := int(math.Floor(math.Log10(a.Low))); math.Pow10(power) <= a.High; power++ {
		for _, multiple := range multiples {
			if value := multiple * math.Pow10(power); value >= a.Low && value <= a.High {
				values = append(values, value)
			}
		}
	}
	return values
}

// step is the least round distance between ticks that leaves their labels room.
func (a Axis) step() float64 {
	const leastSpacing = 32
	least := (a.High - a.Low) * min(leastSpacing/a.Length, 0.5)
	power := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= least {
			return multiple * power
		}
	}
	return 10 * power
}

func tickLabel(value float64) string { return strconv.FormatFloat(value+0, 'g', 9, 64) }

// DrawAxes labels the ticks of a chart whose top left corner is the pen's
// origin. Unless grid is zero, it also draws a line across the chart from each.
func DrawAxes(p scene.Pen, across, up Axis, unit string, grid scene.Stroke) {
	tick := scene.Stroke{Colour: scene.Grey, Width: 0.6}
	written := math.Inf(-1) // how far the labels reach
	for _, value := range across.ticks() {
		x, text := across.Offset(value), tickLabel(value)+unit
		p.Lines(grid, geometry.Path{{X: x}, {X: x, Y: up.Length}})
		p.Lines(tick, geometry.Path{{X: x, Y: up.Length}, {X: x, Y: up.Length + 3}})
		if x-Note.Width(text)/2 > written {
			p.Write(Note, scene.XY(x, up.Length+11), scene.AlignCentre, text)
			written = x + Note.Width(text)/2 + 6
		}
	}
	for _, value := range up.ticks() {
		y := up.Length - up.Offset(value)
		p.Lines(grid, geometry.Path{{Y: y}, {X: across.Length, Y: y}})
		p.Lines(tick, geometry.Path{{Y: y}, {X: -3, Y: y}})
		p.Write(Note, scene.XY(-6, y), scene.AlignRight, tickLabel(value))
	}
	p.Lines(tick, geometry.Path{{}, {Y: up.Length}, {X: across.Length, Y: up.Length}})
}
