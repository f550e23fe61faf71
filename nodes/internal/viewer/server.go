package viewer

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"log"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"quarry/internal/input/address"
)

//go:embed page
var files embed.FS

// A Server serves a board's page.
type Server struct {
	URL string
	// Exposed says that other machines may be able to reach the page.
	Exposed bool

	http   *http.Server
	viewed chan time.Time // when a page asked for the view
}

// Serve serves the page at an address that has passed [address.Check], until Close.
// If [address.Default] is taken, it takes another port.
func Serve(hostPort string, board Subject) (*Server, error) {
	host, _, _ := net.SplitHostPort(hostPort)
	listener, err := net.Listen("tcp", hostPort)
	if hostPort == address.Default && errors.Is(err, syscall.EADDRINUSE) {
		listener, err = net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	if err != nil {
		return nil, err
	}
	at := listener.Addr().(*net.TCPAddr)
	machine, _ := os.Hostname() // without it, the page still answers to its addresses
	names := []string{"localhost", strings.ToLower(host), strings.ToLower(machine), strings.ToLower(machine) + ".local"}
	if at.IP.IsUnspecified() {
		host = "localhost"
	}
	const patience = 10 * time.Second
	s := &Server{
		URL: "http://" + net.JoinHostPort(host, strconv.Itoa(at.Port)) + "/", Exposed: !at.IP.IsLoopback(),
		viewed: make(chan time.Time, 1),
	}
	s.http = &http.Server{Handler: guard(names, s.routes(board)), ReadTimeout: patience, WriteTimeout: patience, ErrorLog: log.New(io.Discard, "", 0)}
	go func() { _ = s.http.Serve(listener) }() // it ends only on Close
	return s, nil
}

// Close ends every connection. If there has been a page, it first gets a moment to see how the game ended.
func (s *Server) Close() {
	const moment = 1200 * time.Millisecond // a hidden tab asks once a second
	ctx, cancel := context.WithTimeout(context.Background(), moment)
	defer cancel()
	for began, waiting := time.Now(), len(s.viewed) > 0; waiting; {
		select {
		case asked := <-s.viewed:
			waiting = asked.Before(began)
		case <-ctx.Done():
			waiting = false
		}
	}
	_ = s.http.Shutdown(ctx) // it lets that answer go out
	_ = s.http.Close()
}

// routes leaves it to the page to ask for each view. A stream would hold one of
// the six connections that a browser allows, and six tabs would leave none for a stop.
func (s *Server) routes(board Subject) http.Handler {
	page, _ := fs.Sub(files, "page")
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, page, board.page()) })
	mux.HandleFunc("GET /layout", func(w http.ResponseWriter, _ *http.Request) { answer(w, layoutOf(board)) })
	mux.HandleFunc("GET /view", func(w http.ResponseWriter, _ *http.Request) {
		asked := time.Now()
		answer(w, board.snapshot().view)
		select {
		case s.viewed <- asked:
		default:
		}
	})
	mux.HandleFunc("GET /scene", func(w http.ResponseWriter, r *http.Request) {
		scale, _ := strconv.ParseFloat(r.FormValue("scale"), 64) // 0 is refused
		if d, err := drawingOf(board, r.FormValue("shading"), scale); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		} else {
			answer(w, d)
		}
	})
	mux.HandleFunc("POST /command", obey(board.base().command))
	board.route(mux)
	return mux
}

func answer(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // if the page has gone, there is nobody to tell
}

func obey[T any](act func(T) error) http.HandlerFunc {
	const longest = 1 << 10
	return func(w http.ResponseWriter, r *http.Request) {
		var order T
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, longest)).Decode(&order); err != nil {
			http.Error(w, "cannot read the request: "+err.Error(), http.StatusBadRequest)
		} else if err := act(order); err != nil {
			http.Error(w, err.Error(), http.StatusConflict)
		} else {
			w.WriteHeader(http.StatusNoContent)
		}
	}
}

// guard keeps other web sites from reading the game, framing the buttons or sending commands.
func guard(names []string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")
		reads := r.Method == http.MethodGet || r.Method == http.MethodHead
		switch {
		case !ours(r.Host, names):
			http.Error(w, "this page answers only to an IP address, localhost, this machine's name, or the name that it listens on", http.StatusForbidden)
		case !reads && r.Header.Get("Origin") != "http://"+r.Host:
			http.Error(w, "commands are taken only from this page", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// ours refuses a stranger's name, which its owner could have pointed at this
// machine so as to share the page's origin. Nobody can do that with an IP address.
func ours(host string, names []string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	_, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return err == nil || host != "" && slices.Contains(names, strings.ToLower(host))
}
