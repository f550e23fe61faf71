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

	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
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
	File     string
	Samples  []perception.Sample
	Names    []string // of the classes; nil if the labels are the classes' numbers
	Warnings []string
}

// An Arena is where the poses were logged.
type Arena struct {
	Inputs int // 2 for the pursuer's position, or 4 with the evader's
	Bounds perception.Rect
	Free   func(perception.Point) bool
}

// Read reads the poses logged in an arena.
func Read(path string, arena Arena) (Log, error) {
	text, err := textfile.Read(path, maxBytes)
	if err != nil {
		return Log{}, err
	}
	return parse(path, text, arena)
}

func parse(name, text string, arena Arena) (Log, error) {
	lines := strings.SplitN(text, "\n", titleLines+1)
	l, err := findLayout(name, lines, arena.Inputs)
	if err != nil {
		return Log{}, err
	}
	log := Log{File: name}
	var labels []string
	rows := rowReader{layout: l}
	reader := newReader(strings.Join(lines[l.firstLine:], "\n"), l.separator)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return Log{}, badinput.Errorf("%s:%d: %w", name, l.firstLine+fault.StartLine, fault.Err)
		}
		input, label, err := rows.read(trimmed(cells))
		if err != nil {
			line, _ := reader.FieldPos(0)
			return Log{}, badinput.Errorf("%s:%d: %w", name, l.firstLine+line, err)
		}
		if input != nil {
			log.Samples, labels = append(log.Samples, perception.Sample{Input: input}), append(labels, label)
		}
	}
	if len(labels) == 0 {
		return Log{}, badinput.Errorf("%s: there are no poses with a label below the header", name)
	}
	if err := log.checkLabels(labels, l.header != nil); err != nil {
		return Log{}, err
	}
	log.number(labels)
	return log, log.checkFrame(arena)
}

// checkLabels catches a measurement, such as z or the yaw, in the place of the label.
func (log *Log) checkLabels(labels []string, named bool) error {
	const advice = "put each pose's room or cell in the last column, or add a header that names x, y and label"
	fraction := slices.IndexFunc(labels, func(label string) bool {
		x, numeric := textfile.Number(label)
		return numeric && x != math.Trunc(x)
	})
	switch {
	case fraction >= 0 && named:
		log.Warnings = append(log.Warnings, fmt.Sprintf("%s: fractions such as %s are unlikely labels: is that the right column?", log.File, labels[fraction]))
	case fraction >= 0:
		return badinput.Errorf("%s: fractions such as %s are unlikely labels, and the last column may be z or the yaw: %s", log.File, labels[fraction], advice)
	case !named && !slices.ContainsFunc(labels, func(label string) bool { return label != "0" }):
		return badinput.Errorf("%s: every label is 0, so the last column may be z: %s", log.File, advice)
	}
	return nil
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
func (log *Log) checkFrame(arena Arena) error {
	const leastShareInside, usualShareFree = 0.1, 0.8
	inside, free, bounds := 0, 0, arena.Bounds
	for _, s := range log.Samples {
		if p := (perception.Point{X: s.Input[0], Y: s.Input[1]}); bounds.Contains(p) {
			if inside++; arena.Free(p) {
				free++
			}
		}
	}
	if float64(inside) < leastShareInside*float64(len(log.Samples)) {
		return badinput.Errorf("%s: only %d of its %d poses are in the arena, which goes from [%g, %g] to [%g, %g]: are they in metres, and in the arena's frame?",
			log.File, inside, len(log.Samples), bounds.Min.X, bounds.Min.Y, bounds.Max.X, bounds.Max.Y)
	}
	if all := len(log.Samples); float64(free) < usualShareFree*float64(all) {
		amount := "many"
		if 2*free < all {
			amount = "most"
		}
		log.Warnings = append(log.Warnings, fmt.Sprintf("%s: %s poses lie outside the arena or in its obstacles (%d of %d). If they are in another frame, such as odom, the network will be wrong in the game, whatever its accuracy on the log.",
			log.File, amount, all-free, all))
	}
	return nil
}
