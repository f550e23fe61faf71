package poselog

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode"

	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/input/textfile"
)

// A layout says how a file's rows are written.
type layout struct {
	separator rune
	firstLine int      // of the data, from 0
	header    []string // nil if the file has none
	width     int
	mixed     bool  // each row holds only one topic's values
	columns   []int // where each coordinate is, and then the label
}

// titleLines is how far down the header may be.
const titleLines = 50

// The comma comes after those that leave it free to mark decimals. The space is last, because labels and headings hold spaces.
const separators = ";\t|, "

// namesFor returns, for each coordinate and then the label, what its column may be called.
func namesFor(inputs int) [][]string {
	names := [][]string{{"x", "pursuer_x", anyRobot + "x"}, {"y", "pursuer_y", anyRobot + "y"}, {"evader_x"}, {"evader_y"}}
	return append(names[:inputs], []string{"label", "class", "room", "cell", "place"})
}

func findLayout(name string, lines []string, inputs int) (layout, error) {
	names := namesFor(inputs)
	lines = lines[:min(len(lines), titleLines)]
	var nearest layout // the line that names the most columns
	for i, line := range lines {
		for _, separator := range separators {
			cells := cellsOf(line, separator)
			l := layout{separator, i + 1, cells, len(cells), mixesTopics(cells), locate(cells, names)}
			if separator == ' ' {
				l = spacedLayout(lines, i, names)
			}
			if found(l.columns) > found(nearest.columns) {
				nearest = l
			}
			if found(l.columns) == len(names) {
				return l, l.checkDistinct(name)
			}
		}
	}
	if found(nearest.columns) > 1 {
		missing := names[slices.Index(nearest.columns, -1)]
		missing = slices.DeleteFunc(slices.Clone(missing), func(name string) bool { return strings.HasPrefix(name, anyRobot) })
		cause := "there is no column called " + strings.Join(missing, " or ")
		if strings.HasPrefix(missing[0], "evader") {
			cause += ", which a game with sight needs"
		}
		for _, cell := range nearest.header {
			if meant, near := suggest.Nearest(columnName(cell), missing); near && len(meant) > 1 && found(locate([]string{cell}, names)) == 0 {
				cause += ": should " + cell + " be " + meant + "?"
				break
			}
		}
		return layout{}, badinput.Errorf("%s:%d: %s%s", name, nearest.firstLine, cause, headings(nearest.header))
	}
	return bareLayout(name, lines, names)
}

// spacedLayout takes a line for a header with spaces between its names, as numpy.savetxt writes one. Any title
// is such a line too, so it names no column unless the row below has as many values, with whatever between them.
func spacedLayout(lines []string, at int, names [][]string) layout {
	header := slices.DeleteFunc(strings.Fields(strings.TrimLeft(lines[at], "#% \t")), func(word string) bool {
		return strings.HasPrefix(word, "(") || strings.HasPrefix(word, "[") // a unit
	})
	l := layout{firstLine: at + 1, header: header, width: len(header), mixed: mixesTopics(header), columns: locate(header, names)}
	below := slices.IndexFunc(lines[at+1:], holdsValues)
	if below < 0 || len(header) == 0 || strings.ContainsAny(lines[at], ";|,") {
		return layout{}
	}
	for _, l.separator = range separators {
		cells := cellsOf(lines[at+1+below], l.separator)
		if len(cells) > 0 && len(l.joinLabel(cells)) == l.width && slices.ContainsFunc(cells, isNumber) {
			return l
		}
	}
	return layout{}
}

func holdsValues(line string) bool {
	return strings.Trim(line, separators) != "" && !strings.HasPrefix(line, "#") && !strings.HasPrefix(line, "sep=")
}

func isNumber(cell string) bool {
	_, numeric := textfile.Number(cell)
	return numeric
}

// joinLabel puts together a label of several words that ends a row with spaces between its values.
func (l layout) joinLabel(cells []string) []string {
	last := l.width - 1
	if l.separator != ' ' || len(cells) <= l.width || l.columns[len(l.columns)-1] != last || isNumber(cells[last]) {
		return cells
	}
	return append(cells[:last:last], strings.Join(cells[last:], " "))
}

// bareLayout is for a file that starts straight away with the columns in their usual order.
func bareLayout(name string, lines []string, names [][]string) (layout, error) {
	first := slices.IndexFunc(lines, holdsValues)
	if first < 0 {
		return layout{}, badinput.Errorf("%s: the file is empty", name)
	}
	l := layout{firstLine: first, width: len(names)}
	var usual []string
	for i, choices := range names {
		l.columns, usual = append(l.columns, i), append(usual, choices[0])
	}
	var widest []string
	for _, l.separator = range separators {
		cells := cellsOf(lines[first], l.separator)
		if len(l.joinLabel(cells)) == len(names) && isNumber(cells[0]) {
			return l, nil
		}
		if x, labelled := echoedPose(cells); x >= 0 && len(names) == 3 {
			if l.width, l.columns = len(cells), []int{x, x + 1, len(cells) - 1}; !labelled {
				return layout{}, badinput.Errorf("%s:%d: these poses from ros2 topic echo have no label: add each one's room or cell at the end of its row", name, first+1)
			}
			return l, nil
		}
		if len(cells) > len(widest) && (l.separator != ' ' || len(widest) == 1) {
			widest = cells
		}
	}
	return layout{}, badinput.Errorf("%s:%d: no header names the columns %s%s", name, first+1, strings.Join(usual, ", "), headings(widest))
}

// headings lists what a header holds, for an error.
func headings(header []string) string {
	const most = 400
	list := strings.Join(header, ", ")
	if len(list) > most {
		list = strings.ToValidUTF8(list[:most], "") + "…"
	}
	return " (the line has: " + list + ")"
}

func newReader(text string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = separator, -1, separator != '\t'
	return r
}

func cellsOf(line string, separator rune) []string {
	cells, err := newReader(line, separator).Read()
	if err != nil {
		return nil
	}
	return trimmed(cells)
}

// trimmed drops spaces round each cell, and empty cells at the end.
func trimmed(cells []string) []string {
	used := 0
	for i, cell := range cells {
		if cells[i] = strings.TrimSpace(cell); cells[i] != "" {
			used = i + 1
		}
	}
	return cells[:used]
}

// columnName reduces a heading such as "# Evader X (m)" to evader_x.
func columnName(heading string) string {
	words := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if last := len(words) - 1; last > 0 && slices.Contains([]string{"m", "metres", "meters"}, words[last]) {
		words = words[:last]
	}
	return strings.Join(words, "_")
}

// locate returns the column for each list of names, or -1. Earlier names are
// preferred, and a plain heading to a message's field.
func locate(header []string, names [][]string) []int {
	columns := slices.Repeat([]int{-1}, len(names))
	for _, nameOf := range []func(string) string{columnName, fieldName} {
		called := make([]string, len(header))
		for column, heading := range header {
			called[column] = nameOf(heading)
		}
		for i, choices := range names {
			for _, choice := range choices {
				if columns[i] < 0 {
					columns[i] = slices.Index(called, choice)
				}
			}
		}
	}
	return columns
}

func found(columns []int) int {
	return len(slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return column < 0 }))
}

// checkDistinct refuses a header that leaves a choice between two columns.
func (l layout) checkDistinct(name string) error {
	for i, choices := range namesFor(len(l.columns) - 1) {
		nameOf := columnName
		if !slices.Contains(choices, columnName(l.header[l.columns[i]])) {
			nameOf = fieldName
		}
		chosen := nameOf(l.header[l.columns[i]])
		for column, heading := range l.header {
			// The first name settles it: beside "label", a column "room" is just a note.
			other := nameOf(heading)
			rivals := chosen != choices[0] && slices.Contains(choices, other) && !strings.HasPrefix(other, anyRobot)
			if column != l.columns[i] && (other == chosen || rivals) {
				return badinput.Errorf("%s:%d: columns %d (%s) and %d (%s) could both be meant: call only one of them %s",
					name, l.firstLine, l.columns[i]+1, l.header[l.columns[i]], column+1, heading, choices[0])
			}
		}
	}
	return nil
}
