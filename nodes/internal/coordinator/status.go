package coordinator

import (
	"time"

	"quarry/msgs"
)

// A reporter holds the status, and sends it when it is due.
type reporter struct {
	send   func(*msgs.SearchStatus)
	status msgs.SearchStatus
	result msgs.SearchStatus // the status as the last search ended

	sent msgs.SearchStatus
	due  time.Duration
}

func (r *reporter) clearOutcome() {
	s := &r.status
	s.Outcome, s.Position, s.ErrorCode, s.ErrorMsg = msgs.SearchStatusNone, msgs.PointStamped{}, msgs.SearchStatusNoError, ""
}

func (r *reporter) setOutcome(result msgs.SearchStatus, j *job) {
	s := &r.status
	s.Outcome, s.Position, s.UnseenArea, s.ErrorCode, s.ErrorMsg = result.Outcome, result.Position, result.UnseenArea, result.ErrorCode, result.ErrorMsg
	s.Searching, s.SecondsLeft, s.Promise, s.Chance = false, 0, j.promise, j.chance
	if result.Outcome == msgs.SearchStatusClear {
		s.Chance = 1
	}
	s.Outcomes++
	r.result = *s
}

func (r *reporter) sendIfDue(now time.Duration) {
	const period = 200 * time.Millisecond
	s, last := &r.status, &r.sent
	changed := s.Outcomes != last.Outcomes || s.Activity != last.Activity || s.Promise != last.Promise || s.Hold != last.Hold || s.Note != last.Note
	if changed || now >= r.due {
		r.sent, r.due = *s, now+period
		sent := *s
		r.send(&sent)
	}
}

func (c *Coordinator) report(now time.Duration) {
	s, j := &c.reporter.status, c.job
	s.Hold, s.Lost, s.Activity, s.Searching = c.Orders().Hold, c.lostRobots(), msgs.SearchStatusIdle, false
	if s.Outcome == msgs.SearchStatusNone { // an outcome keeps its own
		s.UnseenArea = c.lasers.UnseenArea
	}
	if j != nil {
		s.Activity, s.Searching, s.SecondsLeft = j.kind, j.kind == searching, c.secondsLeft()
		if j.phase == planning {
			s.Activity = msgs.SearchStatusPlanning
		}
	}
	if s.Searching {
		s.Promise, s.Chance, s.Seconds = j.promise, j.chance, (c.cfg.WorldTime(now) - j.began).Seconds()
	}
	c.reporter.sendIfDue(now)
}

func (c *Coordinator) secondsLeft() float64 {
	switch j := c.job; {
	case j.kind == docking:
		return 0
	case j.drive == nil:
		return c.nominal
	case j.stage != nil:
		return max(c.nominal-j.stage.Seconds(), 0) + j.drive.secondsLeft()
	default:
		return j.drive.secondsLeft()
	}
}
