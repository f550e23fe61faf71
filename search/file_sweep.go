package search

import (
	"encoding/json"
	"fmt"
	"image"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

const sweepName = "sweep.json"

// These limits bound the memory and the time that a file can ask of its reader. docs/reference/plans.md states them.
const (
	largestSweep   = 4 << 20 // bytes
	mostSteps      = 20_000
	mostMetres     = 100_000.0
	mostBlindCells = 8_000_000
)

type storedSweep struct {
	Steps []storedStep `json:"steps"`
	Blind [][3]int     `json:"blind"` // runs of cells: row, first column, length
	Tried [][2]float64 `json:"tried"`
}

type storedStep struct {
	Robot   int          `json:"robot"`
	Path    [][2]float64 `json:"path"`
	After   []int        `json:"after,omitempty"`
	Abreast bool         `json:"abreast,omitempty"`
}

// encodeSweep needs the blind cells row by row.
func encodeSweep(steps schedule.Schedule, blind schedule.Blind) []byte {
	stored := storedSweep{Steps: encodeSteps(steps), Blind: [][3]int{}, Tried: pairsOf(blind.Tried)}
	for i, cell := range blind.Cells {
		if i == 0 || blind.Cells[i-1] != cell.Sub(image.Pt(1, 0)) {
			stored.Blind = append(stored.Blind, [3]int{cell.Y, cell.X, 0})
		}
		stored.Blind[len(stored.Blind)-1][2]++
	}
	text, _ := json.Marshal(stored) // finite numbers always encode
	return append(text, '\n')
}

func encodeSteps(steps schedule.Schedule) []storedStep {
	stored := make([]storedStep, len(steps))
	for i, step := range steps {
		stored[i] = storedStep{step.Robot, pairsOf(step.Path), step.After, step.Abreast}
	}
	return stored
}

func pairsOf(points []geometry.Vec) [][2]float64 {
	pairs := make([][2]float64, len(points))
	for i, p := range points {
		pairs[i] = [2]float64{p.X, p.Y}
	}
	return pairs
}

func decodeSweep(text []byte, search *game.Search) (steps schedule.Schedule, blind schedule.Blind, err error) {
	var stored storedSweep
	if err := json.Unmarshal(text, &stored); err != nil {
		return nil, blind, err
	}
	if steps, err = decodeSteps(stored.Steps, search); err != nil {
		return nil, blind, err
	}
	if blind.Tried, err = pointsOn(search.Map, stored.Tried); err != nil {
		return nil, blind, fmt.Errorf("tried: %w", err)
	}
	blind.Cells, err = cellsOf(stored.Blind, schedule.GridOf(search))
	return steps, blind, err
}

func decodeSteps(stored []storedStep, search *game.Search) (steps schedule.Schedule, err error) {
	if len(stored) > mostSteps {
		return nil, fmt.Errorf("it has %d steps, and the limit is %d", len(stored), mostSteps)
	}
	steps = make(schedule.Schedule, len(stored))
	for i, step := range stored {
		if steps[i], err = step.decode(i, search); err != nil {
			return nil, fmt.Errorf("step %d: %w", i, err)
		}
	}
	if metres := steps.Metres(); metres > mostMetres {
		return nil, fmt.Errorf("its steps are %.0f m long, and the limit is %.0f", metres, mostMetres)
	}
	return steps, nil
}

func (s storedStep) decode(index int, search *game.Search) (step schedule.Step, err error) {
	if s.Robot < 0 || s.Robot >= len(search.Robots) {
		return step, fmt.Errorf("the game has no robot %d", s.Robot)
	}
	if len(s.Path) < 2 {
		return step, fmt.Errorf("a path takes two points or more, and this has %d", len(s.Path))
	}
	for _, earlier := range s.After {
		if earlier < 0 || earlier >= index {
			return step, fmt.Errorf("it waits for step %d, which is not an earlier one", earlier)
		}
	}
	path, err := pointsOn(search.Map, s.Path)
	return schedule.Step{Robot: s.Robot, Path: path, After: s.After, Abreast: s.Abreast}, err
}

func pointsOn(pixels *game.Pixels, pairs [][2]float64) ([]geometry.Vec, error) {
	points, bounds := make([]geometry.Vec, len(pairs)), pixels.Bounds()
	for i, pair := range pairs {
		points[i] = geometry.Vec{X: pair[0], Y: pair[1]}
		if !bounds.Contains(points[i]) {
			return nil, fmt.Errorf("(%g, %g) is off the floor", pair[0], pair[1])
		}
	}
	return points, nil
}

func cellsOf(runs [][3]int, grid schedule.Grid) (cells []image.Point, err error) {
	var free image.Point // the first cell that no run has passed
	for _, run := range runs {
		row, first, length := run[0], run[1], run[2]
		switch {
		case row < 0 || row >= grid.Rows || first < 0 || length < 1 || length > grid.Columns-first:
			return nil, fmt.Errorf("blind: %v is off the grid", run)
		case row < free.Y || row == free.Y && first < free.X:
			return nil, fmt.Errorf("blind: %v is out of order", run)
		case len(cells)+length > mostBlindCells:
			return nil, fmt.Errorf("blind: there are more than %d cells", mostBlindCells)
		}
		for column := first; column < first+length; column++ {
			cells = append(cells, image.Pt(column, row))
		}
		free = image.Pt(first+length, row)
	}
	return cells, nil
}
