// Package browsertest drives a page in headless Chromium, as a person would.
package browsertest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"quarry/internal/testkit/testpeer"
)

// A Browser has one tab, and lasts until its test ends.
type Browser struct {
	t   testing.TB
	tab context.Context

	mu     sync.Mutex
	faults []string
}

// Open shows a page. The test fails if the page throws an exception or breaks its own security policy.
func Open(t testing.TB, url string) *Browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program(t)), chromedp.DisableGPU, chromedp.WindowSize(1400, 900),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	limited, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	process, end := chromedp.NewExecAllocator(limited, options...)
	tab, closeTab := chromedp.NewContext(process)
	b := &Browser{t: t, tab: tab}
	console := chromedp.Console(tab)
	go func() {
		for m, err := range console {
			if err != nil {
				return
			}
			if m.Type == chromedp.ConsoleException || strings.Contains(m.Text, "Content Security Policy") {
				b.mu.Lock()
				b.faults = append(b.faults, m.Text)
				b.mu.Unlock()
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		end()
		cancel()
		b.mu.Lock()
		defer b.mu.Unlock()
		if b.faults != nil {
			t.Errorf("the page's console says:\n%s", strings.Join(slices.Compact(b.faults), "\n"))
		}
	})
	b.Visit(url)
	return b
}

func program(t testing.TB) string {
	for _, name := range []string{"chromium", "google-chrome", "chromium-browser"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return testpeer.Program(t, "chromium")
}

// In returns the same tab for a subtest, which is much quicker than another browser.
func (b *Browser) In(t testing.TB) *Browser { return &Browser{t: t, tab: b.tab} }

// Do runs actions in the tab.
func (b *Browser) Do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.tab, actions...); err != nil {
		b.t.Fatal(err)
	}
}

// Visit goes to another page.
func (b *Browser) Visit(url string) {
	b.t.Helper()
	b.Do(chromedp.Navigate(url))
}

// Reload loads the page again.
func (b *Browser) Reload() {
	b.t.Helper()
	b.Do(chromedp.Reload())
}

// Evaluate returns the value of a JavaScript expression, or of its promise, as text.
func (b *Browser) Evaluate(expression string) string {
	b.t.Helper()
	text, err := chromedp.Run(b.tab, chromedp.Evaluate[string]("Promise.resolve("+expression+").then(String)", chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return text
}

// Text returns the text of the visible elements that a CSS selector finds, joined by "|".
func (b *Browser) Text(selector string) string {
	b.t.Helper()
	return b.Evaluate(fmt.Sprintf(`[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => e.textContent).join("|")`, selector))
}

// Await waits until [Browser.Text] is as wanted.
func (b *Browser) Await(selector, want string) {
	b.t.Helper()
	b.await(fmt.Sprintf("%s to read %q", selector, want), func() bool { return b.Text(selector) == want })
}

// AwaitPart waits until [Browser.Text] holds some words.
func (b *Browser) AwaitPart(selector, part string) {
	b.t.Helper()
	b.await(fmt.Sprintf("%q in %s", part, selector), func() bool { return strings.Contains(b.Text(selector), part) })
}

func (b *Browser) await(what string, done func() bool) {
	b.t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("waited in vain for %s, on the page:\n%s", what, b.Evaluate("document.body.innerText"))
		}
	}
}

// Click waits until an element is visible and enabled, and clicks it with the mouse.
func (b *Browser) Click(selector string) {
	b.t.Helper()
	b.Do(chromedp.Click(chromedp.CSS(selector + ":not(:disabled)")))
}

// Press holds keys down together, such as "ArrowUp", then lets them go.
func (b *Browser) Press(keys ...string) {
	b.t.Helper()
	for _, kind := range []input.DispatchKeyEventType{input.DispatchKeyEventTypeKeyDown, input.DispatchKeyEventTypeKeyUp} {
		for _, key := range keys {
			if _, err := chromedp.Call(b.tab, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: kind, Key: key}); err != nil {
				b.t.Fatal(err)
			}
		}
	}
}

// Photograph saves a screenshot, which go test keeps if asked: see docs/reference/pictures.md.
func (b *Browser) Photograph(name string) {
	b.t.Helper()
	picture, err := chromedp.Run(b.tab, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.WriteFile(filepath.Join(b.t.ArtifactDir(), name+".png"), picture, 0o600)
	}
	if err != nil {
		b.t.Fatal(err)
	}
}
