package viewer

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"quarry/internal/input/address"
	"quarry/internal/scene/scenetest"
)

func (r *rig) serve(t *testing.T) *Server { return serve(t, r.Board) }

func serve(t *testing.T, board Subject) *Server {
	t.Helper()
	server, err := Serve("127.0.0.1:0", board)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	return server
}

func TestCommandsComeOnlyFromThePage(t *testing.T) {
	r := newRig(t, scenetest.Game)
	server := r.serve(t)
	address, _ := url.Parse(server.URL)
	own, local, stranger := "http://"+address.Host, "localhost:"+address.Port(), "stranger.example:"+address.Port()
	const start = `{"Name": "start"}`
	for _, c := range []struct {
		name, method, path, host, origin, body string
		status                                 int
	}{
		{"no origin", "POST", "command", "", "", start, 403},
		{"a sandboxed frame", "POST", "command", "", "null", start, 403},
		{"another site", "POST", "command", "", "http://stranger.example", start, 403},
		{"another port", "POST", "choice", "", "http://127.0.0.1:1", "{}", 403},
		{"a preflight", "OPTIONS", "command", "", "http://stranger.example", "", 403},
		{"a rebound name", "POST", "command", stranger, "http://" + stranger, start, 403},
		{"reading by a rebound name", "GET", "view", stranger, "", "", 403},
		{"a link", "GET", "command?Name=start", "", "", "", 404},
		{"no JSON", "POST", "command", "", own, "start", 400},
		{"a long order", "POST", "command", "", own, strings.Repeat(" ", 2000) + start, 400},
		{"an unknown order", "POST", "command", "", own, `{"Name": "dance"}`, 409},
		{"the page", "GET", "", "", "", "", 200},
		{"its own order", "POST", "command", "", own, `{"Name": "pause"}`, 204},
		{"its own order as localhost", "POST", "command", local, "http://" + local, `{"Name": "reset"}`, 204},
	} {
		request, _ := http.NewRequestWithContext(t.Context(), c.method, server.URL+c.path, strings.NewReader(c.body))
		if request.Host = cmp.Or(c.host, address.Host); c.origin != "" {
			request.Header.Set("Origin", c.origin)
		}
		response, err := new(http.Transport).RoundTrip(request) // through no proxy
		if err != nil {
			t.Fatal(err)
		}
		_ = response.Body.Close()
		if response.StatusCode != c.status || !strings.Contains(response.Header.Get("Content-Security-Policy"), "frame-ancestors 'none'") {
			t.Errorf("%s: got %s with %v, want %d", c.name, response.Status, response.Header, c.status)
		}
	}
	r.expect(t, "pause, reset")
}

func TestAddresses(t *testing.T) {
	for hostPort, good := range map[string]bool{
		address.Default: true, address.Off: true, "[::1]:0": true, "0.0.0.0:80": true,
		"": false, "8642": false, ":8642": false, "localhost": false, "localhost:65536": false, "http://localhost:1": false,
	} {
		if err := address.Check(hostPort); (err == nil) != good {
			t.Errorf("%q: %v", hostPort, err)
		}
	}
	r := newRig(t, scenetest.Game)
	first := r.serve(t)
	taken, _ := url.Parse(first.URL)
	if _, err := Serve(taken.Host, r.Board); err == nil || first.Exposed {
		t.Errorf("a second server on the port of %+v gave the error %v", first, err)
	}
}

func TestTheDefaultIsLoopbackAndNeverTaken(t *testing.T) {
	r := newRig(t, scenetest.Game)
	for range 2 {
		server, err := Serve(address.Default, r.Board)
		if err != nil || server.Exposed || !strings.HasPrefix(server.URL, "http://127.0.0.1:") {
			t.Fatalf("%+v, %v", server, err)
		}
		t.Cleanup(server.Close)
	}
}
