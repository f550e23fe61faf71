package interop

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"quarry/cmd/quarry/internal/doctor"
	"quarry/internal/ros/interfaces"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
	"quarry/internal/testkit/testprogram"
	"quarry/msgs"
)

// The corridor turns a corner, round which somebody may hide.
var (
	corridor       = [][2]float64{{0, 0}, {6, 0}, {6, 6}, {4, 6}, {4, 2}, {0, 2}}
	corridorStarts = map[string][3]float64{"pursuer1": {1.5, 0.6, 0.3}, "pursuer2": {1.5, 1.4, -0.2}}
)

const hidingPlace = "[4.5,5.3]"

type ending struct {
	Status          int8 // of the goal
	Outcome         uint8
	At              [2]float64
	Frame, ErrorMsg string
	UnseenArea      float64
	ErrorCode       uint16
}

// searchReport is what testdata/searcher.py adds to the stack's.
type searchReport struct {
	Served, Searching bool
	Feedback          []float64 // the first unseen area, and the latest
	Results           []ending
	Stopping          []float64 // seconds from a cancel until every base stood: by the robots' clock, and by the wall's
	Outcomes          int
	Hold              uint16
	Last              ending
}

func corridorPlan(t testing.TB) string {
	const pixels, side = 124, 0.05
	picture := []byte("P5 124 124 255\n")
	for i := range pixels * pixels {
		x, y := (float64(i%pixels)+0.5)*side-0.1, 6.1-(float64(i/pixels)+0.5)*side
		free := x > 0 && x < 6 && y > 0 && y < 6 && (x > 4 || y < 2)
		picture = append(picture, map[bool]byte{true: 254}[free])
	}
	dir, robot := t.TempDir(), []byte("  - {start: [[1.5, Y]], radius: 0.11, speed: 0.6, turn_rate: 3}\n")
	for name, text := range map[string][]byte{
		"map.pgm":  picture,
		"map.yaml": []byte("{image: map.pgm, resolution: 0.05, origin: [-0.1, -0.1, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.2}"),
		"search.yaml": slices.Concat([]byte("arena: {map: map.yaml}\nintruder: {speed: 1}\nperception: {sight: 5.5}\npursuers:\n"),
			bytes.Replace(robot, []byte("Y"), []byte("0.6"), 1), bytes.Replace(robot, []byte("Y"), []byte("1.4"), 1)),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(dir, "search.plan")
	testprogram.JSON(t, new(any), "solve", filepath.Join(dir, "search.yaml"), "-o", path, "--threads=1", "--json")
	return path
}

// search starts the nodes and rclpy's robots, and waits until they need only be told to search.
func (m machine) search(distro string, pace float64) *stack {
	m.planFile = corridorPlan(m.t)
	s := m.stack(distro, settings{Starts: corridorStarts, Clock: true, Pace: pace, Room: corridor})
	s.await("rclpy to start", func(report) bool { return true })
	const simTime, patientLaser = "use_sim_time:=true", "scan_timeout:=30"
	m.node("coordinator", simTime, "node_timeout:=10", "lost_after:=120")
	m.node("perception", simTime, patientLaser, "furniture_file:="+filepath.Join(m.t.TempDir(), "furniture.json"))
	m.node("pursuer")
	for robot, start := range corridorStarts {
		m.driver(robot, poseParameter("start_pose", start), patientDriver, patientLaser, simTime)
	}
	s.await("the search to be ready", func(r report) bool { return r.Search.Hold == msgs.ReasonNotStarted })
	return s
}

// result sends a goal, and waits for it to end.
func (s *stack) result(goal string) ending {
	s.t.Helper()
	before := len(s.await("the action", func(r report) bool { return r.Search.Served }).Search.Results)
	s.order("goal", goal)
	return s.awaitSearch("a result", func(r searchReport) bool { return len(r.Results) > before }).Results[before]
}

// awaitSearch gives each few seconds of the robots' time the whole of a test's patience.
func (s *stack) awaitSearch(what string, wanted func(searchReport) bool) searchReport {
	s.t.Helper()
	const longest, stretch = 300, 3 // in the robots' seconds
	last := s.await("a report", func(report) bool { return true })
	for end := last.Time + longest; !wanted(last.Search); {
		if last.Time > end {
			s.t.Fatalf("after %d s of the robots' time, there is no sign of %s: %+v", longest, what, last)
		}
		until := last.Time + stretch
		last = s.await(what, func(r report) bool { return wanted(r.Search) || r.Time > until })
	}
	return last.Search
}

// cancelUnderWay sends a goal, which the client cancels as soon as a robot drives.
func (s *stack) cancelUnderWay() (result ending, stopping []float64) {
	s.t.Helper()
	s.order("cancel", true)
	result = s.result("{}")
	return result, s.await("the robots to stand", func(r report) bool { return r.Search.Stopping != nil }).Search.Stopping
}

func checkFound(t *testing.T, e ending) {
	t.Helper()
	if e.Outcome != msgs.SearchStatusFound || math.Hypot(e.At[0]-4.5, e.At[1]-5.3) > 0.3 || e.Frame != "map" || e.ErrorCode != 0 {
		t.Errorf("somebody stands at %s, and the search ended in %+v", hidingPlace, e)
	}
}

func TestRclpySearchesByTheAction(t *testing.T) {
	t.Parallel()
	for _, distro := range testpeer.Distros {
		t.Run(distro, func(t *testing.T) {
			t.Parallel()
			s := rclMachine(t, distro).on("rcl").search(distro, 1)
			s.order("person", hidingPlace)
			if e := s.result(`{"time_limit":-1.0}`); e.Status != interfaces.GoalStatusStatusAborted || e.ErrorCode != msgs.SearchStatusNotStarted || e.ErrorMsg == "" {
				t.Errorf("a goal with a negative time limit ended in %+v", e)
			}

			s.order("pace", crawl)
			e, stopping := s.cancelUnderWay()
			if e.Status != interfaces.GoalStatusStatusCanceled || e.ErrorCode != msgs.SearchStatusCancelled || e.Outcome != msgs.SearchStatusIncomplete || e.UnseenArea < 1 {
				t.Errorf("a cancelled goal ended in %+v", e)
			}
			if stopping[0] > 0.5 {
				t.Errorf("the robots stood %.2f s after the cancel, by their own clock", stopping[0])
			}

			s.order("pace", 2)
			found := s.result("{}")
			checkFound(t, found)
			s.order("person", "null")
			empty := s.result("{}")
			if found.Status != interfaces.GoalStatusStatusSucceeded || empty.Status != found.Status || empty.Outcome != msgs.SearchStatusClear || empty.UnseenArea != 0 {
				t.Errorf("the searches ended in %+v, and with nobody in, in %+v", found, empty)
			}
			if areas := s.await("a report", func(report) bool { return true }).Search.Feedback; len(areas) < 2 || areas[1] >= areas[0] {
				t.Errorf("the feedback's first and last unseen areas are %v", areas)
			}
		})
	}
}

func TestRclpySearchesByTopicsOnCyclone(t *testing.T) {
	t.Parallel()
	m := machine{t: t, env: rostest.Env(t)}.on("cyclone")
	s := m.search("kilted", 2)
	m.awaitDiagnosis(func(r doctor.Report) bool { return len(r.Problems) == 0 && slices.Contains(r.Nodes, "/coordinator") })
	search := func(outcomes int) ending {
		var said float64
		s.await("the search to begin", func(r report) bool {
			begun := r.Search.Searching || r.Search.Outcomes == outcomes
			if !begun && r.Time > said+2 {
				said = r.Time
				s.order("say", "pause") // or the start would be a copy of the last
				s.order("say", "start")
			}
			return begun
		})
		return s.awaitSearch("an outcome", func(r searchReport) bool { return r.Outcomes == outcomes }).Last
	}
	s.order("person", hidingPlace)
	checkFound(t, search(1))
	s.order("person", "null")
	if e := search(2); e.Outcome != msgs.SearchStatusClear {
		t.Errorf("with nobody in, the search ended in %+v", e)
	}
}

// BenchmarkCancel times a client's cancel, until every base has been told to stand.
func BenchmarkCancel(b *testing.B) {
	s := rclMachine(b, "jazzy").on("rcl").search("jazzy", 1)
	var longest float64
	for b.Loop() {
		_, stopping := s.cancelUnderWay()
		longest = max(longest, stopping[1])
	}
	b.ReportMetric(longest, "s-at-most")
}
