package game

import (
	"fmt"
	"math"
	"slices"

	"quarry/internal/yamlfile"
	"quarry/perception"
)

// The limits on an arena's size. docs/games.md states them.
const (
	maxCellsAlong  = 64
	maxCells       = 1024
	maxPursuers    = 4
	maxMoves       = 64
	maxJointMoves  = 4096
	maxStartStates = 10_000
	minLength      = 0.001
	maxLength      = 1000.0
	maxReward      = 1e9
)

// readArena reads a game, and returns it without a network, beside the value that names one.
func readArena(name string, text []byte, open opener) (*Arena, yamlfile.Value, error) {
	top, err := yamlfile.Parse(name, text)
	if err != nil {
		return nil, yamlfile.Value{}, err
	}
	a := &Arena{files: map[string][]byte{gameFile: text}}
	if top.Has("image") && top.Has("resolution") {
		top.Failf("this is a map, not a game: name it as arena.map in a game file")
	}
	fields := top.Fields("arena", "pursuers", "evader", "capture", "discount", "perception")
	a.floor = readFloor(fields["arena"], name, func(role, namedIn, named string, limit int64) (string, []byte, error) {
		name, data, err := open(role, namedIn, named, limit)
		a.files[role] = data
		return name, data, err
	})
	if err := top.Err(); err != nil {
		return nil, yamlfile.Value{}, err
	}
	a.readRobots(fields["pursuers"], fields["evader"])
	a.capture = readCapture(fields["capture"])
	if a.discount = fields["discount"].Number(); a.discount <= 0 || a.discount >= 1 {
		fields["discount"].Failf("%g is out of range: it must be above 0 and below 1", a.discount)
	}
	network := fields["perception"]
	if network.Given() {
		seeing := network.Fields("network", "sight")
		if network = seeing["network"]; network.Written() && network.Text() == "" {
			network.Failf("the file's name is empty")
		}
		if seeing["sight"].Written() {
			a.grid.Sight = within(seeing["sight"], minLength, maxLength)
		}
	}
	return a, network, top.Err()
}

func within(v yamlfile.Value, least, greatest float64) float64 {
	x := v.Number()
	if x < least || x > greatest {
		v.Failf("%g is out of range: it must be from %g to %g", x, least, greatest)
	}
	return x
}

func readFloor(v yamlfile.Value, name string, open opener) *floor {
	fields := v.Fields("size", "cell", "blocked", "map")
	cell := within(fields["cell"], minLength, maxLength)
	if fields["map"].Given() {
		for _, key := range []string{"size", "blocked"} {
			if fields[key].Given() {
				fields[key].Failf("an arena has a map, or a size and blocked cells, but not both")
			}
		}
		return readMapFloor(fields["map"], fields["cell"], name, open)
	}
	size := fields["size"].Numbers("width", "height")
	if min(size[0], size[1]) < minLength || max(size[0], size[1]) > maxLength {
		fields["size"].Failf("[%g, %g] is out of range: each side must be from %g to %g m", size[0], size[1], minLength, maxLength)
	}
	grid := perception.Grid{Bounds: Rect{Max: Point{X: size[0], Y: size[1]}}, Cell: cell}
	if checkCells(fields["cell"], grid); v.Err() != nil {
		return nil
	}
	return newFloor(grid, readBlocked(fields["blocked"], grid))
}

func checkCells(cell yamlfile.Value, grid perception.Grid) {
	if cell.Err() != nil {
		return
	}
	if columns, rows := grid.Columns(), grid.Rows(); max(columns, rows) > maxCellsAlong || columns*rows > maxCells {
		cell.Failf("the arena is too large: it has %d by %d cells, and the limit is %d along a side and %d in all; use larger cells",
			columns, rows, maxCellsAlong, maxCells)
	}
}

func readBlocked(v yamlfile.Value, grid perception.Grid) (blocked []Rect) {
	if !v.Given() {
		return nil
	}
	for _, item := range pairs(v) {
		at := item.Numbers("column", "row")
		switch column, row := at[0], at[1]; {
		case column != math.Trunc(column) || row != math.Trunc(row):
			item.Failf("[%g, %g] is not a cell: columns and rows are whole numbers", column, row)
		case column < 0 || column >= float64(grid.Columns()) || row < 0 || row >= float64(grid.Rows()):
			item.Failf("[%g, %g] is outside the arena, whose cells go from [0, 0] to [%d, %d]", column, row, grid.Columns()-1, grid.Rows()-1)
		default:
			if cell := grid.CellBounds(int(column), int(row)); !slices.Contains(blocked, cell) {
				blocked = append(blocked, cell)
			}
		}
	}
	return blocked
}

// pairs reads a list of pairs, and takes a lone pair for a list of one.
func pairs(v yamlfile.Value) []yamlfile.Value {
	items := v.List()
	if len(items) > 0 && !slices.ContainsFunc(items, yamlfile.Value.IsList) {
		return []yamlfile.Value{v}
	}
	return items
}

func readCapture(v yamlfile.Value) Capture {
	fields := v.Fields("rule", "radius", "reward", "ends_game")
	c := Capture{EndsGame: !fields["ends_game"].Written() || fields["ends_game"].Bool()}
	if fields["rule"].Choice("same_cell", "radius") == "radius" {
		c.Radius = within(fields["radius"], minLength, maxLength)
	} else if fields["radius"].Given() {
		fields["radius"].Failf("the rule same_cell takes no radius: did you mean rule: radius?")
	}
	if c.Reward = fields["reward"].Number(); c.Reward <= 0 || c.Reward > maxReward {
		fields["reward"].Failf("%g is out of range: it must be above 0 and at most %g", c.Reward, maxReward)
	}
	return c
}

func (a *Arena) checkNetwork() error {
	switch inputs := a.network.Inputs(); {
	case a.grid.Sight > 0 && inputs != 4:
		return fmt.Errorf("with sight a network reads 4 numbers (the pursuer's x and y, then the evader's), but this one reads %d", inputs)
	case a.grid.Sight == 0 && inputs != 2:
		return fmt.Errorf("without sight a network reads 2 numbers (the pursuer's x and y), but this one reads %d", inputs)
	}
	return nil
}
