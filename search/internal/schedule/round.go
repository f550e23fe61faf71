package schedule

import (
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
)

// A Round is what a team that is too small for a sweep drives again and again: a tree of moves that begins at its base.
// Where the tree forks, the team draws lots. Where it ends, the team drives back.
type Round struct {
	Opening Schedule // from the starts to the base
	Moves   []Move
}

// Base stands for the team's base where a move is expected: it is what the first moves follow.
const Base = -1

// A Move takes the team from one station to the next. One robot drives at a time.
type Move struct {
	Follows int // the earlier move at whose end it begins, or [Base]
	Steps   Schedule
	Back    Schedule // to the base, if no move follows this one
}

// Choices lists the moves that follow a move or the base.
func (r Round) Choices(after int) (moves []int) {
	for i, m := range r.Moves {
		if m.Follows == after {
			moves = append(moves, i)
		}
	}
	return moves
}

// Stations returns where the robots stand at the base and after each move. Each move must follow an earlier one.
func (r Round) Stations(starts []geometry.Vec) map[int][]geometry.Vec {
	stations := map[int][]geometry.Vec{Base: r.Opening.Ends(starts)}
	for i, m := range r.Moves {
		stations[i] = m.Steps.Ends(stations[m.Follows])
	}
	return stations
}

// Starts returns where a search's robots start.
func Starts(search *game.Search) (starts []geometry.Vec) {
	for _, robot := range search.Robots {
		starts = append(starts, robot.Start)
	}
	return starts
}

// Ends returns where robots stand after the steps, given where they stood before.
func (s Schedule) Ends(before []geometry.Vec) []geometry.Vec {
	after := slices.Clone(before)
	for _, step := range s {
		after[step.Robot] = step.Path[len(step.Path)-1]
	}
	return after
}

// Shadows say where the intruder can get to, unseen, in a round. A shadow is a connected part of the floor that
// nobody watches. Those of a station are numbered by their first cells, row by row.
type Shadows struct {
	AtBase int
	// Leads has, for each move and each shadow at its beginning, the shadows at its end that can be reached from there, in rising order.
	Leads [][][]int
}
