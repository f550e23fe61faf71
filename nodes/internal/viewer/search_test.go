package viewer

import (
	"encoding/json"
	"image/png"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/ros/rostest"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
	"quarry/nodes/internal/viewer/browsertest"
)

// A searchRig is a search's board, with the test in place of the other nodes.
type searchRig struct {
	*SearchBoard
	*outbox
	records []*Record
}

func newSearchRig(t *testing.T) *searchRig {
	search, err := game.LoadSearch(scenetest.Flat(t, `
arena: {map: map.yaml}
pursuers: [{start: [[1, 0.75]]}, {start: [[3, 0.75]]}]
intruder: {speed: 2}
perception: {sight: 3.0}`))
	if err != nil {
		t.Fatal(err)
	}
	r := &searchRig{outbox: new(outbox)}
	r.SearchBoard = NewSearchBoard(search, "abc", r.outputs(), func(record *Record) { r.records = append(r.records, record) })
	r.Tick("", false)
	return r
}

func underWay(seconds float64) *msgs.SearchStatus {
	return &msgs.SearchStatus{Searching: true, Activity: msgs.SearchStatusSearching, Promise: "sure", UnseenArea: 6, Seconds: seconds, SecondsLeft: 75}
}

func (r *searchRig) order(running bool) {
	r.OnOrders(&msgs.Orders{Plan: "abc", Running: running, Orders: make([]msgs.Order, 2)})
}

func (r *searchRig) run(running bool) {
	r.order(running)
	r.OnSearchStatus(underWay(1))
}

// topRows is so many of the floor's four rows of square metres.
func topRows(rows int) *msgs.OccupancyGrid {
	return &msgs.OccupancyGrid{
		Info: msgs.MapMetaData{Resolution: 1, Width: 6, Height: 4}, Data: slices.Concat(make([]int8, 6*(4-rows)), slices.Repeat([]int8{100}, 6*rows)),
	}
}

var crate = msgs.Point{X: 5, Y: 3}

// find drives the first robot a metre north, from where it sights a crate twice.
func (r *searchRig) find() {
	r.order(true)
	for i := range 3 {
		r.OnStatus(0, &msgs.DriverStatus{Located: true, Position: msgs.Point{X: 1, Y: 0.75 + float64(i)/2}})
		r.OnSearchStatus(underWay(float64(1 + i)))
	}
	r.OnSighting(crate)
	r.OnSighting(msgs.Point{X: 5.1, Y: 3})
	r.OnUnseen(topRows(2))
	r.order(false)
	r.OnSearchStatus(&msgs.SearchStatus{Outcomes: 1, Outcome: msgs.SearchStatusFound, Position: msgs.PointStamped{Point: crate}, Promise: "sure", UnseenArea: 12, Seconds: 3})
}

func TestThePageShowsASearch(t *testing.T) {
	r := newSearchRig(t)
	page := browsertest.Open(t, serve(t, r.SearchBoard).URL)
	page.Await("#status, .robots li", "Ready|pursuer1 has no pose|pursuer2 has no pose")
	page.Click("#start")
	r.await(t, "pause, start")
	r.run(true)
	page.Await("#status, #progress dd", "Searching|6.0 m²|0:01|1:15")
	for _, rows := range []int{3, 1} {
		r.OnUnseen(topRows(rows))
		const metres = `((part, whole) => (4.2 * part / whole).toFixed(0))(...["path.unseen", "path.floor"].map((s) => document.querySelector(s)?.getBBox().height))`
		rostest.Eventually(t, "the unseen floor to be drawn", func() bool { return page.Evaluate(metres) == strconv.Itoa(rows) })
	}
	page.Click("#cancel")
	r.await(t, "cancel")

	r.find()
	r.OnPerception(&msgs.PerceptionReport{Plan: "abc", Lasers: []msgs.LaserState{{Fault: markup}, {}}})
	page.Await("#status, #ending, .robots li:first-child", "Found|The last search: FOUND something at "+geometry.Format(point(crate))+".|pursuer1 sees nothing: "+markup)
	rostest.Eventually(t, "the marks", func() bool {
		return page.Evaluate(`["sight", "tracks", "sightings", "found"].every((name) => document.querySelector("path." + name))`) == "true"
	})
	for _, word := range []string{"dismiss", "dock", "learn"} {
		page.Click("#" + word + ":enabled")
		r.await(t, "pause, "+word)
	}

	r.Tick("", true)
	r.OnIntruder(msgs.Point{X: 4.5, Y: 3.3})
	page.Await("#person:not([hidden]) h2, #intruder text", "I|You are the intruder")
	page.Photograph("search")
	page.Press("ArrowLeft")
	r.await(t, "walk 0.00 0.00")
	if !strings.Contains(r.messages(), "walk -1.00 0.00") {
		t.Errorf("the left arrow sent %s", r.messages())
	}
}

func TestOnlyAPersonWalks(t *testing.T) {
	r := newSearchRig(t)
	if r.walk(stride{X: 1}) == nil {
		t.Error("a stride was taken with nobody to walk")
	}
	r.Tick("", true)
	if r.walk(stride{X: 1e300}) == nil || r.walk(stride{X: 30, Y: 40, Run: true}) != nil {
		t.Error("the wrong stride was refused")
	}
	r.expect(t, "walk 1.20 1.60")
}

func TestRVizShowsASearch(t *testing.T) {
	r, shown := newSearchRig(t), display{}
	painter := NewPainter(r.SearchBoard, "map", geometry.Pose{})
	r.OnIntruder(crate)
	r.find()
	r.OnUnseen(&msgs.OccupancyGrid{Info: msgs.MapMetaData{Resolution: 1, Width: 9, Height: 9}}) // none of these spoils anything
	r.OnSighting(msgs.Point{X: math.NaN()})
	r.OnSearchStatus(&msgs.SearchStatus{Outcome: 9})
	shown.take(t, painter.Floor())
	shown.take(t, painter.Game())
	for _, space := range []string{"unseen", "sight", "tracks", "sightings", "found", "intruder", "robots"} {
		if _, has := shown[space+"/0"]; !has {
			t.Errorf("there is no marker of %s", space)
		}
	}
	r.OnUnseen(topRows(0))
	shown.take(t, painter.Game())
	if _, stays := shown["unseen/0"]; stays || shown["status/0"].Text != "Found: after 0:03" {
		t.Errorf("that the unseen floor stays is %v, and the status is %q", stays, shown["status/0"].Text)
	}
}

func TestEachSearchLeavesARecord(t *testing.T) {
	r, dir, ended := newSearchRig(t), t.ArtifactDir(), time.Unix(1e9, 0)
	r.find()
	r.OnNeverSeen(topRows(1))
	r.OnNeverSeen(topRows(1))
	r.OnSearchStatus(&msgs.SearchStatus{Searching: true, Outcomes: 1, Seconds: 0.5}) // a new one
	r.OnSearchStatus(&msgs.SearchStatus{Outcomes: 2, Outcome: msgs.SearchStatusClear, Seconds: 9})
	r.Close()
	if len(r.records) != 2 {
		t.Fatalf("two searches left %d records", len(r.records))
	}
	var facts [2]recordFacts
	for i, record := range r.records {
		stem, err := record.Write(dir, ended)
		if err != nil || strings.HasSuffix(stem, "-2") != (i == 1) {
			t.Fatal(stem, err)
		}
		text, _ := os.ReadFile(stem + ".json")
		picture, _ := os.ReadFile(stem + ".png")
		if _, err := png.DecodeConfig(strings.NewReader(string(picture))); err != nil || json.Unmarshal(text, &facts[i]) != nil {
			t.Fatalf("%v: %s", err, text)
		}
	}
	found, empty := facts[0], facts[1]
	if found.Outcome != "FOUND" || *found.Position != [2]float64{5, 3} || *found.NeverSeenArea != 6 || len(found.NeverSeen) != 1 ||
		!slices.Equal(found.Sightings, []sighting{{waypoint{3, 5, 3}, 3, 2}}) ||
		!slices.Equal(found.Tracks["pursuer1"], []waypoint{{1, 1, 0.75}, {2, 1, 1.25}, {3, 1, 1.75}}) {
		t.Errorf("the first record is %+v", found)
	}
	if empty.Outcome != "CLEAR" || empty.Position != nil || len(empty.NeverSeen)+len(empty.Sightings) > 0 || len(empty.Tracks["pursuer1"]) != 1 {
		t.Errorf("the second record is %+v", empty)
	}
}
