package viewer

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
)

// A display keeps markers as RViz does, and fails on those that it would complain of.
type display map[string]msgs.Marker

func (d display) take(t *testing.T, array *msgs.MarkerArray) {
	t.Helper()
	seen := map[string]bool{}
	for _, m := range array.Markers {
		name, q := fmt.Sprint(m.Ns, "/", m.ID), m.Pose.Orientation
		if seen[name] || m.Header.FrameID != "map" || math.Abs(math.Hypot(q.Z, q.W)-1) > 1e-9 {
			t.Errorf("%s is repeated or misplaced: %+v", name, m)
		}
		seen[name] = true
		switch m.Action {
		case msgs.MarkerDeleteall:
			clear(d)
		case msgs.MarkerDelete:
			delete(d, name)
		default:
			if d[name] = m; !drawable(m) {
				t.Errorf("%s cannot be drawn: %+v", name, m)
			}
		}
	}
}

func drawable(m msgs.Marker) bool {
	points, solid := len(m.Points), min(m.Scale.X, m.Scale.Y, m.Scale.Z) > 0
	return m.Color.A > 0 && map[int32]bool{
		msgs.MarkerArrow:          points == 2 && m.Scale.X > 0 && m.Scale.Y > 0,
		msgs.MarkerLineList:       points > 0 && points%2 == 0 && m.Scale.X > 0,
		msgs.MarkerTriangleList:   points > 0 && points%3 == 0 && solid,
		msgs.MarkerTextViewFacing: m.Text != "" && m.Scale.Z > 0 && m.Scale.X > 0,
		msgs.MarkerCylinder:       solid,
		msgs.MarkerSphere:         solid,
	}[m.Type]
}

func (d display) texts() string {
	var texts []string
	for _, name := range slices.Sorted(maps.Keys(d)) {
		if m := d[name]; m.Text != "" && m.Ns != "status" {
			texts = append(texts, m.Ns+" "+m.Text)
		}
	}
	return strings.Join(texts, ", ")
}

func TestMarkersFollowTheGame(t *testing.T) {
	r, rviz := newRig(t, strings.Replace(scenetest.Game, "cell: 1", "cell: 1, blocked: [[1, 1]]", 1)), display{}
	painter := NewPainter(r.Board, "map", geometry.Pose{At: geometry.Vec{X: 10, Y: 20}, Yaw: math.Pi / 2})
	rviz.take(t, painter.Floor())
	r.OnStatus(0, &msgs.DriverStatus{Located: true, Position: msgs.Point{X: 1, Y: 2}})
	r.decide()
	rviz.take(t, painter.Game())
	want := "evader_belief 100%, evader_strategy 40%, evader_strategy 60%, pursuer_bounds 6.50, " +
		"pursuer_strategy 25%, pursuer_strategy 75%, robots P, robots E"
	if got := rviz.texts(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if at := rviz["robots/0"].Pose.Position; math.Hypot(at.X-8, at.Y-21) > 1e-9 {
		t.Errorf("the pursuer stands at %v in the map, want (8, 21)", at)
	}

	next := state(0, msgs.StagePlacing)
	next.Stage.Episode = 1
	r.OnState(next)
	if rviz.take(t, painter.Game()); rviz.texts() != "robots P, robots E" || rviz["floor/3"].Points == nil {
		t.Errorf("in the next episode these remain: %v", slices.Sorted(maps.Keys(rviz)))
	}
	if rviz.take(t, painter.Erase()); len(rviz) > 0 {
		t.Errorf("%d markers outlive the viewer", len(rviz))
	}
}
