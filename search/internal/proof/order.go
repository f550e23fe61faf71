package proof

import (
	"context"
	"fmt"
	"image"
	"slices"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// A clock holds, for each robot, one more than the last of its events, moves or steps that is sure to be over.
type clock []int

func (c clock) merge(other clock) {
	for robot := range c {
		c[robot] = max(c[robot], other[robot])
	}
}

// needs returns, for each move, the other robots' moves that must be over first, so that the replay speaks for every way of driving.
//
// A move may be taken to begin at any time before its robot sets off, and to end at any time after it has arrived. So
// a robot waits only for the moves whose ends come before its own move's beginning, in the order that the events must keep.
func (r *replay) needs(ctx context.Context, moves []move) ([][]int, error) {
	events := eventsOf(moves)
	clocks, err := r.orderEvents(ctx, moves, events)
	if err != nil {
		return nil, err
	}
	over := make([]int, len(events)+1) // by a clock's reading, one more than the last move of that robot that has ended
	last := make([]int, len(r.robots)) // the same, for each robot so far
	needs, waited := make([][]int, len(moves)), make([]clock, len(moves))
	for j, e := range events {
		m := moves[e.move]
		if e.ends {
			last[m.robot] = e.move + 1
		}
		if over[j+1] = last[m.robot]; e.ends {
			continue
		}
		sure := make(clock, len(r.robots))
		if own := last[m.robot]; own > 0 {
			sure.merge(waited[own-1])
		}
		var owed []int
		for _, reading := range clocks[j] {
			owed = append(owed, over[reading]-1)
		}
		slices.Sort(owed)
		for _, i := range slices.Backward(owed) {
			if i >= 0 && i >= sure[moves[i].robot] {
				needs[e.move] = append(needs[e.move], i)
				sure.merge(waited[i])
			}
		}
		sure[m.robot], waited[e.move] = e.move+1, sure
	}
	return needs, nil
}

// orderEvents returns, for each event, the events that must come before it.
//
// Two events keep the order of the replay if their moves could touch, if they touch the same cell, if they have to do with the
// same post, or if the move of one could hide the duty of a post that the other has to do with. Then each cell and its neighbours go
// through the same states as in the replay, whatever happens elsewhere, and each keeper is at its post and has a clear line.
func (r *replay) orderEvents(ctx context.Context, moves []move, events []event) ([]clock, error) {
	clocks, byRobot, thinned := make([]clock, len(events)), make([][]int, len(r.robots)), map[*post]bool{}
	for j, e := range events {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, p := range r.footprints[j].posts {
			if !thinned[p] {
				p.duty, thinned[p] = blocksOf(p.duty), true
			}
		}
		m, now := moves[e.move], make(clock, len(r.robots))
		if own := byRobot[m.robot]; len(own) > 0 {
			now.merge(clocks[own[len(own)-1]])
		}
		for robot, earlier := range byRobot {
			for k := len(earlier) - 1; k >= 0 && earlier[k] >= now[robot]; k-- {
				if i := earlier[k]; r.depends(i, j, moves[events[i].move], m) {
					now.merge(clocks[i])
				}
			}
		}
		now[m.robot] = j + 1
		clocks[j], byRobot[m.robot] = now, append(byRobot[m.robot], j)
	}
	return clocks, nil
}

// blocksOf names each block of two by two cells that holds any of some cells, by its upper right one.
func blocksOf(cells []image.Point) []image.Point {
	seen := map[image.Point]bool{}
	var blocks []image.Point
	for _, cell := range cells {
		if block := image.Pt(cell.X|1, cell.Y|1); !seen[block] {
			seen[block], blocks = true, append(blocks, block)
		}
	}
	return blocks
}

// depends reports whether event j, of the second move, must follow event i, of the first.
func (r *replay) depends(i, j int, first, second move) bool {
	return slices.Contains(r.footprints[j].follows, i) ||
		first.near(second.segment, r.robots[first.robot].girth+r.robots[second.robot].girth) ||
		slices.ContainsFunc(r.footprints[i].posts, func(p *post) bool { return slices.Contains(r.footprints[j].posts, p) || r.mayHide(second, p) }) ||
		slices.ContainsFunc(r.footprints[j].posts, func(p *post) bool { return r.mayHide(first, p) })
}

// mayHide reports whether a move comes near any line on which a post's duty rests.
func (r *replay) mayHide(m move, p *post) bool {
	if m.robot == p.robot || !m.near(p.segment, r.sight+r.bulk(m.robot)) {
		return false
	}
	halves := 1 // of a cell's diagonal, from a block's middle to the centres that its cells need lit
	if r.roams {
		halves += 2 * r.stride
	}
	step := p.step()
	viewer := middle([]point{p.from, p.to})
	width := r.bulk(m.robot) + max(floorRoot(step.dot(step))/2+slack+p.doubt, int64(halves)*(floorRoot(r.side*r.side/2)+1))
	return slices.ContainsFunc(p.duty, func(block image.Point) bool {
		return m.near(segment{viewer, point{int64(block.X) * r.side, int64(block.Y) * r.side}}, width)
	})
}

// checkWaits refuses steps that could be driven in an order that the moves' needs forbid.
func (g *Ground) checkWaits(steps schedule.Schedule, moves []move, needs [][]int) error {
	clocks, latest := make([]clock, len(steps)), make([]clock, len(g.robots))
	for j, step := range steps {
		clocks[j] = make(clock, len(g.robots))
		copy(clocks[j], latest[step.Robot])
		for _, i := range step.After {
			if i < 0 || i >= j {
				return fmt.Errorf("step %d waits for step %d, which is not an earlier one", j+1, i+1)
			}
			clocks[j].merge(clocks[i])
		}
		clocks[j][step.Robot], latest[step.Robot] = j+1, clocks[j]
	}
	for j, m := range moves {
		for _, i := range needs[j] {
			if first := moves[i]; first.step >= clocks[m.step][first.robot] {
				return fmt.Errorf("step %d, of %s, must wait for step %d, of %s, and does not",
					m.step+1, g.robots[m.robot].name, first.step+1, g.robots[first.robot].name)
			}
		}
	}
	return nil
}

// stepsOf joins moves into steps that are as long as can be with no wait longer than is needed.
func (g *Ground) stepsOf(given schedule.Schedule, moves []move, needs [][]int) schedule.Schedule {
	awaited := make([]bool, len(moves))
	for _, i := range slices.Concat(needs...) {
		awaited[i] = true
	}
	var steps schedule.Schedule
	stepOf, at := make([]int, len(moves)), map[int]geometry.Vec{}
	for j, m := range moves {
		if _, moved := at[m.robot]; !moved {
			at[m.robot] = given[m.step].Path[0]
		}
		if j == 0 || moves[j-1].robot != m.robot || awaited[j-1] || len(needs[j]) > 0 {
			steps = append(steps, schedule.Step{Robot: m.robot, Path: geometry.Path{at[m.robot]}, Abreast: m.abreast})
		}
		step := &steps[len(steps)-1]
		for _, i := range needs[j] {
			step.After = append(step.After, stepOf[i])
		}
		step.Path, at[m.robot], stepOf[j] = append(step.Path, m.end), m.end, len(steps)-1
	}
	return steps
}
