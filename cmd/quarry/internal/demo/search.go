package demo

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"quarry/game"
	"quarry/internal/ros"
	"quarry/msgs"
)

const coordinator = "coordinator"

// SearchOptions says what [Search] adds to a demo's options.
type SearchOptions struct {
	Options
	Intruder      string
	PosesFile     string // or ""
	RecordDir     string // or ""
	FurnitureFile string // in which perception keeps what is dismissed
	// OnStatus is called with each status of the search.
	OnStatus func(*msgs.SearchStatus)
}

// A SearchResult is how one search ended.
type SearchResult struct {
	Status        msgs.SearchStatus `json:"-"` // its outcome is NONE if the context ended first
	MinSeparation float64           `json:"min_separation"`
	MinClearance  float64           `json:"min_clearance"`
}

// Search runs one search. With Watch, it runs as many as are asked for on the page, until ctx ends.
func Search(ctx context.Context, g *game.Search, options SearchOptions) (result SearchResult, err error) {
	m := &searchMonitor{options: options, heldAt: time.Now()}
	printed, err := run(ctx, options.Options, searchProcesses(g, options), m.open)
	if err != nil {
		return result, err
	}
	if err := json.Unmarshal(printed[sim], &result); err != nil && ctx.Err() == nil && options.Simulator == nil {
		return result, errNoReport
	}
	result.Status = m.result
	return result, nil
}

func searchProcesses(g *game.Search, options SearchOptions) []process {
	// The simulator waits for the drivers and for perception, so a busy machine need not stop the search.
	const timeout = "3.0"
	const simTime = "use_sim_time:=true"
	processes := []process{
		{name: sim, params: options.seeded(fmt.Sprintf("speed:=%f", options.Speed), "intruder:="+strconv.Quote(options.Intruder), "poses:="+strconv.Quote(options.PosesFile))},
		{name: coordinator, params: []string{simTime, "node_timeout:=" + timeout, "lost_after:=20.0", "planning_time:=60.0"}},
		{name: "perception", params: []string{simTime, "scan_timeout:=" + timeout, "furniture_file:=" + strconv.Quote(options.FurnitureFile)}},
		{name: pursuer, params: options.seeded()},
		options.viewer("record:=" + strconv.Quote(options.RecordDir)),
	}
	for _, robot := range g.Robots {
		processes = append(processes, driverOf(robot.Name, timeout, "scan_timeout:="+timeout,
			fmt.Sprintf("max_speed:=%f", min(max(robot.Speed, 0.02), 2)), fmt.Sprintf("max_turn_rate:=%f", min(max(robot.TurnRate, 0.1), 10))))
	}
	return options.complete(processes)
}

// A searchMonitor starts the demo's search, follows it, and stops its node when there is an outcome.
type searchMonitor struct {
	options        SearchOptions
	status, result msgs.SearchStatus
	heldAt         time.Time
}

func (m *searchMonitor) open(node *ros.Node) error {
	_, err := ros.Subscribe(node, "search_status", ros.QoS{Depth: 100}, func(s *msgs.SearchStatus) {
		m.options.OnStatus(s)
		if m.status = *s; s.Outcomes == m.result.Outcomes {
			return
		}
		if m.result = *s; !m.options.Watch {
			node.Every(m.linger(), func() { node.Stop(nil) })
		}
	})
	if err != nil {
		return err
	}
	command, err := ros.Advertise[msgs.String](node, "command", ros.Reliable)
	if err != nil {
		return err
	}
	node.Every(100*time.Millisecond, func() {
		s := &m.status
		if !m.options.Watch && s.Outcomes == 0 && !s.Searching && s.Hold.Code == msgs.ReasonNotStarted {
			_ = command.Publish(&msgs.String{Data: "start"}) // it is repeated until it is obeyed
		}
		if err := m.checkHold(); err != nil {
			node.Stop(err)
		}
	})
	return nil
}

// linger is the time for which the nodes go on after the outcome. A record waits for the last word on the floor.
func (m *searchMonitor) linger() time.Duration {
	if m.options.RecordDir != "" {
		return time.Second
	}
	return time.Millisecond
}

// checkHold gives up on a demo that a fault has held up for good. The nodes prove the plan before they speak.
func (m *searchMonitor) checkHold() error {
	const patience = 2 * time.Minute
	heard, hold := m.status.Promise != "", m.status.Hold
	waits := hold.Code == msgs.ReasonNotStarted && (m.options.Watch || !m.status.Searching)
	switch {
	case heard && (waits || hold.Code == msgs.ReasonNone || hold.Code == msgs.ReasonFinished || hold.Code == msgs.ReasonEmergencyStop):
		m.heldAt = time.Now()
	case time.Since(m.heldAt) < patience:
	case !heard:
		return errors.New("nothing has come from the coordinator for two minutes: does a firewall block UDP on loopback?")
	default:
		return errors.New("the search has been held up for two minutes: " + hold.Text)
	}
	return nil
}
