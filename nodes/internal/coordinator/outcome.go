package coordinator

import (
	"cmp"
	"fmt"
	"strings"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/wire"
)

// byWhatWasSeen is the outcome of a search that has neither found anything nor cleared the floor.
func (c *Coordinator) byWhatWasSeen(code uint16, why string) msgs.SearchStatus {
	seen := c.lasers
	switch {
	case seen.Search != c.orders.Search:
		return c.refused(code, why)
	case seen.NeverSeenArea == 0:
		return msgs.SearchStatus{Outcome: msgs.SearchStatusSearched, UnseenArea: seen.UnseenArea, ErrorCode: code, ErrorMsg: why}
	}
	return msgs.SearchStatus{
		Outcome: msgs.SearchStatusIncomplete, UnseenArea: seen.NeverSeenArea,
		ErrorCode: cmp.Or(code, msgs.SearchStatusOutOfSight), ErrorMsg: cmp.Or(why, "the search was over before the lasers had seen all the floor"),
	}
}

func (c *Coordinator) whyOutOfSight() string {
	if c.lasers.Doors > 0 {
		return "no robot can get to see the rest: a door is shut"
	}
	return "no robot can get to see the rest: something is in the way"
}

func (c *Coordinator) whyNoSweep() (code uint16, why string) {
	if lost := c.lostRobots(); len(lost) > 0 {
		return msgs.SearchStatusRobotLost, "without " + strings.Join(lost, " and ") + ", the robots are too few for a sweep"
	}
	return msgs.SearchStatusNoPlan, "no sweep was found for the floor and the lasers as they are"
}

func (c *Coordinator) lostRobots() (names []string) {
	for _, r := range c.Robots() {
		if r.Dropped {
			names = append(names, r.Name)
		}
	}
	return names
}

func (c *Coordinator) cancel(why string) {
	if c.job != nil {
		c.finish(c.byWhatWasSeen(msgs.SearchStatusCancelled, why))
	}
}

// finish ends the job, and halts the robots or sends them home.
func (c *Coordinator) finish(result msgs.SearchStatus) {
	j := c.job
	goesHome := j.kind == searching && j.ReturnToStart && result.Outcome != msgs.SearchStatusFound && result.ErrorCode != msgs.SearchStatusCancelled
	if goesHome {
		home := &job{request: request{kind: docking, done: j.done}}
		j.done = nil
		c.conclude(result)
		c.job = home
		c.prepare()
		return
	}
	said := c.conclude(result)
	c.caution.forget()
	c.Begin(fleet.Finished)
	c.Stop(msgs.Reason{Code: msgs.ReasonFinished, Text: said})
}

// conclude ends the job, tells whoever asked for it, and returns the same in words.
func (c *Coordinator) conclude(result msgs.SearchStatus) (said string) {
	j := c.job
	j.stopPlanning()
	c.job = nil
	switch {
	case j.kind == searching:
		c.reporter.setOutcome(result, j)
		said = Describe(&result)
	case j.kind == learning && result.ErrorMsg == "":
		said = "the floor has been learnt"
	case j.kind == learning:
		said = fmt.Sprintf("the floor has been learnt but for %.1f m²: %s", result.UnseenArea, result.ErrorMsg)
	case c.atStarts():
		said = "the robots are at their starts"
	default:
		said = "not all the robots have got to their starts"
	}
	j.answer(c.reporter.result)
	return said
}

// Describe puts an outcome into words.
func Describe(s *msgs.SearchStatus) string {
	why := ""
	if s.ErrorMsg != "" {
		why = ": " + s.ErrorMsg
	}
	switch s.Outcome {
	case msgs.SearchStatusFound:
		return "FOUND something at " + geometry.Format(wire.Vec(s.Position.Point))
	case msgs.SearchStatusClear:
		return "CLEAR: nobody is in"
	case msgs.SearchStatusSearched:
		return "SEARCHED all the floor, but somebody on the move may have slipped by" + why
	}
	return fmt.Sprintf("INCOMPLETE, with %.2f m² never seen%s", s.UnseenArea, why)
}
