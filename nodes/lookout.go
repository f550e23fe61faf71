package nodes

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/lookout"
	"quarry/nodes/internal/sense/watch"
	"quarry/nodes/internal/wire"
)

func laserPoseTopic(robot string) string { return robot + "/laser_pose" }

// lookoutNode is the perception node of a search.
type lookoutNode struct {
	cfg           lookout.Config
	furnitureFile string

	lookout *lookout.Lookout
	clock   *worldClock
}

func newLookoutNode() *lookoutNode {
	return &lookoutNode{cfg: lookout.Config{ScanTimeout: driver.Defaults().ScanTimeout, LinkTimeout: time.Second}}
}

func (n *lookoutNode) declare(p *parameters) {
	p.seconds(&n.cfg.ScanTimeout, "scan_timeout", 0.05, 60, "Seconds without a sound scan after which a laser does not count, and the robots stop.")
	ros.Declare(&p.Params, &n.furnitureFile, "furniture_file", "The file that keeps what was dismissed and learnt, if not one for this plan under `$ROS_HOME/quarry`.")
}

func (n *lookoutNode) start(h *host) error {
	ground, err := lookout.GroundOf(context.Background(), h.searchPlan)
	if err != nil {
		return err
	}
	n.cfg.Plan, n.clock = h.setup.Plan, newWorldClock(h)
	for _, robot := range h.setup.Robots {
		n.cfg.Radii = append(n.cfg.Radii, robot.Radius)
	}
	publishSighting := advertise[msgs.PointStamped](h, sightingTopic, ros.Reliable)
	l := lookout.New(ground, n.cfg, lookout.Outputs{
		Report: advertise[msgs.PerceptionReport](h, perceptionTopic, ros.Reliable),
		Floor:  advertise[msgs.FloorReport](h, floorTopic, ros.QoS{Depth: 1}),
		Sighting: func(s watch.Sighting) {
			publishSighting(&msgs.PointStamped{Header: mapHeader(h), Point: wire.Point(s.At)})
		},
	})
	n.lookout = l
	if err := keepFurniture(h, l.Watch, n.furnitureFile); err != nil {
		return err
	}
	for i, robot := range h.setup.Names() {
		n.follow(h, i, robot)
	}
	subscribe(h, searchOrdersTopic, repeated, func(now time.Duration, m *msgs.SearchOrders) { l.OnOrders(n.moment(now), m) })
	h.Every(wire.Tick, func() { l.Tick(n.moment(h.now())) })
	unseen, neverSeen := advertise[msgs.OccupancyGrid](h, unseenTopic, ros.Latched), advertise[msgs.OccupancyGrid](h, neverSeenTopic, ros.Latched)
	h.Every(time.Second/2, func() {
		unseen(gridOf(mapHeader(h), l.Unseen()))
		neverSeen(gridOf(mapHeader(h), l.NeverSeen()))
		n.diagnose(h)
	})
	return nil
}

func (n *lookoutNode) moment(now time.Duration) lookout.Moment {
	return lookout.Moment{Wall: now, World: n.clock.at(now)}
}

// follow reads one robot's poses, its detections, and the scans that its driver reads.
func (n *lookoutNode) follow(h *host, i int, robot string) {
	backlog := ros.QoS{BestEffort: true, Depth: 32} // a scan that is skipped gives the intruder ground
	frames := robotFrames{}
	var scanTopic string
	opened := map[string]bool{}
	readScans := func(topic string) {
		if scanTopic = topic; opened[topic] {
			return
		}
		opened[topic] = true
		subscribe(h, topic, backlog, func(now time.Duration, m *msgs.LaserScan) {
			if topic == scanTopic {
				frames.laser = m.Header.FrameID
				n.lookout.OnLaserScan(n.moment(now), i, m)
			}
		})
	}
	usual, _ := h.Resolve(robot + "/scan") // subscribe keeps any error
	readScans(usual)
	subscribe(h, laserPoseTopic(robot), backlog, func(now time.Duration, m *msgs.LaserPose) {
		readScans(cmp.Or(m.ScanTopic, usual))
		frames.pose = m
		n.clock.reach(locate.Stamp(m.Stamp))
		n.lookout.OnLaserPose(n.moment(now), i, m)
	})
	followDetections(h, robot+"/detections", &frames, func(now time.Duration, people []geometry.Vec) {
		n.lookout.OnDetections(i, n.clock.at(now), people)
	})
}

func (n *lookoutNode) diagnose(h *host) {
	report, concern := n.lookout.Report(), ""
	for i, laser := range report.Lasers {
		if laser.Fault != "" {
			concern = cmp.Or(concern, "the scans of "+h.setup.Robots[i].Name+" do not count: "+laser.Fault)
		}
	}
	h.diagnose("", concern, "ready", "unseen_area", fmt.Sprintf("%.1f m²", report.UnseenArea), "shut_doors", fmt.Sprint(report.Doors))
}

func gridOf(header msgs.Header, region watch.Region) *msgs.OccupancyGrid {
	const occupied = 100
	origin, side, columns, rows := region.Grid()
	grid := &msgs.OccupancyGrid{Header: header, Data: make([]int8, columns*rows), Info: msgs.MapMetaData{
		Resolution: float32(side), Width: uint32(columns), Height: uint32(rows), Origin: locate.Raise(geometry.Pose{At: origin}),
	}}
	for i := range grid.Data {
		if region.HasCell(i%columns, i/columns) {
			grid.Data[i] = occupied
		}
	}
	return grid
}
