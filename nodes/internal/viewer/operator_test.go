package viewer

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"quarry/internal/ros/rostest"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
	"quarry/nodes/internal/viewer/browsertest"
)

// A subject is something that the page shows. The tests of this file hold for any, so a new kind joins subjects.
type subject struct {
	name string
	// make also returns a function that says that the robots are under way, or paused.
	make            func(*testing.T) (board Subject, sent *outbox, run func(running bool))
	running, absent string // its statuses
	robots          string
}

var subjects = []subject{
	{"route game", func(t *testing.T) (Subject, *outbox, func(bool)) {
		r := rigOf(flat(t, scenetest.FlatGame))
		return r.Board, r.outbox, func(running bool) {
			s := inFlat(0, msgs.StageMoving)
			s.Running = running
			r.OnState(s)
		}
	}, "Playing", "No game", "pursuer1, pursuer2, evader"},
	{"search", func(t *testing.T) (Subject, *outbox, func(bool)) {
		r := newSearchRig(t)
		return r.SearchBoard, r.outbox, r.run
	}, "Searching", "No search", "pursuer1, pursuer2"},
}

// report has every driver say the same.
func (c *console) report(status msgs.DriverStatus) {
	for robot := range c.drivers {
		c.OnStatus(robot, &status)
	}
}

// A desk is an operator's page, on a network that can be cut.
type desk struct {
	*browsertest.Browser
	*console
	*outbox
	subject
	run  func(running bool)
	cut  atomic.Bool
	lost atomic.Int32 // commands that the cut has swallowed
}

func (s subject) open(t *testing.T, browser *browsertest.Browser) *desk {
	board, sent, run := s.make(t)
	d := &desk{Browser: browser.In(t), console: board.base(), outbox: sent, subject: s, run: run}
	viewer, _ := url.Parse(serve(t, board).URL)
	proxy := httputil.NewSingleHostReverseProxy(viewer)
	proxy.ErrorHandler = func(http.ResponseWriter, *http.Request, error) {}
	network := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !d.cut.Load() {
			proxy.ServeHTTP(w, r)
			return
		}
		if r.Method == http.MethodPost {
			d.lost.Add(1)
		}
		panic(http.ErrAbortHandler)
	}))
	t.Cleanup(network.Close)
	d.run(true)
	d.Visit(network.URL)
	d.Await("#status", s.running)
	return d
}

func TestAnOperatorCanTrustThePage(t *testing.T) {
	browser := browsertest.Open(t, "about:blank")
	for _, s := range subjects {
		for _, c := range []struct {
			name  string
			phone bool
			test  func(*testing.T, *desk)
		}{
			{"buttons keep their places", false, buttonsKeepTheirPlaces},
			{"buttons keep their places on a phone", true, buttonsKeepTheirPlaces},
			{"a stop outlasts a cut", true, aStopOutlastsACut},
			{"stop is in reach on a pinched page", true, stopIsInReach},
			{"the map zooms and pans", true, theMapZoomsAndPans},
			{"a refusal says why", true, aRefusalSaysWhy},
		} {
			t.Run(s.name+"/"+c.name, func(t *testing.T) {
				browser.In(t).BePhone(c.phone)
				c.test(t, s.open(t, browser))
			})
		}
	}
}

func buttonsKeepTheirPlaces(t *testing.T, d *desk) {
	const places = `[...document.querySelectorAll("nav button")].map((b) => JSON.stringify(b.getBoundingClientRect()))`
	before := d.Evaluate(places)
	clickTwice := func(button string, meanwhile func(), status string) {
		at := d.Middle(button + ":enabled")
		d.ClickAt(at, 1)
		meanwhile()
		d.Await("#status", status)
		if now := d.Evaluate(places); now != before {
			t.Fatalf("after %s the buttons have moved from\n%s to\n%s", button, before, now)
		}
		d.ClickAt(at, 2)
	}
	clickTwice("#pause", func() { d.await(t, "pause"); d.run(false) }, "Paused")
	clickTwice("#stop", func() { d.await(t, "estop true, pause"); d.report(msgs.DriverStatus{Estop: true}) }, "Stopped")
	rostest.Eventually(t, "the second stop", func() bool { return strings.Count(d.messages(), "estop true") >= 2 })
	d.report(msgs.DriverStatus{})
	d.Await("#status, #unconfirmed", "Stopping|The stop is not confirmed by "+d.robots+".") // so the page knows of it too
	clickTwice("#release", func() { d.await(t, "estop false"); d.report(msgs.DriverStatus{}) }, "Paused")
	d.Tick(strings.Repeat("a long story ", 30), false)
	d.Await("#status", d.absent)
	if sent := d.messages(); strings.Contains(sent, "start") || strings.Contains(sent, "reset") || d.Evaluate(places) != before {
		t.Errorf("a long status has moved the buttons, or a second click has done something else: %s", sent)
	}
}

func aStopOutlastsACut(t *testing.T, d *desk) {
	d.cut.Store(true)
	d.Tap(d.Middle("#stop"))
	rostest.Eventually(t, "the stop to be sent again", func() bool { return d.lost.Load() > 2 })
	d.AwaitPart("nav", "The stop is not confirmed. It is being sent again")
	d.Photograph("cut")
	d.cut.Store(false)
	d.await(t, "estop true, pause")
	d.report(msgs.DriverStatus{Estop: true})
	d.OnStatus(0, &msgs.DriverStatus{})
	d.Await("#status, #unconfirmed", "Stopping|The stop is not confirmed by pursuer1.")
	d.report(msgs.DriverStatus{Estop: true})
	d.Await("#status, #unconfirmed", "Stopped")
}

func stopIsInReach(t *testing.T, d *desk) {
	d.Magnify(3)
	const inSight = `((b, v) => b.left >= v.offsetLeft && b.top >= v.offsetTop && b.right <= v.offsetLeft + v.width && b.bottom <= v.offsetTop + v.height
		&& v.scale > 2 && b.height * v.scale >= 44)(document.querySelector("#stop").getBoundingClientRect(), visualViewport)`
	rostest.Eventually(t, "Stop to be in sight", func() bool { return d.Evaluate(inSight) == "true" })
	d.Photograph("pinched")
	d.Tap(d.Middle("#stop"))
	d.await(t, "estop true, pause")
}

func theMapZoomsAndPans(t *testing.T, d *desk) {
	// measure waits until the drawn floor, as its left edge and its width in pixels, is near what is wanted.
	measure := func(left, width float64) {
		t.Helper()
		near := fmt.Sprintf(`((b) => Math.abs(b.left - %g) < 8 && Math.abs(b.width - %g) < 8)(document.querySelector("#building path").getBoundingClientRect())`, left, width)
		rostest.Eventually(t, near, func() bool { return d.Evaluate(near) == "true" })
	}
	at, whole := d.Middle("#building path"), 0.0
	if _, err := fmt.Sscan(d.Evaluate(`document.querySelector("#building path").getBoundingClientRect().width`), &whole); err != nil {
		t.Fatal(err)
	}
	aside := func(x float64) browsertest.Point { return browsertest.Point{X: at.X + x, Y: at.Y} }
	d.Swipe([2]browsertest.Point{aside(-30), aside(-90)}, [2]browsertest.Point{aside(30), aside(90)})
	measure(at.X-1.5*whole, 3*whole)
	d.Swipe([2]browsertest.Point{at, aside(100)})
	measure(at.X-1.5*whole+100, 3*whole)
	d.Photograph("zoomed")
	if scale := d.Evaluate("visualViewport.scale"); scale != "1" {
		t.Errorf("the page itself was zoomed, to %s", scale)
	}
	d.Click(`#map [aria-label="Zoom out"]`)
	d.Click(`#map [aria-label="Zoom out"]`)
	measure(at.X-whole/2, whole)
}

func aRefusalSaysWhy(t *testing.T, d *desk) {
	d.run(false)
	d.Click("#stop")
	d.report(msgs.DriverStatus{Estop: true, Latched: true})
	d.Await("#status", "Stopped")
	d.Click("#release")
	d.await(t, "estop false")
	d.report(msgs.DriverStatus{Latched: true})
	d.Await("#status", "Paused")
	d.Tap(d.Middle("#identify"))
	d.AwaitPart("body", "press Start, then Pause, then Identify")

	// The referee has no way to say no.
	d.Click("#start")
	d.await(t, "start")
	for range 20 {
		d.Tick("", false)
	}
	d.AwaitPart("nav", "The command start has not been obeyed")
	d.run(true)
	d.Await("#status, #unheeded", d.running)
}
