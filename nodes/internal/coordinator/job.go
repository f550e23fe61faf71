package coordinator

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/wire"
	"quarry/search"
)

// A kind of job is named by its activity in SearchStatus.
const (
	searching = msgs.SearchStatusSearching
	learning  = msgs.SearchStatusLearning
	docking   = msgs.SearchStatusDocking
)

// A request is what the operator has asked for.
type request struct {
	kind uint8
	Goal
	done func(msgs.SearchStatus) // may be nil
}

func (r *request) answer(result msgs.SearchStatus) {
	if done := r.done; done != nil {
		r.done = nil
		done(result)
	}
}

// A phase is how far a job has come.
type phase uint8

const (
	preparing phase = iota // the robots come to rest, and perception catches up
	planning
	homing // to the starts
	driving
	settling // the last scans come in
)

// A job is a search, a tour to learn the floor, or the drive to the starts.
type job struct {
	request
	began, askedAt time.Duration // in the world's time
	doubted        time.Duration // when the floor was last not known to be clear
	ignored        uint64        // a sighting that is older than the job, or has been reported

	phase   phase
	since   time.Duration // when the phase began
	floor   uint64        // the request for the floor that the next course is made on
	abandon context.CancelFunc

	course
	underWay bool // it has had a course
	homed    bool // the robots have been to their starts for it
	retries  retries
	blocks   []geometry.Vec // where a way was blocked, once for each time
	lost     bool           // it has dropped a robot
}

// A course is the steps that are being driven, and what they were made for.
type course struct {
	drive   *drive
	promise string
	stage   *search.Stage // of a likely plan
	stages  uint32        // that are over
	chance  float64

	sight      float64
	perception uint64 // its session
	doors      uint32
	obstacles  int    // how many squares were blocked
	checked    uint32 // the latest change of those that the steps are known to miss
}

// ask takes a request, or none, in place of any that waits for the fleet to start.
func (c *Coordinator) ask(r *request) {
	if c.asked != nil {
		c.asked.answer(c.refused(msgs.SearchStatusCancelled, "it was cancelled before the robots started"))
	}
	c.asked = r
}

func (c *Coordinator) refused(code uint16, why string) msgs.SearchStatus {
	return msgs.SearchStatus{Outcome: msgs.SearchStatusIncomplete, UnseenArea: c.lasers.floorArea, ErrorCode: code, ErrorMsg: why}
}

// followStarts begins what was asked for once the fleet has started. A plain start goes on with the job, or begins a search.
func (c *Coordinator) followStarts(now time.Duration) {
	asked, started := c.asked, c.Orders().Starts != c.starts
	c.starts = c.Orders().Starts
	switch {
	case started && (asked != nil || c.job == nil):
		c.asked = nil
		c.begin(c.cfg.WorldTime(now), *cmp.Or(asked, &request{kind: searching}))
	case asked != nil && !c.Starting():
		c.asked = nil
		asked.answer(c.refused(msgs.SearchStatusNotStarted, "the robots did not start: "+cmp.Or(c.Refusal().Text, "they were told to stop")))
	}
}

func (c *Coordinator) begin(worldTime time.Duration, r request) {
	if c.job != nil && c.job.kind == r.kind {
		c.carryOn(worldTime, r)
		return
	}
	if c.job != nil {
		c.conclude(c.byWhatWasSeen(msgs.SearchStatusCancelled, "the robots were given other work"))
	}
	if r.Dismiss {
		c.orders.Dismissed = c.orders.Found
	}
	if r.kind != docking { // a later dismiss is not about this sighting
		c.orders.Found = 0
	}
	halted := c.halted
	c.halted, c.job = nil, &job{began: worldTime, course: course{promise: string(c.plan.Promise())}}
	switch {
	case r.kind == searching && halted != nil:
		c.job = halted
	case r.kind != docking:
		c.orders.Search, c.orders.Stage = wire.NewSession(), 0
		c.reporter.status.Note = ""
	}
	j := c.job
	j.request, j.askedAt, j.doubted, j.ignored = r, worldTime, worldTime, c.lasers.Sighting
	if r.kind == searching {
		c.reporter.clearOutcome()
	}
	if j == halted && j.phase == driving && !r.Dismiss {
		c.Begin(fleet.UnderWay)
		return
	}
	c.prepare()
}

// carryOn takes a request for the job that is under way. A goal replaces the one before, and a mere word does not.
func (c *Coordinator) carryOn(worldTime time.Duration, r request) {
	if r.done != nil {
		c.job.answer(c.byWhatWasSeen(msgs.SearchStatusCancelled, "a newer goal has taken the search over"))
		c.job.request, c.job.askedAt = r, worldTime
	}
}

// prepare halts the robots, for a new course to be found from where they stand.
func (c *Coordinator) prepare() {
	c.job.stopPlanning()
	c.job.phase, c.job.floor, c.job.stage = preparing, 0, nil
	c.caution.forget()
	c.Begin(fleet.UnderWay)
}

func (j *job) stopPlanning() {
	if j.abandon != nil {
		j.abandon()
		j.abandon = nil
	}
}

// mishap has the rest of the job planned again, and says why.
func (c *Coordinator) mishap(format string, args ...any) {
	if c.job != nil {
		c.note(format, args...)
		c.prepare()
	} else if c.halted != nil {
		c.halted.phase = preparing
	}
}

func (c *Coordinator) note(format string, args ...any) {
	c.reporter.status.Note = fmt.Sprintf(format, args...)
	c.out.Log.Warnf("%s", c.reporter.status.Note)
}

// dropLost goes on without a robot that has been out of order for too long.
func (c *Coordinator) dropLost(now time.Duration) {
	robot, why, last := c.casualties.overdue(now)
	if robot < 0 {
		return
	}
	why = c.Robots()[robot].Name + " is lost: " + why
	if last {
		if c.job != nil {
			c.finish(c.byWhatWasSeen(msgs.SearchStatusRobotLost, "no robot is left; "+why))
		}
		return
	}
	c.Drop(robot)
	c.Recover(now)
	if c.job != nil {
		c.job.lost, c.job.retries = true, retries{}
	}
	c.mishap("%s", why)
}
