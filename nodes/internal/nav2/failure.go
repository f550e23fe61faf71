package nav2

import (
	"cmp"
	"fmt"

	"quarry/internal/ros/interfaces"
)

// Each of Nav2's actions has a range of error codes, from Jazzy to Lyrical. Jazzy gives only the code.
var ranges = []struct {
	firsts []uint16 // of the actions that have these causes
	causes []string
}{
	{[]uint16{1}, []string{"one of its servers rejected a goal", "one of its servers did not answer"}},
	{[]uint16{100}, []string{
		"its controller failed", "it has no such controller", "its controller lacks a transform", "its path is not valid",
		"its controller ran out of patience", "the robot makes no progress", "its controller finds no safe velocity",
		"its controller timed out", "its controller did not answer in time",
	}},
	{[]uint16{200, 300}, []string{
		"its planner failed", "it has no such planner", "its planner lacks a transform", "the robot is off its map",
		"the goal is off its map", "the robot is on an obstacle of its costmap", "the goal is on an obstacle of its costmap",
		"its planner timed out", "it finds no path",
	}},
	{[]uint16{309}, []string{"its planner was given no poses"}},
	{[]uint16{400}, []string{
		"its route server failed", "its route server lacks a transform", "it has no valid route graph",
		"it finds no node of its route graph for the robot or the goal", "its route server timed out", "it finds no route",
		"an operation on its route failed", "its route server has an edge scorer that does not fit the request",
	}},
	{[]uint16{500}, []string{
		"its smoother failed", "it has no such smoother", "its smoother timed out", "its smoothed path meets an obstacle",
		"it cannot smooth the path", "the path to smooth is not valid",
	}},
	{[]uint16{600}, []string{
		"its waypoint follower failed", "the task at a waypoint failed", "it was given no waypoints", "it missed a waypoint",
	}},
	{[]uint16{700, 710, 720, 730}, []string{"a recovery failed", "a recovery timed out", "a recovery lacks a transform"}},
	{[]uint16{703, 714, 723}, []string{"a recovery would meet an obstacle"}},
	{[]uint16{713, 724}, []string{"a recovery was given a bad distance or speed"}},
	{[]uint16{740}, []string{"its wait failed", "its wait timed out"}},
	{[]uint16{901}, []string{
		"it knows no such dock, or lacks a transform to what it follows", "its dock is not valid, or it cannot detect what it follows",
		"it cannot get in front of the dock, or keep up with what it follows", "it cannot detect the dock, or its following timed out",
		"it cannot steer to the dock", "the dock does not charge", "its docking timed out",
	}},
	{[]uint16{999}, []string{"its docking or following failed"}},
	{[]uint16{9000, 9100}, []string{
		"its navigator failed", "it cannot load its behaviour tree", "its navigator lacks a transform", "its navigator timed out",
	}},
}

// cause returns the text of an error code, or "".
func cause(code uint16) string {
	for _, r := range ranges {
		for _, first := range r.firsts {
			if code >= first && int(code-first) < len(r.causes) {
				return r.causes[code-first]
			}
		}
	}
	return ""
}

// failure says why a goal was not reached, or nothing if it was.
func failure(result interfaces.NavigateResult) string {
	switch result.Status {
	case interfaces.GoalStatusStatusSucceeded:
		return ""
	case interfaces.GoalStatusStatusCanceled:
		return "someone else cancelled Nav2's goal"
	}
	why := fmt.Sprintf("Nav2 aborted the goal: %.200s", cmp.Or(result.ErrorMessage, cause(result.ErrorCode), "its log says why"))
	if result.ErrorCode != 0 {
		why += fmt.Sprintf(" (error %d)", result.ErrorCode)
	}
	return why
}
