package planner

// A branch is an edge that is yet to be followed from a label, or with an edge of -1 the label itself.
type branch struct {
	key         float64
	label, edge int32
}

// A queue is a binary heap with the least key first. It is written out because container/heap boxes each item.
type queue []branch

func (q *queue) push(b branch) {
	h := append(*q, b)
	i := len(h) - 1
	for ; i > 0 && h[(i-1)/2].key > b.key; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i], *q = b, h
}

func (q *queue) pop() branch {
	h := *q
	first, last := h[0], h[len(h)-1]
	h = h[:len(h)-1]
	*q = h
	if len(h) == 0 {
		return first
	}
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].key < h[child].key {
			child++
		}
		if h[child].key >= last.key {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = last
	return first
}
