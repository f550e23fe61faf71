package lp

import (
	"math"
	"slices"

	"quarry/strategy/internal/vector"
)

// A variable is column c as c, or the surplus of row r as ^r.
type variable int32

// A place is tableau row r as r, for a basic variable, or tableau column c as ^c.
type place int32

const shelved place = math.MinInt32

// A tableau writes the basic variables in terms of the others:
//
//	basic = level − cells × nonbasic
//
// Holding it whole makes a pivot one pass over memory, and that pass yields the
// exact steepest-edge weights.
type tableau struct {
	rows, width int
	stride      int       // between columns of cells; what lies past the rows, up to a whole lane, is 0
	cells       []float64 // column after column
	level       []float64 // by row
	reduced     []float64 // cost, by column
	square      []float64 // squared length, by column

	basic, nonbasic    []variable
	ofColumn, ofRow    []place
	terms              []vector.Term // the columns that the latest pivot changed
	changed            []int         // the same, by number
	scratch, newSquare []float64
	work               int64
}

func (t *tableau) reset() {
	t.rows, t.width = 0, 0
	t.level, t.reduced, t.square = t.level[:0], t.reduced[:0], t.square[:0]
	t.basic, t.nonbasic, t.ofColumn, t.ofRow = t.basic[:0], t.nonbasic[:0], t.ofColumn[:0], t.ofRow[:0]
}

func (t *tableau) column(c int) []float64 { return t.cells[c*t.stride:][:vector.Pad(t.rows)] }

func (t *tableau) put(v variable, at place) {
	if v >= 0 {
		t.ofColumn[v] = at
	} else {
		t.ofRow[^v] = at
	}
}

// reserve makes room for one more row and one more column.
func (t *tableau) reserve() {
	if t.rows < t.stride && (t.width+1)*t.stride <= len(t.cells) {
		return
	}
	stride := t.stride
	if t.rows >= stride {
		// An odd number of cache lines spreads a row over all the cache's sets.
		stride = vector.Pad(t.rows*5/4+1) | vector.Lanes
	}
	cells := make([]float64, stride*max(t.width*3/2, 64))
	for c := range t.width {
		copy(cells[c*stride:], t.column(c))
	}
	t.cells, t.stride = cells, stride
}

func (t *tableau) addRow(bound float64, entries []Entry) {
	t.reserve()
	r, level := t.rows, -bound
	t.work += int64(t.width * (2 + len(entries)/2))
	if r%vector.Lanes == 0 {
		for c := range t.width {
			*(*[vector.Lanes]float64)(t.cells[c*t.stride+r:]) = [vector.Lanes]float64{}
		}
	}
	for _, e := range entries {
		switch at := t.ofColumn[e.Index]; {
		case at >= 0:
			level += e.Value * t.level[at]
			for c := range t.width {
				t.cells[c*t.stride+r] += e.Value * t.cells[c*t.stride+int(at)]
			}
		case at != shelved:
			t.cells[int(^at)*t.stride+r] -= e.Value
		}
	}
	if len(entries) > 0 {
		for c := range t.square {
			x := t.cells[c*t.stride+r]
			t.square[c] += x * x
		}
	}
	t.level = append(t.level, level)
	t.basic = append(t.basic, ^variable(r))
	t.ofRow = append(t.ofRow, place(r))
	t.rows++
}

func (t *tableau) addColumn(cost float64, entries []Entry) {
	t.reserve()
	c := t.width
	column := t.column(c)
	clear(column)
	t.terms = t.terms[:0]
	for _, e := range entries {
		if at := t.ofRow[e.Index]; at >= 0 {
			column[at] -= e.Value
		} else {
			t.terms = append(t.terms, vector.Term{Offset: int(^at) * t.stride, Factor: -e.Value})
			cost -= e.Value * t.reduced[^at]
		}
	}
	t.work += int64(len(t.terms)*t.rows/6 + 2*t.rows)
	vector.Combine(column, t.cells, t.terms)
	square := 0.0
	for _, x := range column {
		square += x * x
	}
	t.reduced, t.square = append(t.reduced, cost), append(t.square, square)
	t.nonbasic = append(t.nonbasic, variable(len(t.ofColumn)))
	t.ofColumn = append(t.ofColumn, ^place(c))
	t.width++
}

func (t *tableau) shelve(column int, margin float64) bool {
	at := t.ofColumn[column]
	if at >= 0 || at == shelved || t.reduced[^at] <= margin {
		return false
	}
	c, last := int(^at), t.width-1
	copy(t.column(c), t.column(last))
	t.reduced[c], t.square[c], t.nonbasic[c] = t.reduced[last], t.square[last], t.nonbasic[last]
	t.put(t.nonbasic[c], at)
	t.ofColumn[column] = shelved
	t.reduced, t.square, t.nonbasic, t.width = t.reduced[:last], t.square[:last], t.nonbasic[:last], last
	return true
}

func (t *tableau) suggest(row, column int) {
	const safePivot = 1e-4
	r, at := t.ofRow[row], t.ofColumn[column]
	if r >= 0 && at < 0 && at != shelved && math.Abs(t.column(int(^at))[r]) > safePivot {
		t.pivot(int(r), int(^at))
	}
}

// pivot exchanges the basic variable of row r for the nonbasic one of column q.
func (t *tableau) pivot(r, q int) {
	column := t.column(q)
	inverse := 1 / column[r]
	t.scratch = append(t.scratch[:0], column...)
	t.scratch[r] = -1
	clear(column)
	column[r] = 1

	cost := t.reduced[q]
	t.reduced[q] = 0
	terms, changed := slices.Grow(t.terms[:0], t.width)[:t.width], slices.Grow(t.changed[:0], t.width)[:t.width]
	cells, reduced, stride, n := t.cells, t.reduced, t.stride, 0
	for c := range reduced {
		x := cells[c*stride+r]
		cells[c*stride+r] = 0
		terms[n], changed[n] = vector.Term{Offset: c * stride, Factor: x * inverse}, c
		reduced[c] -= cost * x * inverse
		if math.Abs(x) > negligible {
			n++
		}
	}
	t.terms, t.changed, t.newSquare = terms[:n], changed[:n], slices.Grow(t.newSquare[:0], n)[:n]
	t.work += int64(n*t.rows/4 + 6*(t.rows+t.width))
	vector.Eliminate(cells, t.scratch, t.terms, t.newSquare)
	for k, c := range t.changed {
		t.square[c] = t.newSquare[k]
	}

	if step := t.level[r] * inverse; step != 0 {
		t.level[r] = 0
		for i, x := range t.scratch[:len(t.level)] {
			t.level[i] -= step * x
		}
	}
	t.basic[r], t.nonbasic[q] = t.nonbasic[q], t.basic[r]
	t.put(t.basic[r], place(r))
	t.put(t.nonbasic[q], ^place(q))
}

func (t *tableau) value(column int) float64 {
	if column >= len(t.ofColumn) {
		return 0
	}
	if at := t.ofColumn[column]; at >= 0 && t.level[at] > 0 {
		return t.level[at]
	}
	return 0
}

func (t *tableau) dual(row int) float64 {
	if row >= len(t.ofRow) {
		return 0
	}
	if at := t.ofRow[row]; at < 0 && t.reduced[^at] > 0 {
		return t.reduced[^at]
	}
	return 0
}
