package viewer

import (
	"math"

	"quarry/msgs"
)

// A score follows the mean return from episode to episode, in bounded memory.
type score struct {
	latest mark
	total  float64
	marks  []mark // every stride episodes or so
	stride uint32

	// Welford's sums, over the episodes whose own return was seen.
	seen, mean, squares float64
}

// A mark is the score after some episodes.
type mark struct {
	Episodes      uint32
	Mean          float64
	StandardError float64 // 0 until a few episodes have been seen
}

func (c *score) note(s *msgs.State) {
	const fewest, mostMarks = 5, 120
	if s.Episodes <= c.latest.Episodes {
		return
	}
	if s.Episodes == c.latest.Episodes+1 {
		earned := s.TotalReturn - c.total
		miss := earned - c.mean
		c.seen++
		c.mean += miss / c.seen
		c.squares += miss * (earned - c.mean)
	}
	c.total, c.latest = s.TotalReturn, mark{Episodes: s.Episodes, Mean: s.TotalReturn / float64(s.Episodes)}
	if c.seen >= fewest {
		c.latest.StandardError = math.Sqrt(max(c.squares, 0) / (c.seen - 1) / float64(s.Episodes))
	}
	if len(c.marks) == 0 || s.Episodes-c.marks[len(c.marks)-1].Episodes >= c.stride {
		c.marks = append(c.marks, c.latest)
	}
	if len(c.marks) == mostMarks {
		for i := range mostMarks / 2 {
			c.marks[i] = c.marks[2*i]
		}
		c.marks, c.stride = c.marks[:mostMarks/2], 2*max(c.stride, 1)
	}
}

// history returns a copy of the marks that ends on the latest.
func (c *score) history() (marks []mark) {
	marks = append(marks, c.marks...)
	if len(marks) > 0 && marks[len(marks)-1] != c.latest {
		marks = append(marks, c.latest)
	}
	return marks
}
