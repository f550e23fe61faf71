package watch

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"

	"quarry/internal/geometry"
)

const (
	outlineStep = 0.03 // metres between the points of an outline
	thinnest    = 0.1  // what is narrower may fall between two beams
	shelfSide   = 0.25
)

// Furniture is the outline of what was dismissed or learnt: the surfaces that lasers met, and nothing round them.
type furniture struct {
	shelves map[image.Point][]mark // by square
	changed bool
}

type mark struct {
	At   geometry.Vec
	Thin bool

	seenThrough int // scans in a row
}

func shelfOf(p geometry.Vec) image.Point {
	return image.Pt(int(math.Floor(p.X/shelfSide)), int(math.Floor(p.Y/shelfSide)))
}

// near reports whether the outline comes within a distance of a point.
func (f *furniture) near(p geometry.Vec, distance float64) bool {
	if len(f.shelves) == 0 {
		return false
	}
	square := squareRound(p, distance)
	low, high := shelfOf(square.Min), shelfOf(square.Max)
	for y := low.Y; y <= high.Y; y++ {
		for x := low.X; x <= high.X; x++ {
			if slices.ContainsFunc(f.shelves[image.Pt(x, y)], func(m mark) bool { return length(m.At.Sub(p)) <= distance }) {
				return true
			}
		}
	}
	return false
}

func (f *furniture) put(m mark) {
	if f.near(m.At, outlineStep/2) {
		return
	}
	if f.shelves == nil {
		f.shelves = map[image.Point][]mark{}
	}
	f.shelves[shelfOf(m.At)], f.changed = append(f.shelves[shelfOf(m.At)], m), true
}

// add takes the echoes of one surface, and what lies between them.
func (f *furniture) add(surface geometry.Path) {
	thin := surface[0].Distance(surface[len(surface)-1]) < thinnest
	for _, p := range pointsAlong(surface) {
		f.put(mark{At: p, Thin: thin})
	}
}

func pointsAlong(line geometry.Path) (points []geometry.Vec) {
	for along := 0.0; along < line.Length(); along += outlineStep {
		points = append(points, line.At(along))
	}
	return append(points, line[len(line)-1])
}

// forgetMoved drops what a view's beams keep passing through, so that the place where a chair stood hides nobody.
func (f *furniture) forgetMoved(v *view, horizon float64) {
	const scans, thinnestLeg = 3, 0.02
	for shelf, marks := range f.shelves {
		for i := range marks {
			m := &marks[i]
			distance := length(m.At.Sub(v.origin))
			switch {
			case distance > horizon || m.Thin && distance*v.step > thinnestLeg:
			case v.seesThrough(m.At):
				m.seenThrough++
			case v.meets(m.At):
				m.seenThrough = 0
			}
		}
		left := slices.DeleteFunc(marks, func(m mark) bool { return m.seenThrough >= scans })
		if len(left) < len(marks) {
			f.shelves[shelf], f.changed = left, true
		}
	}
}

// meets reports whether an echo lies at a point.
func (v *view) meets(p geometry.Vec) (met bool) {
	v.around(v.bearing(p.Sub(v.origin)), 2*v.step, func(_ float64, b *beam) bool {
		met = b.echoed() && length(b.echo.Sub(p)) < 2*v.noise()
		return !met
	})
	return met
}

func (f *furniture) marks() (all []mark) {
	inRows := func(a, b image.Point) int { return (a.Y-b.Y)<<32 + a.X - b.X }
	for _, shelf := range slices.SortedFunc(maps.Keys(f.shelves), inRows) {
		all = append(all, f.shelves[shelf]...)
	}
	return all
}

// A furnitureFile has points as [x, y], in the map's frame.
type furnitureFile struct {
	Version  int          `json:"version"`
	Surfaces [][2]float64 `json:"surfaces"`
	Thin     [][2]float64 `json:"thin"`
}

// Furniture returns what was dismissed or learnt, as JSON for [Watch.Restore].
func (w *Watch) Furniture() []byte {
	file := furnitureFile{1, [][2]float64{}, [][2]float64{}}
	for _, m := range w.furniture.marks() {
		list := &file.Surfaces
		if m.Thin {
			list = &file.Thin
		}
		*list = append(*list, [2]float64{math.Round(m.At.X*1000) / 1000, math.Round(m.At.Y*1000) / 1000})
	}
	data, _ := json.Marshal(file) //nolint:errchkjson // echoes are finite
	return append(data, '\n')
}

// Restore replaces what was dismissed or learnt. After an error, nothing has changed.
func (w *Watch) Restore(data []byte) error {
	var file furnitureFile
	if err := json.Unmarshal(data, &file); err != nil {
		return fmt.Errorf("it is no list of furniture: %w", err)
	}
	if file.Version != 1 {
		return errors.New("it is no list of furniture, or a later release wrote it: its version is not 1")
	}
	restored := furniture{changed: true}
	for i, p := range slices.Concat(file.Surfaces, file.Thin) {
		at := geometry.Vec{X: p[0], Y: p[1]}
		if !w.ground.walls.Bounds().Contains(at) {
			return fmt.Errorf("the furniture at %s is off the map: it was learnt on another", geometry.Format(at))
		}
		restored.put(mark{At: at, Thin: i >= len(file.Surfaces)})
	}
	w.furniture = restored
	w.refreshFloor()
	return nil
}
