// Package notes holds what a survey tells its user, with the spots on the map that each remark is about.
package notes

import (
	"fmt"
	"math"
	"strings"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// NotableArea is the least floor that is worth a note when it is left out, in square metres.
const NotableArea = 1.0

// A Note says what was left out, or what to check.
type Note struct {
	Text  string
	Label string // a few words, for the picture
	At    []geometry.Vec
}

// A List is notes in the order in which they were made.
type List []Note

// Addf adds a note about some spots, if there are any. SPOTS in the format stands for their list.
func (l *List) Addf(label string, at []geometry.Vec, format string, args ...any) {
	if len(at) > 0 {
		*l = append(*l, Note{strings.Replace(fmt.Sprintf(format, args...), "SPOTS", Listed(at...), 1), label, at})
	}
}

// Sayf adds a note about the whole floor.
func (l *List) Sayf(format string, args ...any) {
	*l = append(*l, Note{Text: fmt.Sprintf(format, args...)})
}

// Listed names the first few points.
func Listed(points ...geometry.Vec) string {
	const most = 4
	var names []string
	for _, p := range points[:min(len(points), most)] {
		names = append(names, fmt.Sprintf("[%.1f, %.1f]", math.Round(10*p.X)/10+0, math.Round(10*p.Y)/10+0))
	}
	if len(points) > most {
		names = append(names, fmt.Sprintf("%d more", len(points)-most))
	}
	return And(names)
}

// And joins one or more names as a sentence does.
func And(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// Flag writes points as a flag takes them.
func Flag(name string, points ...geometry.Vec) string {
	var numbers []string
	for _, p := range points {
		numbers = append(numbers, fmt.Sprintf("%.2f,%.2f", p.X, p.Y))
	}
	return "--" + name + "=" + strings.Join(numbers, ",")
}

// LeftOut adds a note about those pieces of floor that are large enough to matter.
func (l *List) LeftOut(label string, g *raster.Grid, pieces [][]int, why string) {
	var at []geometry.Vec
	cells := 0
	for _, piece := range pieces {
		if g.Area(len(piece)) >= NotableArea {
			at, cells = append(at, g.Centre(g.Middle(piece))), cells+len(piece)
		}
	}
	l.Addf(label, at, "Left out %.0f m² of floor, at SPOTS, %s.", g.Area(cells), why)
}
