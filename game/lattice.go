package game

import (
	"fmt"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

// lattice is the rules of a game in which a robot has the same steps everywhere.
type lattice struct{ *Arena }

func (l lattice) moves(robot int, _ Point) int { return len(l.robots[robot].Moves) }

func (l lattice) mostMoves(robot int) int { return len(l.robots[robot].Moves) }

func (l lattice) displacement(robot int, _ Point, move int) Point { return l.robots[robot].Moves[move] }

func (l lattice) pursuerMoves(pursuer, _ int) int { return len(l.robots[pursuer].Moves) }

func (l lattice) destination(robot int, from Point, move int) Point {
	r := &l.robots[robot]
	if to := snapped(from.Add(r.Moves[move])); l.floor.Clear(from, to, r.Radius) {
		return to
	}
	return from
}

func (l lattice) path(robot int, from Point, move int) []Point {
	return slices.Compact([]Point{from, l.destination(robot, from, move)})
}

func (l lattice) catches(pursuer, evader Point) bool {
	if l.capture.Radius > 0 {
		return pursuer.Distance(evader) <= l.capture.Radius+geometry.Hair
	}
	column, row := l.floor.Grid.CellAt(pursuer)
	evaderColumn, evaderRow := l.floor.Grid.CellAt(evader)
	return column == evaderColumn && row == evaderRow
}

func (l lattice) step(s State, pursuerAction, evaderAction int) (reward float64, next []Outcome) {
	if l.Captured(s) {
		if reward = l.capture.Reward; l.capture.EndsGame {
			return reward, nil
		}
	}
	var legs legs
	for robot := range l.robots {
		r, move := &l.robots[robot], evaderAction
		if robot < l.Pursuers() {
			move, pursuerAction = pursuerAction%len(r.Moves), pursuerAction/len(r.Moves)
		}
		from := position(s, robot)
		legs[robot] = [2]Point{from, l.destination(robot, from, move)}
	}
	return reward, l.outcomes(&legs, 0)
}

func (l lattice) sees(pursuer, evader Point) bool {
	return l.floor.Grid.Sight > 0 && pursuer.Distance(evader) <= l.floor.Grid.Sight
}

func (l lattice) classes() int { return l.network.Classes() }

func (l lattice) className(class int) string {
	grid := l.floor.Grid
	cells := grid.Columns() * grid.Rows()
	switch {
	case l.network.Names() != nil:
		return l.network.Name(class)
	case l.classes() != grid.Classes() || class < 0 || class >= l.classes():
		return fmt.Sprint("class ", class)
	case grid.Sight > 0:
		return fmt.Sprintf("cell %d, evader %s", class%cells, layout.Glimpses[class/cells])
	}
	return fmt.Sprint("cell ", class)
}

func (l lattice) perceive(_, _, pursuer, evader Point) int {
	if l.floor.Grid.Sight > 0 {
		return l.network.Classify(pursuer.X, pursuer.Y, evader.X, evader.Y)
	}
	return l.network.Classify(pursuer.X, pursuer.Y)
}

func (l lattice) percept(s State) (percept int) {
	evader := position(s, l.Pursuers())
	for pursuer := l.Pursuers() - 1; pursuer >= 0; pursuer-- {
		own := position(s, pursuer)
		percept = percept*l.classes() + l.perceive(own, evader, own, evader)
	}
	return percept
}

func (l lattice) joinPercept(classes []int) (percept int) {
	for _, class := range slices.Backward(classes) {
		percept = percept*l.classes() + class
	}
	return percept
}

func (l lattice) splitPercept(percept int) (classes []int) {
	for range l.Pursuers() {
		classes = append(classes, percept%l.classes())
		percept /= l.classes()
	}
	return classes
}
