// Package routegraph reads the GeoJSON graphs of Nav2's route server, and
// checks them against a map.
package routegraph

import (
	"fmt"
	"slices"

	"quarry/internal/input/badinput"
	"quarry/internal/layout"
	"quarry/perception"
)

// The limits on a graph. docs/reference/games.md states them.
const (
	MaxBytes       = 8 << 20
	maxPlaces      = 1000
	maxEdgesFrom   = 63
	maxLines       = 20_000
	maxCoordinates = 200_000
	maxCoordinate  = 1e6 // metres from the origin
)

// samePlace is the distance below which two points are one place.
const samePlace = 0.25

// A File is a graph, with what it takes to point at its features.
type File struct {
	layout.Graph
	Warnings []string

	name   string
	points []feature // one for each place
	lines  []line    // also those that make no edge of their own
}

// A line is an edge as the file gives it.
type line struct {
	layout.Edge
	feature feature
	stale   bool // its coordinates do not join its places
}

// Parse reads a graph. The name is for errors, and round is applied to every coordinate.
func Parse(name string, data []byte, round func(perception.Point) perception.Point) (*File, error) {
	f, err := parse(name, data, round)
	if err == nil {
		return f, nil
	}
	if format := otherFormat(data); format != "" {
		return nil, badinput.Errorf("%s: this is another format, %s, and not the GeoJSON of Nav2's route server: "+
			"convert it to Points with an id and LineStrings with a startid and an endid, or make a graph with quarry survey", name, format)
	}
	return nil, err
}

func parse(name string, data []byte, round func(perception.Point) perception.Point) (*File, error) {
	features, err := readFeatures(name, data, round)
	if err != nil {
		return nil, err
	}
	f := &File{name: name}
	placeOf := map[int]int{}
	for _, ft := range features {
		if !ft.isEdge {
			if err := f.addPoint(ft, placeOf); err != nil {
				return nil, err
			}
		}
	}
	if len(f.Places) == 0 {
		return nil, badinput.Errorf("%s: the graph has no places: each is a Point feature with an id", name)
	}
	for _, ft := range features {
		if ft.isEdge {
			if err := f.addLine(ft, placeOf); err != nil {
				return nil, err
			}
		}
	}
	if len(f.Edges) == 0 {
		return nil, badinput.Errorf("%s: the graph has no edge between two places: each is a LineString feature with a startid and an endid", name)
	}
	f.warnOfStaleLines()
	f.warnOfOtherFrames(features)
	return f, nil
}

func (f *File) addPoint(ft feature, placeOf map[int]int) error {
	if _, taken := placeOf[ft.id]; taken {
		return ft.errorf(f.name, "an earlier point has the same id")
	}
	at := ft.coordinates[0]
	if nearest := f.Nearest(at); len(f.Places) > 0 && at.Distance(f.Places[nearest].At) < samePlace {
		placeOf[ft.id] = nearest
		return nil
	}
	if len(f.Places) == maxPlaces {
		return ft.errorf(f.name, "the graph is too large: it has more than the limit of %d places", maxPlaces)
	}
	placeOf[ft.id] = len(f.Places)
	f.Places, f.points = append(f.Places, layout.Place{ID: ft.id, At: at}), append(f.points, ft)
	return nil
}

func (f *File) addLine(ft feature, placeOf map[int]int) error {
	from, known := placeOf[ft.startID]
	if !known {
		return ft.errorf(f.name, "its startid, %d, is the id of no point", ft.startID)
	}
	to, known := placeOf[ft.endID]
	if !known {
		return ft.errorf(f.name, "its endid, %d, is the id of no point", ft.endID)
	}
	if from == to { // it is the move that waits
		return nil
	}
	if len(f.lines) == maxLines {
		return ft.errorf(f.name, "the graph is too large: it has more than the limit of %d edges", maxLines)
	}
	path, joined := pathBetween(f.Places[from].At, f.Places[to].At, ft.coordinates)
	edge := layout.Edge{ID: ft.id, From: from, To: to, Path: path}
	f.lines = append(f.lines, line{edge, ft, !joined && len(ft.coordinates) > 0})

	place := &f.Places[from]
	if slices.ContainsFunc(place.Edges, func(i int) bool { return f.Edges[i].To == to }) {
		return nil // the game cannot tell it from the earlier one
	}
	if len(place.Edges) == maxEdgesFrom {
		return ft.errorf(f.name, "the graph is too large: place %d has more than the limit of %d edges", place.ID, maxEdgesFrom)
	}
	place.Edges, f.Edges = append(place.Edges, len(f.Edges)), append(f.Edges, edge)
	return nil
}

// pathBetween follows the coordinates if they lead from one place to the other, and else goes straight.
func pathBetween(from, to perception.Point, coordinates []perception.Point) (path []perception.Point, joined bool) {
	last := len(coordinates) - 1
	if last < 1 || coordinates[0].Distance(from) >= samePlace || coordinates[last].Distance(to) >= samePlace {
		return []perception.Point{from, to}, false
	}
	return slices.Compact(slices.Concat([]perception.Point{from}, coordinates[1:last], []perception.Point{to})), true
}

func (f *File) warnOfStaleLines() {
	stale := slices.DeleteFunc(slices.Clone(f.lines), func(l line) bool { return !l.stale })
	if len(stale) == 0 {
		return
	}
	others := "it"
	if len(stale) > 1 {
		others = fmt.Sprintf("it; %d edges in all are like this", len(stale))
	}
	f.warn(stale[0].feature, "its coordinates do not begin and end at its places, so robots drive straight along %s", others)
}

func (f *File) warnOfOtherFrames(features []feature) {
	if i := slices.IndexFunc(features, func(ft feature) bool { return ft.frame != "" && ft.frame != "map" }); i >= 0 {
		f.warn(features[i], "its frame is %q, but every position is taken to be in the map's", features[i].frame)
	}
}

func (f *File) warn(ft feature, format string, args ...any) {
	f.Warnings = append(f.Warnings, ft.errorf(f.name, format, args...).Error())
}
