package proof

import (
	"context"
	"fmt"
	"image"
	"slices"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// A clock holds, for each robot, one more than the last of its moves or steps that is sure to be over.
type clock []int

func (c clock) merge(other clock) {
	for robot := range c {
		c[robot] = max(c[robot], other[robot])
	}
}

// needs returns, for each move, the other robots' moves that it must wait for, so that the replay speaks for every order of driving.
//
// Two moves keep the order of the list if their robots could touch, if they touch the same cell, if they have to do with the
// same post, or if one could hide the duty of a post that the other has to do with. Then each cell and its neighbours go
// through the same states as in the replay, whatever happens elsewhere, and each keeper is at its post and has a clear line.
func (r *replay) needs(ctx context.Context, moves []move) ([][]int, error) {
	needs, clocks := make([][]int, len(moves)), make([]clock, len(moves))
	byRobot, thinned := make([][]int, len(r.robots)), map[*post]bool{}
	for j, m := range moves {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, p := range r.footprints[j].posts {
			if !thinned[p] {
				p.duty, thinned[p] = blocksOf(p.duty), true
			}
		}
		now := make(clock, len(r.robots))
		if own := byRobot[m.robot]; len(own) > 0 {
			now.merge(clocks[own[len(own)-1]])
		}
		for robot, earlier := range byRobot {
			for k := len(earlier) - 1; k >= 0 && earlier[k] >= now[robot]; k-- {
				if i := earlier[k]; r.depends(moves, i, j) {
					needs[j] = append(slices.DeleteFunc(needs[j], func(h int) bool { return h < clocks[i][moves[h].robot] }), i)
					now.merge(clocks[i])
				}
			}
		}
		now[m.robot] = j + 1
		clocks[j], byRobot[m.robot] = now, append(byRobot[m.robot], j)
	}
	return needs, nil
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

func (r *replay) depends(moves []move, i, j int) bool {
	first, second := moves[i], moves[j]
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
			steps = append(steps, schedule.Step{Robot: m.robot, Path: geometry.Path{at[m.robot]}})
		}
		step := &steps[len(steps)-1]
		for _, i := range needs[j] {
			step.After = append(step.After, stepOf[i])
		}
		step.Path, at[m.robot], stepOf[j] = append(step.Path, m.end), m.end, len(steps)-1
	}
	return steps
}
