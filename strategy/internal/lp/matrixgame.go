package lp

import (
	"slices"

	"quarry/strategy/internal/vector"
)

// A MatrixGame is the working memory for solving small zero-sum games, far more quickly than a [Problem] would.
type MatrixGame struct {
	cells           []float64
	basic, nonbasic []int
	strategy        []float64
}

// Minimise returns the mixture of columns whose greatest row is least, for payoffs that are given
// row after row and are not negative. It holds until the next call. It is always a distribution, or
// nil, but may fall short of the best: value it before relying on it.
func (g *MatrixGame) Minimise(payoff []float64, columns int) []float64 {
	const tiny = 1e-12
	rows, width, top := len(payoff)/columns, columns+1, slices.Max(payoff)
	if !(top > 0) {
		return nil
	}
	// With payoffs from 1 to 2, the strategy is in proportion to the x that maximises Σx while no row exceeds 1.
	g.cells, g.basic, g.nonbasic = slices.Grow(g.cells[:0], (rows+1)*width), g.basic[:0], g.nonbasic[:0]
	for r := range rows {
		for _, x := range payoff[r*columns:][:columns] {
			g.cells = append(g.cells, 1+x/top)
		}
		g.cells, g.basic = append(g.cells, 1), append(g.basic, -1)
	}
	for c := range columns {
		g.cells, g.nonbasic = append(g.cells, -1), append(g.nonbasic, c)
	}
	g.cells = append(g.cells, 0)
	costs := g.cells[rows*width:][:columns]
	for range pivotsPerVariable * (rows + columns) {
		q, r := 0, -1
		for c, cost := range costs {
			if cost < costs[q] {
				q = c
			}
		}
		for i := 0; i < rows && costs[q] < -tiny; i++ {
			if x := g.cells[i*width+q]; x > tiny && (r < 0 || g.cells[i*width+columns]*g.cells[r*width+q] < g.cells[r*width+columns]*x) {
				r = i
			}
		}
		if r < 0 {
			break
		}
		g.pivot(r, q, width)
	}
	return g.readStrategy(columns)
}

func (g *MatrixGame) pivot(r, q, width int) {
	pivotRow := g.cells[r*width:][:width]
	inverse := 1 / pivotRow[q]
	pivotRow[q] = 1
	for c := range pivotRow {
		pivotRow[c] *= inverse
	}
	for i := range len(g.basic) + 1 {
		if i != r {
			row := g.cells[i*width:][:width]
			factor := row[q]
			row[q] = 0
			for c, x := range pivotRow {
				row[c] -= factor * x
			}
		}
	}
	g.basic[r], g.nonbasic[q] = g.nonbasic[q], g.basic[r]
}

func (g *MatrixGame) readStrategy(columns int) []float64 {
	g.strategy = vector.Zeroed(g.strategy, columns)
	for r, column := range g.basic {
		if column >= 0 {
			g.strategy[column] = max(g.cells[r*(columns+1)+columns], 0)
		}
	}
	if !(vector.Normalise(g.strategy) > 0) {
		return nil
	}
	return g.strategy
}

// Conceded returns the greatest row of a game under a mixture of its columns.
func Conceded(payoff, strategy []float64) (most float64) {
	for ; len(payoff) > 0; payoff = payoff[len(strategy):] {
		most = max(most, vector.Dot(strategy, payoff))
	}
	return most
}
