package scene

import (
	"fmt"
	"math"
	"strconv"

	"quarry/game"
)

// Number writes about three digits of x.
func Number(x float64) string {
	switch size := math.Abs(x); {
	case size < 1e-6:
		return "0"
	case size < 0.01 || size >= 1e5:
		return strconv.FormatFloat(x, 'g', 2, 64)
	case size < 9.995:
		return strconv.FormatFloat(x, 'f', 2, 64)
	case size < 99.95:
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return strconv.FormatFloat(x, 'f', 0, 64)
}

// AtLeast writes a lower bound in about three digits, rounded down so that it still holds.
func AtLeast(x float64) string { return rounded(x+roundingError, math.Floor) }

// AtMost writes an upper bound in about three digits, rounded up so that it still holds.
func AtMost(x float64) string { return rounded(x-roundingError, math.Ceil) }

const roundingError = 1e-9

func rounded(x float64, round func(float64) float64) string {
	decimals := 0
	for decimals < 2 && math.Abs(x)*math.Pow10(decimals) < 100 {
		decimals++
	}
	return strconv.FormatFloat(round(x*math.Pow10(decimals))/math.Pow10(decimals)+0, 'f', decimals, 64)
}

// Percent writes a probability, and does not round a small one to nothing.
func Percent(p float64) string {
	if p > 1e-9 && p <= Negligible {
		return "<1%"
	}
	return strconv.FormatFloat(100*max(p, 0), 'f', 0, 64) + "%"
}

// Limits writes two bounds rounded outward, so that they still hold, with enough decimals to show their gap.
func Limits(lower, upper float64) (low, high string) {
	decimals := 2
	for decimals < 6 && upper > lower && (upper-lower)*math.Pow10(decimals) < 10 {
		decimals++
	}
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Floor(lower*scale)/scale+0, 'f', decimals, 64),
		strconv.FormatFloat(math.Ceil(upper*scale)/scale+0, 'f', decimals, 64)
}

// Glimpses says what a pursuer with sight makes of the evader, in the order of perception.Grid's classes.
var Glimpses = [...]string{
	"out of sight", "east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east", "alongside",
}

// SplitClass returns the cell and the glimpse that a class stands for. It
// reports false if the network's classes are not the cells of a lattice.
func SplitClass(arena *game.Arena, class int) (cell, glimpse int, ok bool) {
	grid, network := arena.Grid(), arena.Network()
	cells := grid.Columns() * grid.Rows()
	return class % cells, class / cells, arena.Graph() == nil && network.Names() == nil && network.Classes() == grid.Classes()
}

// PlaceName says what a class of a route game's network stands for: a name that
// the network gives, or the id of a place, or else the class's number.
func PlaceName(arena *game.Arena, class int) (kind, name string) {
	switch {
	case arena.Network().Names() != nil:
		return "", arena.Network().Name(class)
	case arena.ClassesArePlaces():
		return "place ", strconv.Itoa(arena.Graph().Places[class].ID)
	}
	return "class ", strconv.Itoa(class)
}

// ClassName says in words what one pursuer's percept means.
func ClassName(arena *game.Arena, class int) string {
	if arena.Graph() != nil {
		own, evader := arena.SplitClass(class)
		kind, name := PlaceName(arena, own)
		if evader >= 0 {
			_, seen := PlaceName(arena, evader)
			return kind + name + ", evader at " + kind + seen
		} else if arena.Grid().Sight > 0 {
			name += ", evader " + Glimpses[0]
		}
		return kind + name
	}
	cell, glimpse, ok := SplitClass(arena, class)
	switch {
	case arena.Network().Names() != nil:
		return arena.Network().Name(class)
	case !ok:
		return fmt.Sprintf("class %d", class)
	case arena.Grid().Sight > 0:
		return fmt.Sprintf("cell %d, evader %s", cell, Glimpses[glimpse])
	}
	return fmt.Sprintf("cell %d", cell)
}

// Initial is the mark on a robot: E for the evader, P for a lone pursuer, and else the pursuer's number.
func Initial(arena *game.Arena, robot int) string {
	switch {
	case robot == arena.Pursuers():
		return "E"
	case arena.Pursuers() == 1:
		return "P"
	}
	return strconv.Itoa(robot + 1)
}
