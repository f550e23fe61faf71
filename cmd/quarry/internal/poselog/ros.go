package poselog

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"quarry/internal/input/textfile"
)

// These match what columnName makes of the headings of ROS's tools, such as
// field.pose.position.x from rostopic, and /odom/pose/pose/position/x from PlotJuggler.
var (
	positionField = regexp.MustCompile(`(?:^|_)(?:position|translation|point|pose|pose2d|pos|field)_([xy])$`)
	labelField    = regexp.MustCompile(`(?:^|_)(label|class|room|cell)(?:_data)?$`)
)

// fieldName returns the usual name of the column that a message's field fills, or "".
func fieldName(heading string) string {
	name := columnName(heading)
	if match := positionField.FindStringSubmatch(name); match != nil {
		for _, robot := range []string{"evader", "pursuer"} {
			if strings.Contains(name, robot) {
				return robot + "_" + match[1]
			}
		}
		return anyRobot + match[1]
	}
	if match := labelField.FindStringSubmatch(name); match != nil && strings.ContainsAny(heading, "/.") {
		return match[1]
	}
	return ""
}

// anyRobot starts the name of a position that does not say whose it is.
const anyRobot = "position_"

// mixesTopics reports whether a header is of a log in which each row is one topic's message.
func mixesTopics(header []string) bool {
	return slices.ContainsFunc(header, func(heading string) bool { return heading == "__time" || strings.HasPrefix(heading, "/") })
}

// echoedPose finds x in a row from `ros2 topic echo --csv`, which has no header,
// and reports whether a label was added at its end. It returns -1 for any other row.
func echoedPose(cells []string) (x int, labelled bool) {
	const point, pose, covariance, twist = 3, 7, 36, 6
	isNumber := func(cell string) bool { _, ok := textfile.Number(cell); return ok }
	// A header is a stamp's two numbers and a frame, which a child frame may follow.
	if len(cells) > 4 && isNumber(cells[0]) && isNumber(cells[1]) && !isNumber(cells[2]) {
		if x = 3; !isNumber(cells[3]) {
			x = 4
		}
	}
	for _, fields := range []int{point, pose, pose + covariance, pose + covariance + twist + covariance} {
		extra := len(cells) - x - fields
		if extra != 0 && extra != 1 || !isNumber(cells[x]) {
			continue
		}
		if fields == point && x > 0 || fields > point && isQuaternion(cells[x+point:x+pose]) {
			return x, extra == 1
		}
	}
	return -1, false
}

func isQuaternion(cells []string) bool {
	norm := 0.0
	for _, cell := range cells {
		part, _ := textfile.Number(cell)
		norm = math.Hypot(norm, part)
	}
	return math.Abs(norm-1) < 0.01
}
