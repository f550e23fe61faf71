package poselog

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"quarry/internal/input/textfile"
)

// A rowReader takes poses and labels from the rows of a file, in order.
type rowReader struct {
	layout
	latest []string // in a log of several topics, each column's last value
}

// read returns a row's coordinates and label, or no coordinates if it holds no pose.
func (r *rowReader) read(cells []string) (input []float64, label string, err error) {
	// These are empty rows, comments, and the header met again where two logs were joined.
	if len(cells) == 0 || (len(cells) == 1 || r.separator == ' ') && strings.HasPrefix(cells[0], "#") || slices.EqualFunc(cells, r.header, strings.EqualFold) {
		return nil, "", nil
	}
	cells = r.joinLabel(cells)
	if len(cells) > r.width {
		hint := ""
		if r.separator == ',' {
			hint = ": a comma cannot both end values and mark decimals, unless the numbers are in quotes"
		}
		return nil, "", fmt.Errorf("the row has %d values for %d columns%s", len(cells), r.width, hint)
	}
	values := make([]string, len(r.columns))
	for i, column := range r.columns {
		if column < len(cells) {
			values[i] = cells[column]
		}
	}
	if r.isAnotherTopics(values) {
		return nil, "", nil
	}
	for i, choices := range namesFor(len(values) - 1) {
		if values[i] == "" {
			return nil, "", fmt.Errorf("the row has no %s", choices[0])
		}
		if i == len(values)-1 {
			break
		}
		x, ok := textfile.Number(values[i])
		if !ok || math.Abs(x) > farthest {
			return nil, "", fmt.Errorf("%s is %.40q, which is not a position in metres", choices[0], values[i])
		}
		input = append(input, x)
	}
	return input, labelOf(values[len(values)-1]), nil
}

func isGap(value string) bool { return value == "" || strings.EqualFold(value, "nan") }

// isAnotherTopics reports whether to pass over a row. Where the label or the
// evader's pose is a topic of its own, it fills in their latest values.
func (r *rowReader) isAnotherTopics(values []string) bool {
	if !r.mixed {
		return !slices.ContainsFunc(values, func(value string) bool { return !isGap(value) })
	}
	if r.latest == nil {
		r.latest = make([]string, len(values))
	}
	hasPose := !isGap(values[0]) || !isGap(values[1])
	for i := 2; i < len(values); i++ {
		if !isGap(values[i]) {
			r.latest[i] = values[i]
		}
		values[i] = r.latest[i]
	}
	return !hasPose || slices.Contains(values[2:], "")
}

// labelOf gives one spelling to labels that differ only in how they were typed.
func labelOf(cell string) string {
	if x, numeric := textfile.Number(cell); numeric && x == math.Trunc(x) && math.Abs(x) < farthest {
		return strconv.Itoa(int(x))
	}
	return norm.NFKC.String(strings.ToLower(strings.Join(strings.Fields(cell), " ")))
}
