package viewer

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"quarry/internal/ros/rostest"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
	"quarry/nodes/internal/viewer/browsertest"
)

const markup = `<img src=x onerror="document.title='run'"><b>café</b>`

// await waits until the last thing that the board has sent is the message.
func (r *outbox) await(t *testing.T, message string) {
	t.Helper()
	rostest.Eventually(t, message, func() bool { return strings.HasSuffix(r.messages(), message) })
}

func TestThePageShowsTheGame(t *testing.T) {
	r := newRig(t, scenetest.Game, slices.Repeat([]string{markup}, 9)...)
	server := r.serve(t)
	page := browsertest.Open(t, server.URL)
	page.Await("#status, #lower, #upper", "Ready")
	page.Await(".robots li", "pursuer has no pose|evader has no pose")

	for robot, at := range starts {
		r.OnStatus(robot, &msgs.DriverStatus{Located: true, Position: at})
	}
	r.decide()
	page.Await("#lower, #upper", "6.50|6.96")
	page.Await("#pursuer :is(text[class], .bound)", "25%|75%|6.50|6.50")
	page.Await("#evader :is(text[class], .bound)", "40%|60%|100%|6.96")
	place := `((robot, floor) => [(robot.x + robot.width / 2 - floor.x) / floor.width, (floor.bottom - robot.y - robot.height / 2) / floor.height]
		.map((share) => (3 * share).toFixed(1)))(...[".robot .doubt", "path.floor"].map((s) => document.querySelector(s).getBoundingClientRect()))`
	r.OnStatus(0, &msgs.DriverStatus{Located: true, Position: msgs.Point{X: 2.2, Y: 0.7}})
	rostest.Eventually(t, "the pursuer to be drawn where it is", func() bool { return page.Evaluate(place) == "2.2,0.7" })

	// Names and reasons are text.
	held, broken := state(0, msgs.StageMoving), decision(Evader, 0)
	held.Hold, held.Episodes, held.Captures, held.TotalReturn = markup, 4, 3, 28
	broken.GuaranteeHolds, broken.Reason = false, markup
	r.OnState(held)
	r.OnDecision(Evader, broken)
	r.OnPercept(0, &msgs.Percept{Game: 1})
	page.Await("#detail, #pursuer li, #evader .caveat", markup+"|pursuer perceives: "+markup+"|No guarantee: "+markup+".")
	if got := page.Evaluate(`[document.title, document.images.length]`); got != "quarry,1" {
		t.Errorf("a name was taken for markup: the title and the number of images are %s", got)
	}
	page.Await("#score dd", "7.00|4|3")
	if page.Evaluate(`document.querySelector("#chart .latest") !== null`) != "true" {
		t.Error("the chart lacks the mean")
	}
	page.Photograph("desk")

	page.Do(chromedp.EmulateViewport(360, 700))
	if got := page.Evaluate(`[document.documentElement.scrollWidth <= 360, document.querySelector("#stop").getBoundingClientRect().bottom <= 700]`); got != "true,true" {
		t.Errorf("on a phone, that the page fits and that Stop is in sight are %s", got)
	}
	page.Photograph("phone")

	server.Close()
	page.Await("#status", "No viewer")
}

func TestThePageTakesCommandsAndMoves(t *testing.T) {
	r := newRig(t, strings.Replace(scenetest.Game, "moves: 4", "moves: 8", 1))
	server := r.serve(t)
	page := browsertest.Open(t, server.URL)
	page.Click("#identify")
	r.await(t, "identify")
	r.OnOrders(&msgs.Orders{Plan: "abc", Orders: []msgs.Order{{}, {Kind: msgs.OrderIdentify}}})
	page.Await("#situation, #evader .identified text", "Identifying evader should be turning on the spot now|E")
	r.hold(msgs.ReasonPoseLost)
	page.Click("#placed")
	r.await(t, "placed")
	page.Click("#start")
	r.await(t, "start")
	r.OnState(state(0, msgs.StageMoving))
	page.Click("#pause")
	r.await(t, "pause")
	page.Click("#reset")
	r.await(t, "reset")
	for _, stop := range []func(){func() { page.Click("#stop") }, func() { page.Press("Escape") }} {
		stop()
		page.Await("#status, #release:enabled", "Stopping|Release")
		page.Click("#release")
		r.await(t, "estop false")
		r.Tick("", false)
		page.Await("#status, #release:enabled", "Playing")
	}
	want := "pause, identify, pause, placed, pause, start, pause, reset, estop true, pause, estop false, estop true, pause, estop false"

	r.Tick("", true)
	for stage, c := range []struct {
		choose func()
		move   int
	}{
		{func() { page.Press("ArrowLeft") }, 2},
		{func() { page.Press("ArrowDown") }, 3},
		{func() { page.Press("ArrowDown", "ArrowLeft") }, 6},
		{func() { page.Press(" ") }, 0}, // into the wall
		{func() { page.Click(`#pad [aria-label="up"]`) }, 1},
		{func() { page.Click(".move:nth-child(3) .target") }, 2},
	} {
		r.OnState(state(uint32(stage), msgs.StageChoosing))
		page.Await("#situation", fmt.Sprintf("Your move episode 0, stage %d", stage))
		c.choose()
		page.Await("#status, #prompt", "Playing|Your move is committed.")
		page.Press("ArrowUp")
		want += fmt.Sprintf(", stage %d move %d", stage, c.move)
	}

	// Another site's page, in the same browser.
	stranger := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("<html>")) }))
	defer stranger.Close()
	page.Visit(stranger.URL)
	page.Evaluate(fmt.Sprintf(`fetch("%scommand", {method: "POST", mode: "no-cors", body: '{"Name": "pause"}'}).catch(() => {})`, server.URL))
	if got := page.Evaluate(fmt.Sprintf(`fetch("%sview").then(() => "read", () => "refused")`, server.URL)); got != "refused" {
		t.Error("another site could read the game")
	}
	r.expect(t, want)
}
