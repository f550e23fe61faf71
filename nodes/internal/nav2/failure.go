package nav2

import (
	"cmp"
	"fmt"

	"quarry/internal/ros/interfaces"
)

// causes are the error codes of Nav2's controller and planner. Jazzy gives only the code.
var causes = map[uint16]string{
	101: "it has no such controller",
	102: "its controller lacks a transform",
	103: "its path is not valid",
	104: "its controller ran out of patience",
	105: "the robot makes no progress",
	106: "its controller finds no safe velocity",
	107: "its controller timed out",
	201: "it has no such planner",
	202: "its planner lacks a transform",
	203: "the robot is off its map",
	204: "the goal is off its map",
	205: "the robot is on an obstacle of its costmap",
	206: "the goal is on an obstacle of its costmap",
	207: "its planner timed out",
	208: "it finds no path",
}

// failure says why a goal was not reached, or nothing if it was.
func failure(result interfaces.NavigateResult) string {
	switch result.Status {
	case interfaces.GoalStatusStatusSucceeded:
		return ""
	case interfaces.GoalStatusStatusCanceled:
		return "someone else cancelled Nav2's goal"
	}
	why := fmt.Sprintf("Nav2 aborted the goal: %.200s", cmp.Or(result.ErrorMessage, causes[result.ErrorCode], "its log says why"))
	if result.ErrorCode != 0 {
		why += fmt.Sprintf(" (error %d)", result.ErrorCode)
	}
	return why
}
