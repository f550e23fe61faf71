package nodes

import (
	"fmt"
	"time"

	"quarry/internal/ros"
	"quarry/internal/ros/cdr"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
	"quarry/nodes/internal/wire"
)

// searchGoal, searchResult and searchFeedback are the three parts of quarry_msgs/action/Search.
type (
	searchGoal struct {
		timeLimit              float64
		returnToStart, dismiss bool
	}
	searchResult   struct{ msgs.SearchStatus } // of which it sends five fields
	searchFeedback struct{ status *msgs.SearchStatus }
)

func (g *searchGoal) Code(c *cdr.Codec) {
	cdr.Number(c, &g.timeLimit)
	cdr.Number(c, &g.returnToStart)
	cdr.Number(c, &g.dismiss)
}

func (r searchResult) Code(c *cdr.Codec) {
	cdr.Number(c, &r.Outcome)
	cdr.Nested(c, &r.Position)
	cdr.Number(c, &r.UnseenArea)
	cdr.Number(c, &r.ErrorCode)
	cdr.String(c, &r.ErrorMsg)
}

func (f searchFeedback) Code(c *cdr.Codec) { cdr.Nested(c, f.status) }

// searchServer offers a coordinator's search as an action.
type searchServer struct {
	*host
	coordinator *coordinator.Coordinator
	latest      *ros.Goal // of those that the coordinator was given; may be nil
}

// serveSearch does nothing where the transport has no services.
func serveSearch(h *host, c *coordinator.Coordinator) error {
	if !h.HasServices() {
		return nil
	}
	s := &searchServer{host: h, coordinator: c}
	h.Every(200*time.Millisecond, s.report)
	h.atExit(s.abandon)
	return ros.ServeAction(h.Node, ros.Action[searchGoal]{
		Name: "search", Type: "quarry_msgs/action/Search", NoResult: searchResult{}, Start: s.start,
		Cancel: func(*ros.Goal) { c.Cancel(h.now()) },
	})
}

func (s *searchServer) start(goal *ros.Goal, asked searchGoal) {
	const longest = 1e9 // seconds, which a Duration still holds
	end := func(result msgs.SearchStatus) {
		goal.End(result.ErrorCode == msgs.SearchStatusNoError, searchResult{*stampStatus(s.host, &result)})
	}
	if !(asked.timeLimit >= 0) { // a rejection could not say why
		end(msgs.SearchStatus{
			Outcome: msgs.SearchStatusIncomplete, UnseenArea: s.coordinator.Status().UnseenArea,
			ErrorCode: msgs.SearchStatusNotStarted, ErrorMsg: fmt.Sprintf("time_limit is %g, and must be 0 or more", asked.timeLimit),
		})
		return
	}
	s.latest = goal
	s.coordinator.Search(s.now(), coordinator.Goal{
		TimeLimit: wire.Seconds(min(asked.timeLimit, longest)), ReturnToStart: asked.returnToStart, Dismiss: asked.dismiss,
	}, end)
}

// report waits for the work to begin: till then, the status holds the outcome of the search before.
func (s *searchServer) report() {
	if status := *s.coordinator.Status(); s.latest != nil && status.Activity != msgs.SearchStatusIdle {
		s.latest.Report(searchFeedback{stampStatus(s.host, &status)})
	}
}

// abandon ends a goal with the node, or its client would wait for ever.
func (s *searchServer) abandon() {
	const timeToReply = 200 * time.Millisecond
	if s.latest != nil && !s.latest.Ended() {
		s.coordinator.Cancel(s.now())
		time.Sleep(timeToReply)
	}
}
