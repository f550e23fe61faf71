package game

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"quarry/internal/badinput"
)

// lineReader hands out the fields of a text, a line at a time. It keeps the
// first error and returns zeros from then on.
type lineReader struct {
	name   string
	rest   string
	number int
	fields []string
	err    error
}

func (r *lineReader) failf(format string, args ...any) { r.failAt(r.number, format, args...) }

func (r *lineReader) failAt(line int, format string, args ...any) {
	if r.err == nil {
		r.err = badinput.Errorf("%s:%d: %s", r.name, max(line, 1), fmt.Sprintf(format, args...))
	}
}

// advance moves to the next line that is not blank, if there is one.
func (r *lineReader) advance() bool {
	r.fields = r.fields[:0]
	for len(r.fields) == 0 && r.rest != "" {
		var line string
		line, r.rest, _ = strings.Cut(r.rest, "\n")
		r.number++
		r.fields = slices.AppendSeq(r.fields, strings.FieldsSeq(line))
	}
	return len(r.fields) > 0
}

// next reads a line that holds what, in count fields, or any number if count is 0.
func (r *lineReader) next(what string, count int) bool {
	switch {
	case r.err != nil:
	case !r.advance():
		r.failf("the file ends where %s should be", what)
	case count > 0 && len(r.fields) != count:
		r.failf("%s takes %d fields, and this line has %d", what, count, len(r.fields))
	}
	return r.err == nil
}

// index reads a field as a whole number below limit.
func (r *lineReader) index(field int, what string, limit int) int {
	n, err := strconv.Atoi(r.fields[field])
	if err != nil || n < 0 || n >= limit {
		r.failf("%s must be a whole number from 0 to %d, not %.40q", what, limit-1, r.fields[field])
		return 0
	}
	return n
}

// amount reads a field as how many there are of something, at most limit.
func (r *lineReader) amount(field int, what string, limit int) int {
	n, err := strconv.ParseUint(r.fields[field], 10, 64)
	switch {
	case n > uint64(limit):
		r.failf("the game is too large: it has %.40s %s, and the limit is %d", r.fields[field], what, limit)
		return 0
	case err != nil:
		r.failf("the number of %s must be a whole number, not %.40q", what, r.fields[field])
	}
	return int(n)
}

func (r *lineReader) real(field int, what string) float64 {
	x, err := strconv.ParseFloat(r.fields[field], 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		r.failf("%s must be a finite number, not %.40q", what, r.fields[field])
		return 0
	}
	return x
}

func (r *lineReader) probability(field int) float64 {
	p := r.real(field, "a probability")
	if p < 0 || p > 1 {
		r.failf("a probability must lie between 0 and 1, not %v", p)
	}
	return p
}
