package nodes

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"quarry/internal/input/badinput"
	"quarry/internal/ros"
	"quarry/internal/safefile"
	"quarry/msgs"
	"quarry/nodes/internal/viewer"
	"quarry/nodes/internal/wire"
)

// searchViewerNode is the viewer of a search, which also keeps its record.
type searchViewerNode struct {
	*viewerNode
	recordDir string
}

func newSearchViewerNode() *searchViewerNode { return &searchViewerNode{viewerNode: newViewerNode()} }

func (n *searchViewerNode) declare(p *parameters) {
	n.viewerNode.declare(p)
	ros.Declare(&p.Params, &n.recordDir, "record", "A directory in which each search leaves a picture and a JSON file. It is made if need be.")
}

func (n *searchViewerNode) start(h *host) error {
	keep, err := n.openRecord(h)
	if err != nil {
		return err
	}
	out := viewerOutputs(h)
	out.Walk = advertise[msgs.Twist](h, intruderWalkTopic, ros.Reliable)
	board := viewer.NewSearchBoard(h.search, h.setup.Plan, out, keep)
	h.atExit(board.Close)
	subscribe(h, ordersTopic, repeated, func(now time.Duration, o *msgs.Orders) {
		if n.leader.Accept(now, o.Session, o.Sequence) {
			n.mismatch = wire.Mismatch(wire.Coordinator, o.Plan, h.setup.Plan).Text
			board.OnOrders(o)
		}
	})
	subscribe(h, searchStatusTopic, repeated, func(_ time.Duration, s *msgs.SearchStatus) {
		if n.mismatch == "" {
			board.OnSearchStatus(s)
		}
	})
	latest := ros.QoS{BestEffort: true, Depth: 1}
	subscribe(h, unseenTopic, latest, func(_ time.Duration, m *msgs.OccupancyGrid) { board.OnUnseen(m) })
	subscribe(h, neverSeenTopic, latest, func(_ time.Duration, m *msgs.OccupancyGrid) { board.OnNeverSeen(m) })
	subscribe(h, sightingTopic, repeated, func(_ time.Duration, m *msgs.PointStamped) { board.OnSighting(m.Point) })
	subscribe(h, perceptionTopic, latest, func(_ time.Duration, m *msgs.PerceptionReport) { board.OnPerception(m) })
	subscribe(h, intruderPoseTopic, latest, func(_ time.Duration, m *msgs.PoseStamped) { board.OnIntruder(m.Pose.Position) })
	return n.show(h, board, wire.Coordinator, func() bool { return obeysPerson(h, intruderPoseTopic, intruderWalkTopic) })
}

// openRecord returns nil if no record is wanted. The files are written aside, so that no picture holds up a stop.
func (n *searchViewerNode) openRecord(h *host) (keep func(*viewer.Record), err error) {
	if n.recordDir == "" {
		return nil, nil
	}
	if err = os.MkdirAll(n.recordDir, 0o777); err == nil {
		err = safefile.Check(filepath.Join(n.recordDir, "search.json"))
	}
	if err != nil {
		return nil, badinput.Errorf("the parameter record names a directory that cannot be written in: %w", err)
	}
	var writing sync.WaitGroup
	var turn sync.Mutex
	h.atExit(writing.Wait)
	return func(record *viewer.Record) {
		ended := time.Now()
		writing.Go(func() {
			turn.Lock()
			defer turn.Unlock()
			if stem, err := record.Write(n.recordDir, ended); err != nil {
				h.Errorf("the search's record was not written: %v", err)
			} else {
				_, _ = fmt.Fprintf(h.stderr, "The record is in %s.json and .png\n", stem)
			}
		})
	}, nil
}
