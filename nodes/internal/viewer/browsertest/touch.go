package browsertest

import (
	"fmt"
	"strings"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// A Point is a place in what can be seen of the page, in its pixels.
type Point struct{ X, Y float64 }

func (b *Browser) must(_ any, err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// BePhone gives the tab a phone's size and touch screen, or else a laptop's window.
func (b *Browser) BePhone(phone bool) {
	b.t.Helper()
	if b.Visit("about:blank"); phone {
		b.Do(chromedp.EmulateViewport(360, 700, chromedp.EmulateMobile, chromedp.EmulateTouch))
	} else {
		b.Do(chromedp.EmulateViewport(1400, 900))
	}
}

// Magnify zooms the whole page, as a pinch does.
func (b *Browser) Magnify(factor float64) {
	b.t.Helper()
	b.must(chromedp.Call(b.tab, emulation.SetPageScaleFactor, emulation.SetPageScaleFactorParams{PageScaleFactor: factor}))
}

// Middle waits for an element, and returns where its middle is.
func (b *Browser) Middle(selector string) (at Point) {
	b.t.Helper()
	where := fmt.Sprintf(`[document.querySelector(%q)?.getBoundingClientRect()].map((b) => b &&
		(b.x + b.width / 2 - visualViewport.offsetLeft) + " " + (b.y + b.height / 2 - visualViewport.offsetTop))`, selector)
	b.await(selector, func() bool { return strings.Contains(b.Evaluate(where), " ") })
	b.must(fmt.Sscan(b.Evaluate(where), &at.X, &at.Y))
	return at
}

// ClickAt clicks whatever is at a point. The second click of a double click has the count 2.
func (b *Browser) ClickAt(at Point, count int) {
	b.t.Helper()
	b.Do(chromedp.MouseClickXY(at.X, at.Y, chromedp.ClickCount(count)))
}

// Tap touches a point.
func (b *Browser) Tap(at Point) {
	b.t.Helper()
	b.Swipe([2]Point{at, at})
}

// Swipe moves fingers together, each from one point to another.
func (b *Browser) Swipe(fingers ...[2]Point) {
	b.t.Helper()
	const steps = 4
	kind := input.DispatchTouchEventTypeTouchStart
	for step := range steps + 1 {
		var points []*input.TouchPoint
		for id, f := range fingers {
			share := float64(step) / steps
			points = append(points, &input.TouchPoint{ID: new(float64(id + 1)), X: f[0].X + share*(f[1].X-f[0].X), Y: f[0].Y + share*(f[1].Y-f[0].Y)})
		}
		b.must(chromedp.Call(b.tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points}))
		kind = input.DispatchTouchEventTypeTouchMove
	}
	b.must(chromedp.Call(b.tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: input.DispatchTouchEventTypeTouchEnd, TouchPoints: []*input.TouchPoint{}}))
}
