package nodes

import (
	"fmt"
	"strings"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// The topics of a search.
const (
	searchStatusTopic = "search_status"
	sightingTopic     = "sighting"
	unseenTopic       = "unseen"
	neverSeenTopic    = "never_seen"
	searchOrdersTopic = "search_orders"
	perceptionTopic   = "perception/report"
	floorTopic        = "perception/floor"
	drawTopic         = "pursuer/draw"
)

type coordinatorNode struct{ cfg coordinator.Config }

func newCoordinatorNode() *coordinatorNode { return &coordinatorNode{coordinator.Defaults()} }

func (n *coordinatorNode) declare(p *parameters) {
	cfg := &n.cfg
	ros.Declare(&p.Params, &cfg.Autostart, "autostart", "Search without being told to. Meant for simulators.")
	p.seconds(&cfg.Timeout, "node_timeout", 0.1, 60, "Seconds of silence from another node after which the robots stop.")
	p.seconds(&cfg.LostAfter, "lost_after", 0.5, 3600, "Seconds for which a robot or its laser may be out of order before the rest go on without it.")
	p.seconds(&cfg.PlanningTime, "planning_time", 0.1, 3600, "Seconds in which to find a new sweep after a mishap. If none is found, the robots tour the floor.")
}

func (n *coordinatorNode) start(h *host) error {
	n.cfg.WorldTime = newWorldClock(h).at
	publishStatus := advertise[msgs.SearchStatus](h, searchStatusTopic, ros.QoS{TransientLocal: true, Depth: 1})
	c := coordinator.New(h.searchPlan, n.cfg, coordinator.Outputs{
		Outputs:      fleetOutputs(h),
		SearchOrders: advertise[msgs.SearchOrders](h, searchOrdersTopic, ros.Reliable),
		Status:       func(s *msgs.SearchStatus) { publishStatus(stampStatus(h, s)) },
	})
	subscribe(h, perceptionTopic, repeated, c.OnPerception)
	subscribe(h, floorTopic, ros.QoS{Depth: 1}, c.OnFloor)
	subscribe(h, drawTopic, repeated, c.OnDraw)
	s := c.Status()
	h.Every(wire.Tick, func() {
		c.Tick(h.now())
		diagnoseFleet(h, c.Fleet, "promise", s.Promise, "unseen_area", fmt.Sprintf("%.1f m²", s.UnseenArea), "note", s.Note, "lost", strings.Join(s.Lost, " "))
	})
	if err := serveSearch(h, c); err != nil {
		return err
	}
	return connectFleet(h, c.Fleet, func() string { return fmt.Sprintf("with %.1f m² unseen", s.UnseenArea) })
}

// stampStatus gives a status's position its frame and time.
func stampStatus(h *host, s *msgs.SearchStatus) *msgs.SearchStatus {
	s.Position.Header = mapHeader(h)
	return s
}

func mapHeader(h *host) msgs.Header {
	return msgs.Header{Stamp: ros.Stamp(h.Now()), FrameID: locate.DefaultFrame}
}

// A worldClock tells the time by which robots drive and people walk. With use_sim_time that is the simulator's, made never to turn back.
type worldClock struct {
	simulated    bool
	latest, lost time.Duration // the simulator's time, and all that it has turned back by
}

func newWorldClock(h *host) *worldClock {
	c := &worldClock{simulated: h.SimTime()}
	h.OnClock(func(now time.Time, wentBack bool) {
		if wentBack {
			c.latest, c.lost = 0, c.lost+c.latest
		}
		c.reach(time.Duration(now.UnixNano()))
	})
	return c
}

// reach takes a time that the simulator has come to.
func (c *worldClock) reach(stamp time.Duration) { c.latest = max(c.latest, stamp) }

func (c *worldClock) at(now time.Duration) time.Duration {
	if c.simulated {
		return c.latest + c.lost
	}
	return now
}

// searchPursuerNode draws the stages of a likely search.
type searchPursuerNode struct{ seed *uint64 }

func (n *searchPursuerNode) declare(p *parameters) {
	p.seed(&n.seed, "Makes the draws repeatable, and so predictable. Below 0, they come from the operating system.")
}

func (n *searchPursuerNode) start(h *host) error {
	p := coordinator.NewPursuer(h.setup.Plan, n.seed, advertise[msgs.StageDraw](h, drawTopic, ros.Reliable))
	subscribe(h, searchOrdersTopic, repeated, p.OnOrders)
	h.Every(wire.Tick, func() { p.Tick(h.now()) })
	h.diagnose("", "", "ready")
	return nil
}
