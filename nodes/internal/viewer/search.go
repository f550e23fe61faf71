package viewer

import (
	"errors"
	"net/http"
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A SearchBoard is what the viewer knows of a search. It is safe for concurrent use.
type SearchBoard struct {
	*console
	search *game.Search
	keep   func(*Record) // may be nil

	status            msgs.SearchStatus
	heard             bool
	places            []geometry.Vec // where each robot last was
	lasers            []msgs.LaserState
	unseen, neverSeen region
	intruder          *geometry.Vec // as a simulator has it
	log               logbook
	ended             *msgs.SearchStatus // an outcome whose record waits for the last of the floor
	drawn             scene.Search
}

// NewSearchBoard returns a board that has heard nothing of the search. Unless keep is nil, it is given each search's record.
func NewSearchBoard(search *game.Search, planID string, out Outputs, keep func(*Record)) *SearchBoard {
	b := &SearchBoard{search: search, keep: keep, log: newLogbook(len(search.Robots))}
	b.console = newConsole(b, search.Layout(), planID, out, wire.Coordinator)
	for _, robot := range search.Robots {
		b.places = append(b.places, robot.Start)
	}
	b.redraw()
	return b
}

// OnSearchStatus takes the coordinator's latest word.
func (b *SearchBoard) OnSearchStatus(s *msgs.SearchStatus) {
	if !sound(s.UnseenArea, s.Seconds, s.SecondsLeft, s.Chance, s.Position.Point.X, s.Position.Point.Y) || s.Outcome > msgs.SearchStatusIncomplete {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	before, ends := b.status, b.heard && s.Outcomes > b.status.Outcomes
	if ends || s.Searching {
		b.closeRecord()
	}
	if s.Searching && s.Seconds < before.Seconds { // a search that goes on after a find keeps its time
		b.log = newLogbook(len(b.places))
	}
	if ends && s.Outcome != msgs.SearchStatusNone {
		b.ended = s
	}
	b.status, b.heard = *s, true
	b.followRobots(s.Searching || ends)
	b.settleRequest()
	if s.Outcome != before.Outcome {
		b.redraw()
	}
}

func (b *SearchBoard) followRobots(searching bool) {
	for robot, d := range b.drivers {
		if d == nil || !d.Located {
			continue
		}
		b.places[robot] = point(d.Position)
		if searching {
			b.log.track(robot, b.status.Seconds, b.places[robot])
		}
	}
}

// OnUnseen takes the floor on which somebody may be. Its pace is that of the drawing.
func (b *SearchBoard) OnUnseen(grid *msgs.OccupancyGrid) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.unseen.take(grid)
	b.redraw()
}

// OnNeverSeen takes the floor that no laser has seen in this search.
func (b *SearchBoard) OnNeverSeen(grid *msgs.OccupancyGrid) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.neverSeen.take(grid)
	b.closeRecord()
}

// OnSighting takes something that is not on the map.
func (b *SearchBoard) OnSighting(at msgs.Point) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if sound(at.X, at.Y) && (b.status.Searching || b.ended != nil) {
		b.log.sight(b.status.Seconds, point(at))
	}
}

// OnPerception takes how the lasers are.
func (b *SearchBoard) OnPerception(m *msgs.PerceptionReport) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if m.Plan == b.plan && len(m.Lasers) == len(b.places) {
		b.lasers = m.Lasers
	}
}

// OnIntruder takes a simulator's word on where the intruder is.
func (b *SearchBoard) OnIntruder(at msgs.Point) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if sound(at.X, at.Y) {
		b.intruder = new(point(at))
	}
}

// Close gives up a record that still waits.
func (b *SearchBoard) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.closeRecord()
}

func (b *SearchBoard) redraw() {
	b.drawn = b.log.drawing(&b.status)
	b.drawn.Robots, b.drawn.Unseen = slices.Clone(b.places), b.unseen.outline()
	b.edition++
}

func (b *SearchBoard) buttons() []string { return []string{"cancel", "dismiss", "learn", "dock"} }
func (b *SearchBoard) running() bool     { return b.started }
func (b *SearchBoard) era() uint32       { return b.starts }

func (b *SearchBoard) awaits(r request) bool {
	return setsOff(r.name) && !b.started && b.starts == r.era || r.name == "cancel" && b.status.Activity != msgs.SearchStatusIdle
}

func (b *SearchBoard) page() string { return "search.html" }

func (b *SearchBoard) route(mux *http.ServeMux) { mux.HandleFunc("POST /walk", obey(b.walk)) }

// A stride is the way that a person wants to go.
type stride struct {
	X, Y float64
	Run  bool // at the intruder's top speed, and not at half of it
}

func (b *SearchBoard) walk(s stride) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.person {
		return errors.New("nobody can walk here: the simulator's parameter intruder is not person")
	}
	if !sound(s.X, s.Y) {
		return errors.New("that is no direction")
	}
	speed := b.search.Intruder.Speed
	if !s.Run {
		speed /= 2
	}
	velocity := geometry.Vec{X: s.X, Y: s.Y}.Limit(1).Scale(speed)
	b.out.Walk(&msgs.Twist{Linear: msgs.Vector3{X: velocity.X, Y: velocity.Y}})
	return nil
}
