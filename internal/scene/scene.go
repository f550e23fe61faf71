// Package scene turns a side's decision into what is drawn of it, so that the
// plots, the page and the RViz markers all show the same thing.
package scene

import (
	"math"
	"slices"

	"quarry/game"
)

// A Decision is one side's decision at one stage of an arena game.
type Decision struct {
	Positions []game.Point // the true ones, when the stage began
	Action    int
	Strategy  []float64
	Belief    []Particle
}

// A Particle is one state of a belief.
type Particle struct {
	Positions []game.Point
	Weight    float64
	Value     float64 // the pursuer's lower bound in this state
}

// A Panel is the picture of a [Decision].
type Panel struct {
	Cells    []Cell // those that may hold the evader; a route game has none
	Evaders  []Dot  // where the evader may be
	Pursuers []Dot  // where a pursuer may be, apart from where it is
	Options  []Option
}

// A Cell is a shaded cell with a number in it.
type Cell struct {
	Bounds  game.Rect
	Value   float64
	Opacity float64
	Label   string
	Corner  game.Point // for the label: the one farthest from the robots, as (±1, ±1)
}

// A Dot is a position with its probability.
type Dot struct {
	At     game.Point
	Weight float64
	Value  float64 // the least of the pursuer's lower bounds in the states that it stands for

	Chance, Bound string // those two in words
}

// Negligible is the share under which a label would read 0%.
const Negligible = 0.005

// An Option is one place to which a robot's strategy may take it. Moves that
// end alike are one option, and To is From for those that wait or are blocked.
type Option struct {
	Robot    int
	From, To game.Point
	Path     []game.Point // with both ends
	Chance   float64
	Drawn    bool
	Label    string
}

// Pursuer pictures the pursuers' strategy and, in each cell, the least of
// their lower bounds over the states that have the evader there.
func Pursuer(arena *game.Arena, t Decision) Panel {
	m := locate(arena, t, t.Belief, math.Inf(1), func(least float64, p Particle) float64 { return min(least, p.Value) })
	for i := range m.Cells {
		cell := &m.Cells[i]
		cell.Opacity, cell.Label = opacity(cell.Value/arena.ReturnCeiling()), AtLeast(cell.Value)
	}
	believed := t.Positions // the actions are numbered by the percept that the pursuers decided on
	if len(t.Belief) > 0 {
		believed = t.Belief[0].Positions
	}
	percept := arena.Percept(arena.StateOf(believed))
	for robot := range arena.Pursuers() {
		m.Options = append(m.Options, options(arena, t, robot, func(action int) int { return arena.SplitActionAt(percept, action)[robot] })...)
	}
	return m
}

// Evader pictures the evader's strategy and, in each cell, the weight of the belief that it infers.
func Evader(arena *game.Arena, t Decision) Panel {
	const negligible = 1e-9
	belief := slices.DeleteFunc(slices.Clone(t.Belief), func(p Particle) bool { return p.Weight < negligible })
	m := locate(arena, t, belief, 0, func(sum float64, p Particle) float64 { return sum + p.Weight })
	for i := range m.Cells {
		cell := &m.Cells[i]
		cell.Opacity, cell.Label = opacity(cell.Value), Percent(cell.Value)
	}
	m.Options = options(arena, t, arena.Pursuers(), func(action int) int { return action })
	return m
}

// opacity is visible at the least, and light enough to write on at the most. It
// takes a root, as most shares are small and must still be told apart.
func opacity(share float64) float64 {
	const least, most = 0.08, 0.75
	if !(share > 0) {
		return least
	}
	return least + (most-least)*math.Sqrt(min(share, 1))
}

// locate gathers a belief by position, and folds it by the evader's cell.
func locate(arena *game.Arena, t Decision, belief []Particle, initial float64, fold func(float64, Particle) float64) (m Panel) {
	grid, evader := arena.Grid(), arena.Pursuers()
	cells := map[game.Rect]int{}
	var evaders, pursuers dots
	for _, p := range belief {
		if arena.Graph() == nil {
			bounds := grid.CellBounds(grid.CellAt(p.Positions[evader]))
			i, known := cells[bounds]
			if !known {
				i, cells[bounds] = len(m.Cells), len(m.Cells)
				m.Cells = append(m.Cells, Cell{Bounds: bounds, Value: initial, Corner: freeCorner(bounds, t.Positions)})
			}
			m.Cells[i].Value = fold(m.Cells[i].Value, p)
		}
		evaders.add(p.Positions[evader], p)
		for robot, at := range p.Positions[:evader] {
			if at != t.Positions[robot] {
				pursuers.add(at, p)
			}
		}
	}
	m.Evaders, m.Pursuers = evaders.labelled(), pursuers.labelled()
	return m
}

type dots struct {
	list  []Dot
	index map[game.Point]int
}

func (d *dots) add(at game.Point, p Particle) {
	if i, known := d.index[at]; known {
		d.list[i].Weight += p.Weight
		d.list[i].Value = min(d.list[i].Value, p.Value)
		return
	}
	if d.index == nil {
		d.index = map[game.Point]int{}
	}
	d.index[at], d.list = len(d.list), append(d.list, Dot{At: at, Weight: p.Weight, Value: p.Value})
}

func (d *dots) labelled() []Dot {
	for i, dot := range d.list {
		d.list[i].Chance, d.list[i].Bound = Percent(dot.Weight), AtLeast(dot.Value)
	}
	return d.list
}

// freeCorner prefers the top left corner, and leaves it only for a robot.
func freeCorner(cell game.Rect, robots []game.Point) game.Point {
	corners := []game.Point{{X: -1, Y: 1}, {X: 1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}}
	size := cell.Size()
	for _, corner := range corners {
		label := Middle(cell).Add(game.Point{X: 0.3 * corner.X * size.X, Y: 0.36 * corner.Y * size.Y})
		if !slices.ContainsFunc(robots, func(robot game.Point) bool { return robot.Distance(label) < 0.33*size.X }) {
			return corner
		}
	}
	return corners[0]
}

func options(arena *game.Arena, t Decision, robot int, moveOf func(action int) int) (list []Option) {
	from := t.Positions[robot]
	for action, chance := range t.Strategy {
		path := arena.Path(robot, from, moveOf(action))
		to := path[len(path)-1]
		i := slices.IndexFunc(list, func(o Option) bool { return o.To == to })
		if i < 0 {
			i, list = len(list), append(list, Option{Robot: robot, From: from, To: to, Path: path})
		}
		list[i].Chance += chance
		list[i].Drawn = list[i].Drawn || action == t.Action
	}
	for i := range list {
		list[i].Label = Percent(list[i].Chance)
	}
	return slices.DeleteFunc(list, func(o Option) bool { return o.Chance < Negligible && !o.Drawn })
}

// Middle returns the centre of a rectangle.
func Middle(r game.Rect) game.Point { return Between(r.Min, r.Max, 0.5) }

// Between returns the point a share of the way from p to q.
func Between(p, q game.Point, share float64) game.Point {
	return game.Point{X: p.X + share*(q.X-p.X), Y: p.Y + share*(q.Y-p.Y)}
}

// GridLines returns the ends of the lines between the cells of a lattice game.
func GridLines(arena *game.Arena) (lines [][2]game.Point) {
	if arena.Graph() != nil {
		return nil
	}
	grid := arena.Grid()
	for column := 1; column < grid.Columns(); column++ {
		foot := grid.CellBounds(column, 0).Min
		lines = append(lines, [2]game.Point{foot, {X: foot.X, Y: grid.Bounds.Max.Y}})
	}
	for row := 1; row < grid.Rows(); row++ {
		foot := grid.CellBounds(0, row).Min
		lines = append(lines, [2]game.Point{foot, {X: grid.Bounds.Max.X, Y: foot.Y}})
	}
	return lines
}
