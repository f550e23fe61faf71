package viewer

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
	"quarry/nodes/internal/viewer/browsertest"
)

// inFlat is a stage with the pursuers at the places 10 and 11, and the evader at 13.
func inFlat(number uint32, phase uint8) *msgs.State {
	s := state(number, phase)
	s.Robots = nil
	for _, at := range []msgs.Point{{X: 1, Y: 0.75}, {X: 3, Y: 0.75}, {X: 5, Y: 3.25}} {
		s.Robots = append(s.Robots, msgs.RobotState{Position: at, Spot: at})
	}
	return s
}

// decideInFlat plays stage 0 up to its moves. The evader may be at 13 or 14.
func (r *rig) decideInFlat() {
	s := inFlat(0, msgs.StageMoving)
	r.OnState(s)
	for robot := range s.Robots {
		r.OnStatus(robot, &msgs.DriverStatus{Located: true, Position: s.Robots[robot].Position})
	}
	belief := func(weight float64) []msgs.Particle {
		with := func(evader msgs.Point) []msgs.Point {
			return []msgs.Point{s.Robots[0].Position, s.Robots[1].Position, evader}
		}
		return []msgs.Particle{
			{Positions: with(s.Robots[2].Position), Weight: weight, Value: 61}, {Positions: with(msgs.Point{X: 1, Y: 3.25}), Weight: 1 - weight, Value: 72},
		}
	}
	r.OnDecision(Pursuer, &msgs.Decision{Game: 1, Action: 7, Strategy: []float64{7: 1}, Belief: belief(0.7), BeliefSize: 2, GuaranteeHolds: true})
	r.OnDecision(Evader, &msgs.Decision{Game: 1, Action: 2, Strategy: []float64{0.2, 0, 0.8, 0}, Belief: belief(0.6), BeliefSize: 2, GuaranteeHolds: true})
}

func TestThePagePlaysARouteGame(t *testing.T) {
	r := rigOf(flat(t, scenetest.FlatGame))
	page := browsertest.Open(t, r.serve(t).URL)
	page.Await("#building text.place_ids", "10|11|12|13|14")
	r.decideInFlat()
	page.Await("#building text:is(.pursuer_belief, .evader_strategy)", "20%|80%|30%|70%")
	lit := `[[4, 0.3], [3, 2.8]].map(([x, y]) => {
		const room = document.querySelector("#building .floor").getBBox();
		return [...document.querySelectorAll(".sight")].some((s) => s.isPointInFill(new DOMPoint(room.width * x / 6, room.height * (1 - y / 4))));
	})`
	if got := page.Evaluate(lit); got != "true,false" {
		t.Errorf("that the floor before and behind the block is lit is %s", got)
	}
	page.Photograph("building")
	page.Click(`[value="pursuer_bounds"]`)
	page.Await("#building text.pursuer_bounds", "72.0|61.0")
	page.Click(`[value="evader_belief"]`)
	page.Await("#building text.evader_belief", "40%|60%")

	page.Click("#building") // the switch has had the keys
	r.Tick("", true)
	var want []string
	for stage, c := range []struct {
		choose func()
		move   int // from 13, the moves lead to 12, 14 and 11
	}{
		{func() { page.Press("ArrowUp"); page.Press("d"); page.Press("ArrowLeft") }, 2}, // there is no way up, and no fourth
		{func() { page.Press("ArrowDown") }, 1},
		{func() { page.Press("ArrowDown", "ArrowLeft") }, 3},
		{func() { page.Press("c") }, 3},
		{func() { page.Press(" ") }, 0},
		{func() { page.Click(`#pad [aria-label="down, place 12"]`) }, 1},
		{func() { page.Click(`[data-place="11"]`) }, 3},
		{func() { page.Click(`[data-place="13"]`) }, 0},
		{func() { page.Click(`[data-place="10"]`) }, 2}, // two moves away
	} {
		r.OnState(inFlat(uint32(stage+1), msgs.StageChoosing))
		page.Await("#situation, #pad button", fmt.Sprintf("Your move episode 0, stage %d|stay|a ↓|b ←|c ↙\ufe0e", stage+1))
		c.choose()
		page.Await("#prompt", "Your move is committed.")
		want = append(want, fmt.Sprintf("stage %d move %d", stage+1, c.move))
		r.await(t, want[stage])
	}
	r.expect(t, strings.Join(want, ", "))
}

func TestAPlaceOffersOnlyItsOwnMoves(t *testing.T) {
	r := rigOf(flat(t, scenetest.FlatGame))
	r.Tick("", true)
	s := inFlat(0, msgs.StageChoosing)
	s.Robots[2].Position = msgs.Point{X: 1, Y: 0.75}
	r.OnState(s)
	if o := r.view().Offer; !slices.Equal(o.Names, []string{"10", "11"}) || !slices.Equal(o.Towards, []int{0, 1, 1, 1, 1}) {
		t.Errorf("at 10, with 14 the wrong way along its edge, the offer is %+v", o)
	}
	refused(t, r.choose(turn{Game: 1}, 2), "no move 2")
}

func TestMarkersDrawABuilding(t *testing.T) {
	r, rviz := rigOf(flat(t, strings.Replace(scenetest.FlatGame, "graph.geojson", "graph.geojson, keepout: keepout.yaml", 1))), display{}
	painter := NewPainter(r.Board, "map", geometry.Pose{})
	rviz.take(t, painter.Floor())
	r.decideInFlat()
	rviz.take(t, painter.Game())
	for _, want := range []string{"place_ids 14", "pursuer_belief 70%", "pursuer_bounds 61.0", "evader_strategy 80%"} {
		if !strings.Contains(rviz.texts(), want) {
			t.Errorf("%q is not among %s", want, rviz.texts())
		}
	}
	if len(rviz["graph/0"].Points) != 2*7 || rviz["floor/1"].Points == nil || rviz["keepout/0"].Points == nil || rviz["evader_belief/0"].Points == nil {
		t.Errorf("the graph, the walls, the zone or the inferred belief is amiss: %+v", rviz["graph/0"])
	}
	if lit := rviz["sight/0"].Points; lit == nil || slices.ContainsFunc(lit, func(p msgs.Point) bool { return p.X > 2.5 && p.Y > 2.6 && p.X < 4 }) {
		t.Errorf("what is in sight is %v", lit)
	}
}

func TestPositionsOffTheGraphBreakNothing(t *testing.T) {
	r := rigOf(flat(t, scenetest.FlatGame))
	r.Tick("", true)
	painter, far := NewPainter(r.Board, "map", geometry.Pose{}), msgs.Point{X: 1e9, Y: -7}
	for _, phase := range []uint8{msgs.StageChoosing, msgs.StageMoving} {
		s := inFlat(0, phase)
		s.Robots[0].Position, s.Robots[2].Position = far, msgs.Point{X: 3, Y: 2}
		r.OnState(s)
		for _, side := range []Side{Pursuer, Evader} {
			r.OnDecision(side, &msgs.Decision{
				Game: 1, Action: -5, Strategy: slices.Repeat([]float64{0.01}, 100), Belief: []msgs.Particle{{Positions: []msgs.Point{far, far, far}, Weight: 1}},
			})
		}
		display{}.take(t, painter.Game())
	}
}
