package tiles

// Grow makes a set the cells that can be reached from another, which lies in the open ones, by a way over open cells
// that crosses at most one side along each axis. It reports whether there are any new ones. The two sets must differ.
func (s Set) Grow(from, open Set) (grew bool) {
	w, free, across := from.Words, open.Words, int(s.Across)
	for t := across + 1; t < len(w)-across-1; t++ {
		s.Words[t] = w[t]
		if w[t] == free[t] {
			continue
		}
		below, above := t-across, t+across
		if w[t]|w[t-1]|w[t+1]|w[below]|w[above]|w[below-1]|w[below+1]|w[above-1]|w[above+1] == 0 {
			continue
		}
		alongRow := func(t int) uint64 { return sideways(w[t-1], w[t], w[t+1]) & free[t] }
		alongColumn := func(t int) uint64 { return upAndDown(w[t-across], w[t], w[t+across]) & free[t] }
		rowFirst := upAndDown(alongRow(below), alongRow(t), alongRow(above))
		columnFirst := sideways(alongColumn(t-1), alongColumn(t), alongColumn(t+1))
		s.Words[t] = (rowFirst | columnFirst) & free[t]
		grew = grew || s.Words[t] != w[t]
	}
	return grew
}

func sideways(left, word, right uint64) uint64 {
	return word | word&^rightColumn<<1 | word&^leftColumn>>1 | left&rightColumn>>7 | right&leftColumn<<7
}

func upAndDown(below, word, above uint64) uint64 {
	return word | word<<Side | word>>Side | below>>56 | above<<56
}

// Intersect keeps only the cells that another set has too.
func (s Set) Intersect(other Set) {
	for tile, word := range other.Words {
		s.Words[tile] &= word
	}
}
