package nodes

import (
	"fmt"
	"math"
	"net"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"syscall"
	"testing"
	"time"

	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testprogram"
	"quarry/msgs"
	"quarry/nodes/internal/viewer/browsertest"
	"quarry/nodes/internal/wire"
)

func TestAPersonPlaysTheDemoInABrowser(t *testing.T) {
	t.Parallel()
	demo := rostest.Run(t, exec.Command(testprogram.Path(t), "demo", planFile(t, "grid3x3"), "--person", "--listen", "127.0.0.1:0", "--speed", "20", "--seed", "1"))
	demo.Output.Await(t, "The page is at ")
	page := browsertest.Open(t, regexp.MustCompile(`The page is at (\S+)`).FindStringSubmatch(demo.Output.String())[1])
	page.Await("#status, #evader li", "Ready|evader is played by a person")
	page.Click("#start")
	page.Await("#situation", "Your move episode 0, stage 0")
	page.Await("#pursuer li", "pursuer perceives: cell 0")
	page.Press("ArrowLeft")
	demo.Output.Await(t, "evader (2.70, 2.70) → (1.70, 2.70)")
	page.Await("#situation", "Your move episode 0, stage 1")
	page.Await("#pursuer :is(.stage, .states)", "at stage 0|1")
	page.Photograph("person")

	page.Click("#pause")
	page.Await("#status", "Paused")
	page.Click("#stop")
	page.Await("#status", "Stopped")
	demo.Output.Await(t, "emergency stop")
	page.Click("#release")
	page.Await("#release:enabled", "")
	page.ClickAt(page.Middle("#identify"), 1)
	page.AwaitPart("nav", "press Start, then Pause, then Identify")
	page.Click("#start")
	page.Await("#situation", "Your move episode 0, stage 1")

	if demo.Signal(syscall.SIGINT); demo.Wait(t) != 0 {
		t.Error("Ctrl-C was taken for a failure")
	}
	page.Await("#status", "No viewer")
}

func TestThePageNamesRobotsAndReleasesOnlyItsOwnStop(t *testing.T) {
	t.Parallel()
	s := newStack(t, "grid3x3").patient().set(wire.Sim, "speed:=3")
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil || listener.Close() != nil {
		t.Fatal(err)
	}
	s.set(viewerKind, fmt.Sprintf("listen:=%q", listener.Addr()))
	statuses := rostest.Collect[msgs.DriverStatus](t, s.probe, statusTopic("pursuer"), repeated)
	states := rostest.Collect[msgs.State](t, s.probe, stateTopic, repeated)
	button := rostest.Publisher[msgs.Bool](t, s.probe, estopTopic, ros.Reliable)
	s.launch(append(everyNode, wire.Sim, viewerKind)...)
	rostest.Eventually(t, "the viewer", func() bool { return len(s.probe.Publishers(markersTopic)) > 0 && len(states.All()) > 20 })
	page := browsertest.Open(t, "http://"+listener.Addr().String())
	page.Await("#status", "Ready")
	page.Click("#identify")
	rostest.Eventually(t, "a robot to be named", func() bool {
		named := page.Text("#detail, #evader .identified text")
		return named == "pursuer should be turning on the spot now|P" || named == "evader should be turning on the spot now|E"
	})
	page.Await("#status", "Ready")

	press := func(pressed bool, status string) {
		rostest.Eventually(t, status, func() bool { return button.Publish(&msgs.Bool{Data: pressed}) == nil && page.Text("#status") == status })
	}
	press(true, "Stopped")
	page.Click("#stop")
	page.Await("#detail", "release the stop, then start")
	page.Click("#release")
	page.Await("#detail", "an emergency stop is pressed elsewhere: release it there")
	statuses.Clear()
	rostest.Eventually(t, "a second of reports", func() bool { return len(statuses.All()) > 20 })
	if slices.ContainsFunc(statuses.All(), func(s *msgs.DriverStatus) bool { return !s.Estop }) {
		t.Error("the page released another's stop")
	}
	press(false, "Held") // until the next start
}

func TestTheViewerPublishesMarkers(t *testing.T) {
	t.Parallel()
	s := newStack(t, "grid3x3").patient().set(wire.Sim, "speed:=5").set(viewerKind, `listen:="off"`, "frame:=floor", "arena_origin:=[10, 20, 0]")
	markers := rostest.Collect[msgs.MarkerArray](t, s.probe, markersTopic, ros.Reliable)
	await := func(what string, wanted func(msgs.Marker) bool) {
		t.Helper()
		markers.Await(t, what, func(m *msgs.MarkerArray) bool { return slices.ContainsFunc(m.Markers, wanted) })
	}
	s.launch(append(everyNode, wire.Sim, viewerKind)...)
	await("the pursuer's measured pose", func(m msgs.Marker) bool {
		at := m.Pose.Position
		return m.Header.FrameID == "floor" && m.Type == msgs.MarkerCylinder && m.Color.A == 1 && math.Hypot(at.X-10.3, at.Y-20.3) < 0.01
	})
	s.start()
	for _, space := range []string{"floor", "status", "pursuer_bounds", "pursuer_strategy", "evader_belief", "evader_strategy"} {
		await(space, func(m msgs.Marker) bool { return m.Ns == space && m.Action == msgs.MarkerAdd })
	}
	s.signal(viewerKind, syscall.SIGINT)
	await("the order to erase them", func(m msgs.Marker) bool { return m.Action == msgs.MarkerDeleteall })
}

func TestAPersonHidesFromTheDemoInABrowser(t *testing.T) {
	t.Parallel()
	records := filepath.Join(t.ArtifactDir(), "records")
	demo := rostest.Run(t, exec.Command(testprogram.Path(t), "demo", "../config/games/search.yaml",
		"--person", "--listen", "127.0.0.1:0", "--speed", "4", "--seed", "1", "--record", records))
	demo.Output.Await(t, "Starting")
	demo.Output.Await(t, "The page is at ")
	page := browsertest.Open(t, regexp.MustCompile(`The page is at (\S+)`).FindStringSubmatch(demo.Output.String())[1])
	page.Await("#status, #person:not([hidden]) h2", "Ready|You are the intruder")
	page.Await("#intruder text", "I")
	where := func() string { return page.Evaluate(`document.querySelector("#intruder")?.style.transform`) }
	first, presses := where(), 0
	rostest.Eventually(t, "the intruder to walk", func() bool {
		presses++
		key := []string{"ArrowLeft", "ArrowRight"}[presses%2]
		page.Evaluate(`dispatchEvent(new KeyboardEvent("keydown", {key: "` + key + `"}))`)
		time.Sleep(100 * time.Millisecond)
		page.Evaluate(`dispatchEvent(new KeyboardEvent("keyup", {key: "` + key + `"}))`)
		return where() != first
	})

	page.Click("#start:enabled")
	rostest.Eventually(t, "twenty seconds of searching, or a find", func() bool {
		return regexp.MustCompile(`0:[2-5]|[1-9]:`).MatchString(page.Text("#elapsed")) || page.Text("#ending") != ""
	})
	page.Photograph("searching")
	page.Click("#cancel")
	page.AwaitPart("#ending", "The last search: ")
	demo.Output.Await(t, "The record is in ")
	if files, _ := filepath.Glob(filepath.Join(records, "search-*")); len(files) != 2 {
		t.Errorf("the record is %v", files)
	}
	if demo.Signal(syscall.SIGINT); demo.Wait(t) != 0 {
		t.Error("Ctrl-C was taken for a failure")
	}
}
