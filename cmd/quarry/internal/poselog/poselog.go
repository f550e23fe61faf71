// Package poselog reads a CSV file of logged poses and their labels, trains a
// classifier on most of them, and tries it on the rest.
package poselog

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"quarry/internal/badinput"
	"quarry/internal/textfile"
	"quarry/perception"
)

const (
	maxBytes = 64 << 20
	// greatestNumbered is the last label that is taken for a class's own number.
	greatestNumbered = 1023
	farthest         = 1e6
)

// A Log is labelled poses.
type Log struct {
	File    string
	Samples []perception.Sample
	Names   []string // of the classes; nil if the labels are the classes' numbers
}

// Read reads the poses logged on a grid: the pursuer's, and with sight the evader's too.
func Read(path string, grid perception.Grid) (Log, error) {
	text, err := textfile.Read(path, maxBytes)
	if err != nil {
		return Log{}, err
	}
	return parse(path, text, grid)
}

func parse(name, text string, grid perception.Grid) (Log, error) {
	inputs := 2
	if grid.Sight > 0 {
		inputs = 4
	}
	lines := strings.SplitN(text, "\n", titleLines+1)
	l, err := findLayout(name, lines, inputs)
	if err != nil {
		return Log{}, err
	}
	log := Log{File: name}
	var labels []string
	reader := newReader(strings.Join(lines[l.firstLine:], "\n"), l.separator)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return Log{}, badinput.Errorf("%s:%d: %w", name, l.firstLine+fault.StartLine, fault.Err)
		}
		if cells = trimmed(cells); l.holdsNoPose(cells) {
			continue
		}
		input, label, err := l.readRow(cells)
		if err != nil {
			line, _ := reader.FieldPos(0)
			return Log{}, badinput.Errorf("%s:%d: %w", name, l.firstLine+line, err)
		}
		log.Samples, labels = append(log.Samples, perception.Sample{Input: input}), append(labels, label)
	}
	if len(labels) == 0 {
		return Log{}, badinput.Errorf("%s: there are no poses below the header", name)
	}
	log.number(labels)
	return log, log.checkFrame(grid.Bounds)
}

// holdsNoPose is true of empty rows, comments, and the header met again where two logs were joined.
func (l layout) holdsNoPose(cells []string) bool {
	return len(cells) == 0 || len(cells) == 1 && strings.HasPrefix(cells[0], "#") ||
		slices.EqualFunc(cells, l.header, strings.EqualFold)
}

func (l layout) readRow(cells []string) (input []float64, label string, err error) {
	if len(cells) > l.width {
		hint := ""
		if l.separator == ',' {
			hint = ": a comma cannot both end values and mark decimals, unless the numbers are in quotes"
		}
		return nil, "", fmt.Errorf("the row has %d values for %d columns%s", len(cells), l.width, hint)
	}
	for i, choices := range namesFor(len(l.columns) - 1) {
		column := l.columns[i]
		if column >= len(cells) || cells[column] == "" {
			return nil, "", fmt.Errorf("the row has no %s", choices[0])
		}
		if i == len(l.columns)-1 {
			return input, labelOf(cells[column]), nil
		}
		x, ok := textfile.Number(cells[column])
		if !ok || math.Abs(x) > farthest {
			return nil, "", fmt.Errorf("%s is %.40q, which is not a position in metres", choices[0], cells[column])
		}
		input = append(input, x)
	}
	return input, "", nil
}

// labelOf gives one spelling to labels that differ only in how they were typed.
func labelOf(cell string) string {
	if x, numeric := textfile.Number(cell); numeric && x == math.Trunc(x) && math.Abs(x) < farthest {
		return strconv.Itoa(int(x))
	}
	return norm.NFKC.String(strings.ToLower(strings.Join(strings.Fields(cell), " ")))
}

// number gives each sample its class: the label itself if all are small whole
// numbers, and otherwise the label's place in alphabetical order.
func (log *Log) number(labels []string) {
	classes, numbered := map[string]int{}, true
	for _, label := range labels {
		class, err := strconv.Atoi(label)
		classes[label], numbered = class, numbered && err == nil && class >= 0 && class <= greatestNumbered
	}
	if !numbered {
		log.Names = slices.Sorted(maps.Keys(classes))
		for class, name := range log.Names {
			classes[name] = class
		}
	}
	for i, label := range labels {
		log.Samples[i].Class = classes[label]
	}
}

// checkFrame catches a log in other units or another frame.
func (log *Log) checkFrame(bounds perception.Rect) error {
	const leastShareInside = 0.1
	inside := 0
	for _, s := range log.Samples {
		if bounds.Contains(perception.Point{X: s.Input[0], Y: s.Input[1]}) {
			inside++
		}
	}
	if float64(inside) < leastShareInside*float64(len(log.Samples)) {
		return badinput.Errorf("%s: only %d of its %d poses are in the arena, which goes from [%g, %g] to [%g, %g]: are they in metres, and in the arena's frame?",
			log.File, inside, len(log.Samples), bounds.Min.X, bounds.Min.Y, bounds.Max.X, bounds.Max.Y)
	}
	return nil
}
