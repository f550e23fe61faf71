// Package fields reads a text whose lines hold numbers and words between spaces.
package fields

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"quarry/internal/input/badinput"
)

// A Reader hands out the fields of a text, a line at a time. It keeps the
// first error and returns zeros from then on.
type Reader struct {
	name   string
	rest   string
	Line   int      // the number of the line that was read last
	Fields []string // of that line
	Err    error
}

// NewReader returns a reader before the first line. The name is for errors.
func NewReader(name, text string) *Reader { return &Reader{name: name, rest: text} }

// Unread is how many bytes are left.
func (r *Reader) Unread() int { return len(r.rest) }

// Failf records a fault on the present line.
func (r *Reader) Failf(format string, args ...any) { r.FailAt(r.Line, format, args...) }

// FailAt records a fault on a line.
func (r *Reader) FailAt(line int, format string, args ...any) {
	if r.Err == nil {
		r.Err = badinput.Errorf("%s:%d: %s", r.name, max(line, 1), fmt.Sprintf(format, args...))
	}
}

// Advance moves to the next line that is not blank, if there is one.
func (r *Reader) Advance() bool {
	r.Fields = r.Fields[:0]
	for len(r.Fields) == 0 && r.rest != "" {
		var line string
		line, r.rest, _ = strings.Cut(r.rest, "\n")
		r.Line++
		r.Fields = slices.AppendSeq(r.Fields, strings.FieldsSeq(line))
	}
	return len(r.Fields) > 0
}

// Next reads a line that holds what, in count fields, or any number if count is 0.
func (r *Reader) Next(what string, count int) bool {
	switch {
	case r.Err != nil:
	case !r.Advance():
		r.Failf("the file ends where %s should be", what)
	case count > 0 && len(r.Fields) != count:
		r.Failf("%s takes %d fields, and this line has %d", what, count, len(r.Fields))
	}
	return r.Err == nil
}

// Index reads a field as a whole number below limit.
func (r *Reader) Index(field int, what string, limit int) int {
	n, err := strconv.Atoi(r.Fields[field])
	if err != nil || n < 0 || n >= limit {
		r.Failf("%s must be a whole number from 0 to %d, not %.40q", what, limit-1, r.Fields[field])
		return 0
	}
	return n
}

// Amount reads a field as how many there are of something, at most limit.
func (r *Reader) Amount(field int, what string, limit int) int {
	n, err := strconv.ParseUint(r.Fields[field], 10, 64)
	switch {
	case n > uint64(limit):
		r.Failf("the game is too large: it has %.40s %s, and the limit is %d", r.Fields[field], what, limit)
		return 0
	case err != nil:
		r.Failf("the number of %s must be a whole number, not %.40q", what, r.Fields[field])
	}
	return int(n)
}

// Real reads a field as a finite number.
func (r *Reader) Real(field int, what string) float64 {
	x, err := strconv.ParseFloat(r.Fields[field], 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		r.Failf("%s must be a finite number, not %.40q", what, r.Fields[field])
		return 0
	}
	return x
}

// Probability reads a field as a number from 0 to 1.
func (r *Reader) Probability(field int) float64 {
	p := r.Real(field, "a probability")
	if p < 0 || p > 1 {
		r.Failf("a probability must lie between 0 and 1, not %v", p)
	}
	return p
}
