package viewer

import (
	"math"
	"net/http"
	"slices"
	"sync"

	"quarry/internal/geometry"
	floor "quarry/internal/layout"
	"quarry/internal/scene"
	"quarry/msgs"
)

// A Subject is a [Board] or a [SearchBoard].
type Subject interface {
	Tick(trouble string, person bool)
	OnStatus(robot int, s *msgs.DriverStatus)
	OnOrders(*msgs.Orders)
	OnPoseError(robot int, m *msgs.PoseError)

	base() *console
	page() string         // the file of its page
	route(*http.ServeMux) // adds what only its page asks for
	snapshot() snapshot
}

// A mission is what a console must know of the robots' work. It is asked with the lock held.
type mission interface {
	buttons() []string // besides those of every page
	running() bool
	era() uint32         // changes when some commands are obeyed
	awaits(request) bool // whether start, or one of its buttons, has yet to be obeyed
}

// A console is what a game's board and a search's have in common: the robots, the buttons and the emergency stop.
type console struct {
	mission mission
	leader  string // the node that gives the orders
	ground  *scene.Ground
	plan    string
	out     Outputs

	mu         sync.Mutex
	trouble    string // why the leader's last word is not to be believed
	person     bool   // the other side takes its moves from a person
	drivers    []*msgs.DriverStatus
	poseErrors []msgs.PoseError
	identified int // the robot that turns to show which it is, or -1
	hold       msgs.Reason
	started    bool
	starts     uint32
	stop       stop
	stops      int     // how often it has been pressed
	press      float64 // the last time
	request    request
	edition    int // of what is drawn over the ground
}

func newConsole(m mission, l *floor.Layout, planID string, out Outputs, leader string) *console {
	return &console{
		mission: m, leader: leader, ground: scene.NewGround(l), plan: planID, out: out, trouble: "waiting for the node " + leader,
		drivers: make([]*msgs.DriverStatus, len(l.Robots)), poseErrors: make([]msgs.PoseError, len(l.Robots)), identified: -1,
	}
}

func (c *console) base() *console { return c }

// sound reports whether numbers from another node can be drawn.
func sound(numbers ...float64) bool {
	const greatest = 1e100
	return !slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) < greatest) })
}

// Tick comes ten times a second. It takes what the node knows of its peers, and repeats a stop that is pressed.
// Trouble says why the leader's last word is not to be believed, or is empty.
func (c *console) Tick(trouble string, person bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.trouble, c.person = trouble, person
	c.request.ticks++
	c.settleRequest()
	c.repeatStop()
}

// OnStatus takes a driver's report. Nil says that the driver is lost.
func (c *console) OnStatus(robot int, s *msgs.DriverStatus) {
	if s != nil && !sound(s.Position.X, s.Position.Y, s.Yaw) {
		s = nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drivers[robot] = s
}

// OnOrders takes the fleet's orders, which say why the robots are held, and which should be turning to show which it is.
func (c *console) OnOrders(o *msgs.Orders) {
	if o.Plan != c.plan || len(o.Orders) != len(c.drivers) {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.hold, c.started, c.starts = o.Hold, o.Running, o.Starts
	c.identified = slices.IndexFunc(o.Orders, func(order msgs.Order) bool { return order.Kind == msgs.OrderIdentify })
	c.settleRequest()
}

// OnPoseError takes a driver's word on how wrong its pose may be.
func (c *console) OnPoseError(robot int, m *msgs.PoseError) {
	if !sound(m.Metres) || m.Metres < 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.poseErrors[robot] = *m
}

// A standing is the part of a view that every page has.
type standing struct {
	Plan           string
	Status, Detail string
	Tone           string // idle, playing, capture, clear, warning or stopped
	Robots         []pose
	Identified     int // the robot that turns to show which it is, or -1
	Edition        int // changes when the drawing does
	Person         bool
	Ending         string

	Unavailable  map[string]string // why not, by button
	Disobedience string
	Stops        int      // how often the page's stop has been pressed
	Stopped      bool     // and it still is
	Unstopped    []string // the robots that have not confirmed it
}

type pose struct {
	At      geometry.Vec
	Yaw     float64
	Error   float64 // how far from At it may be
	Located bool    // if not, At is where it should be, or last was
}

// standing takes a place for each robot, in case its driver gives none.
func (c *console) standing(places []geometry.Vec) standing {
	s := standing{
		Plan: c.plan, Identified: c.identified, Person: c.person, Unavailable: c.unavailable(), Disobedience: c.disobedience(),
		Stops: c.stops, Stopped: c.stop == pressed, Unstopped: c.unstopped(),
	}
	for i, d := range c.drivers {
		p := pose{At: places[i]}
		if d != nil && d.Located {
			p = pose{At: point(d.Position), Yaw: d.Yaw, Located: true}
			if c.poseErrors[i].Session == d.Session {
				p.Error = c.poseErrors[i].Metres
			}
		}
		s.Robots = append(s.Robots, p)
	}
	return s
}

// A snapshot is a subject at one moment.
type snapshot struct {
	standing
	view    any                                  // for the page, with the standing in it
	caption string                               // for RViz, under the status
	draw    func(s *scene.Scene, shading string) // all but the robots
}

// everyShading asks a snapshot for what RViz shows, where the user hides layers by their namespaces.
const everyShading = "*"
