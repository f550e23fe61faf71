// Package lookout is the perception node of a search. It feeds a [watch.Watch], does as the coordinator asks, and reports what the lasers say.
package lookout

import (
	"context"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/sense/watch"
	"quarry/nodes/internal/wire"
	"quarry/search"
)

// Config is what a lookout is told.
type Config struct {
	Plan        string
	Radii       []float64 // of the robots
	ScanTimeout time.Duration
	LinkTimeout time.Duration
}

// Outputs is where a lookout's messages go.
type Outputs struct {
	Report   func(*msgs.PerceptionReport)
	Floor    func(*msgs.FloorReport)
	Sighting func(watch.Sighting)
}

// A Moment is one time on two clocks. They differ only in a simulator.
type Moment struct {
	Wall  time.Duration // for the links between the nodes
	World time.Duration // by which people walk
}

// A Lookout is the state of a search's perception node. All its methods are for one goroutine.
type Lookout struct {
	*watch.Watch
	out         Outputs
	coordinator wire.Link
	sightings   sightings
	queues      []scanQueue // of each robot

	report   msgs.PerceptionReport
	repeats  wire.Repeater
	answered uint64 // the last request for the floor
	floorDue time.Duration
}

// GroundOf lays out a plan's floor for a watch.
func GroundOf(ctx context.Context, plan *search.Plan) (*watch.Ground, error) {
	cells, side, err := plan.Floor(ctx)
	if err != nil {
		return nil, err
	}
	g := plan.Game()
	return watch.NewGround(g.Layout(), cells, side, watch.Rules{Radius: g.Intruder.Radius, Body: g.Intruder.Body, Speed: g.Intruder.Speed, Sight: g.Sight}), nil
}

// New returns a lookout that has seen nothing yet.
func New(ground *watch.Ground, cfg Config, out Outputs) *Lookout {
	var robots []watch.Robot
	for _, radius := range cfg.Radii {
		robots = append(robots, watch.Robot{Radius: radius})
	}
	session := wire.NewSession()
	l := &Lookout{
		Watch: watch.New(ground, robots, cfg.ScanTimeout), out: out, coordinator: wire.Link{Timeout: cfg.LinkTimeout}, sightings: sightings{lastID: session >> 1},
		report: msgs.PerceptionReport{Session: session, Plan: cfg.Plan, Lasers: make([]msgs.LaserState, len(robots))},
	}
	l.queues = make([]scanQueue, len(robots))
	l.measure()
	return l
}

// OnLaserPose takes a driver's word on where its laser is.
func (l *Lookout) OnLaserPose(now Moment, robot int, m *msgs.LaserPose) {
	if mount := locate.Flatten(&m.Mount); geometry.Finite(mount.At.X, mount.At.Y, mount.Yaw) {
		l.SetMount(robot, mount)
	}
	l.OnPose(robot, now.World, locate.Reading{Stamp: locate.Stamp(m.Stamp), Pose: locate.Flatten(&m.Pose)}, locate.Error{Metres: m.Error, Radians: m.YawError})
	l.queues[robot].located = locate.Stamp(m.Stamp)
	l.readScans(now, robot)
	if l.collect(now) {
		l.send(now)
	}
}

// OnLaserScan takes a robot's scan.
func (l *Lookout) OnLaserScan(now Moment, robot int, m *msgs.LaserScan) {
	l.queues[robot].add(m)
	l.readScans(now, robot)
	newer := locate.Stamp(m.Header.Stamp) != locate.Stamp(l.report.Stamp)
	l.report.Stamp = m.Header.Stamp
	if l.collect(now) || newer {
		l.send(now)
	}
}

func (l *Lookout) readScans(now Moment, robot int) {
	for m := l.queues[robot].next(); m != nil; m = l.queues[robot].next() {
		l.OnScan(robot, now.World, m)
	}
}

// OnOrders takes what the coordinator asks.
func (l *Lookout) OnOrders(now Moment, m *msgs.SearchOrders) {
	r := &l.report
	if m.Plan != r.Plan || !l.coordinator.Accept(now.Wall, m.Session, m.Sequence) {
		return
	}
	news := m.Dismissed != r.Dismissed || m.Search != r.Search || m.Learning != r.Learning
	l.sightings.keep(m.Found)
	if m.Dismissed != r.Dismissed {
		if furniture, known := l.sightings.find(m.Dismissed); known {
			l.Dismiss(furniture)
		}
		l.sightings.forget()
	}
	if m.Search != r.Search {
		l.Forget()
		l.sightings.forget()
	}
	r.Dismissed, r.Search = m.Dismissed, m.Search
	l.setLearning(m.Learning)
	if news {
		l.send(now)
	}
	if m.Floor != 0 && (m.Floor != l.answered || now.Wall >= l.floorDue) {
		l.sendFloor(now, m.Floor)
	}
}

// Tick is called every [wire.Tick].
func (l *Lookout) Tick(now Moment) {
	if !l.coordinator.Alive(now.Wall) { // nobody vouches any more that the floor is empty
		l.setLearning(false)
	}
	if l.repeats.Due(now.Wall, false) {
		l.send(now)
	}
}

// Report returns the latest that was sent.
func (l *Lookout) Report() *msgs.PerceptionReport { return &l.report }

func (l *Lookout) setLearning(on bool) {
	l.report.Learning = on
	l.Learn(on)
}

// collect takes the watch's new sightings, and reports whether there were any.
func (l *Lookout) collect(now Moment) bool {
	fresh := l.Sightings()
	for _, s := range fresh {
		l.sightings.add(now.World, s)
		l.out.Sighting(s)
	}
	return len(fresh) > 0
}

func (l *Lookout) measure() {
	r := &l.report
	r.UnseenArea, r.NeverSeenArea = l.Unseen().Area(), l.NeverSeen().Area()
	r.Obstacles, r.Doors = uint32(l.Changes()), uint32(len(l.Doors()))
}

func (l *Lookout) send(now Moment) {
	r := &l.report
	l.repeats.Due(now.Wall, true)
	l.measure()
	for i := range r.Lasers {
		reach, err := l.Laser(i, now.World)
		if r.Lasers[i] = (msgs.LaserState{Reach: reach}); err != nil {
			r.Lasers[i].Fault = err.Error()
		}
	}
	r.Sighting, r.Position, r.InView = l.sightings.latest.id, wire.Point(l.sightings.latest.At), l.sightings.inView(now.World)
	r.Sequence++
	sent := *r
	sent.Lasers = slices.Clone(r.Lasers)
	l.out.Report(&sent)
}

func (l *Lookout) sendFloor(now Moment, request uint64) {
	const again = 500 * time.Millisecond
	l.answered, l.floorDue = request, now.Wall+again
	l.out.Floor(&msgs.FloorReport{
		Session: l.report.Session, Obstacles: uint32(l.Changes()), Request: request,
		Unseen: wire.PackRects(l.Unseen().Rects()), NeverSeen: wire.PackRects(l.NeverSeen().Rects()), Blocked: wire.PackRects(l.Obstacles()),
	})
}
