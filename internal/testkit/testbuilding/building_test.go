package testbuilding

import (
	"slices"
	"testing"
)

// The tests that use these buildings take it for granted that the floor is all one piece.
func TestTheFloorIsJoinedAndHoldsTheStarts(t *testing.T) {
	for seed := range uint64(24) {
		b := New(seed, []float64{40, 90, 300}[seed%3])
		p := b.Pixels()
		for _, start := range b.Starts(12) {
			if !p.Free(p.At(start)) {
				t.Fatalf("seed %d: the start %v is not free", seed, start)
			}
		}
		column, row := p.At(b.Starts(1)[0])
		for queue := []int{row*p.Columns + column}; len(queue) > 0; queue = queue[1:] {
			if i := queue[0]; p.Greys[i] == Free {
				p.Greys[i] = Wall
				queue = append(queue, i-1, i+1, i-p.Columns, i+p.Columns)
			}
		}
		for _, room := range slices.Concat(b.Rooms, b.Corridors) {
			if p.Free(p.At(b.OnMap(grown(room, -0.3).Max))) {
				t.Errorf("seed %d: there is no way to %v", seed, room)
			}
		}
	}
}
