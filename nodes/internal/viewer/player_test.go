package viewer

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/internal/ros/rostest"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
	"quarry/nodes/internal/viewer/browsertest"
)

func TestAPlayerCanTrustThePage(t *testing.T) {
	browser := browsertest.Open(t, "about:blank")
	for name, test := range map[string]func(*testing.T, *browsertest.Browser){
		"the layer switch keeps its keys":  theLayerSwitchKeepsItsKeys,
		"no move is taken with no viewer":  noMoveIsTakenWithNoViewer,
		"the hint offers what there is":    theHintOffersWhatThereIs,
		"an episode's end has its reason":  anEndHasItsReason,
		"a crowded map shows some numbers": aCrowdedMapShowsNumbers,
	} {
		t.Run(name, func(t *testing.T) { test(t, browser.In(t)) })
	}
}

// showChoice shows the page of a person whose move it is.
func (r *rig) showChoice(t *testing.T, page *browsertest.Browser, s *msgs.State) *Server {
	server := r.serve(t)
	r.Tick("", true)
	r.OnState(s)
	page.Visit(server.URL)
	page.Await("#status", "Your move")
	return server
}

func theLayerSwitchKeepsItsKeys(t *testing.T, page *browsertest.Browser) {
	r := rigOf(flat(t, scenetest.FlatGame))
	r.showChoice(t, page, inFlat(0, msgs.StageChoosing))
	page.Evaluate(`document.querySelector("#layers input").focus()`)
	page.Press("ArrowDown")
	page.Press(" ")
	page.Click(`#pad [aria-label="left, place 14"]`)
	page.Await("#prompt", "Your move is committed.")
	r.expect(t, "stage 0 move 2")
}

func noMoveIsTakenWithNoViewer(t *testing.T, page *browsertest.Browser) {
	newRig(t, scenetest.Game).showChoice(t, page, state(0, msgs.StageChoosing)).Close()
	page.Await("#status", "No viewer")
	page.ClickAt(page.Middle("#pad button"), 1)
	page.Await("#prompt, button:enabled:not(.zoom *)", "Stop|No move can be made: the viewer does not answer.")
}

func theHintOffersWhatThereIs(t *testing.T, page *browsertest.Browser) {
	for moves, want := range map[string]string{
		"4": "Arrow keys move.", "[[0, 0], [-1, -1], [-1, 0]]": "Arrow keys move. Press two at once for a diagonal. Space stays put.",
	} {
		newRig(t, strings.Replace(scenetest.Game, "moves: 4", "moves: "+moves, 1)).showChoice(t, page, state(0, msgs.StageChoosing))
		if got := page.Evaluate(`document.querySelector("#keys").textContent`); got != want {
			t.Errorf("with the moves %s, the hint is %q", moves, got)
		}
	}
}

func anEndHasItsReason(t *testing.T, page *browsertest.Browser) {
	r := rigOf(flat(t, scenetest.FlatGame))
	server := r.serve(t)
	page.Visit(server.URL)
	r.OnState(inFlat(2, msgs.StageMoving))
	caught := inFlat(3, msgs.StageEnded) // on the edge from 13 to 11
	caught.Robots[1].Position, caught.Robots[2].LastMove = caught.Robots[2].Position, 3
	caught.Stage.Terminal, caught.Captured, caught.Caught, caught.Episodes, caught.Captures, caught.EpisodeReturn = true, true, true, 1, 1, 72.9
	r.OnState(caught)
	next := inFlat(0, msgs.StagePlacing)
	next.Stage.Episode, next.Episodes, next.Captures = 1, 1, 1
	r.OnState(next)
	page.AwaitPart("body", "Episode 0 ended at stage 3, with a return of 72.9: pursuer2 met the evader head on.")

	last := inFlat(50, msgs.StageFinished)
	last.Stage.Episode, last.Episodes, last.Captures = 1, 2, 1
	r.OnState(last)
	server.Close()
	page.Await("#situation, #ending", "Finished the last episode is over, and the viewer has ended|"+
		"Episode 1 ended at stage 50, with a return of 0: it reached the limit on stages, with no capture.")
}

func aCrowdedMapShowsNumbers(t *testing.T, page *browsertest.Browser) {
	const places = 41
	at := func(i int) string { return fmt.Sprintf("[%g, 0.75]", 0.5+0.125*float64(i)) }
	feature := `{"type": "Feature", "properties": {"id": %d%s}, "geometry": {"type": %q, "coordinates": %s}}`
	s, d := inFlat(0, msgs.StageMoving), &msgs.Decision{Game: 1, BeliefSize: places, GuaranteeHolds: true}
	s.Robots[2].Position = msgs.Point{X: 5, Y: 0.75}
	var features []string
	for i := range places {
		ends := fmt.Sprintf(`, "startid": %d, "endid": %d`, i, (i+1)%places)
		features = append(features, fmt.Sprintf(feature, i, "", "Point", at(i)), fmt.Sprintf(feature, places+i, ends, "LineString", "["+at(i)+","+at((i+1)%places)+"]"))
		positions := []msgs.Point{s.Robots[0].Position, s.Robots[1].Position, {X: 0.5 + 0.125*float64(i), Y: 0.75}}
		d.Belief = append(d.Belief, msgs.Particle{Positions: positions, Weight: 1.0 / places, Value: 61.5})
	}
	path := scenetest.Flat(t, scenetest.FlatGame)
	graph := `{"type": "FeatureCollection", "features": [` + strings.Join(features, ",") + "]}"
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "graph.geojson"), []byte(graph), 0o600); err != nil {
		t.Fatal(err)
	}
	r := rigOf(load(t, path))
	r.OnState(s)
	r.OnDecision(Pursuer, d)
	page.Visit(r.serve(t).URL)
	page.Click("#layers .bounds input")
	page.Reload()
	const overlaps = `((marks) => marks.filter((a, i) => marks.slice(0, i).some((b) =>
		Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5)).length)
		([...document.querySelectorAll("#building .pursuer_bounds")].map((mark) => mark.getBoundingClientRect()))`
	rostest.Eventually(t, "the lower bounds, after a reload", func() bool { return strings.Count(page.Text("#building text"), "61.5") >= 10 })
	if page.Photograph("crowded"); page.Evaluate(overlaps) != "0" {
		t.Errorf("%s marks overlap", page.Evaluate(overlaps))
	}
}
