package lookout

import (
	"slices"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/sense/watch"
	"quarry/nodes/internal/wire"
)

type sighting struct {
	watch.Sighting
	id    uint64
	noted time.Duration
}

// sightings remembers what has been sighted, for as long as the coordinator may ask about it.
type sightings struct {
	lastID uint64
	recent []sighting
	latest sighting // that may be a person
	// found is the one that the operator was shown. By the time that it is dismissed, the latest may be the operator's own legs.
	found sighting
}

func (s *sightings) add(now time.Duration, seen watch.Sighting) {
	const mostKept = 1024
	s.lastID++
	s.recent = append(s.recent[max(len(s.recent)-mostKept, 0):], sighting{seen, s.lastID, now})
	if seen.Person {
		s.latest = s.recent[len(s.recent)-1]
	}
}

func (s *sightings) keep(id uint64) {
	if id == 0 || id == s.found.id {
		return
	}
	if i := slices.IndexFunc(s.recent, func(r sighting) bool { return r.id == id }); i >= 0 {
		s.found = s.recent[i]
	}
}

func (s *sightings) find(id uint64) (seen watch.Sighting, known bool) {
	s.keep(id)
	return s.found.Sighting, id != 0 && s.found.id == id
}

func (s *sightings) forget() { s.recent, s.latest = nil, sighting{} }

// inView returns where things have been sighted in the last second, each once.
func (s *sightings) inView(now time.Duration) (points []msgs.Point) {
	const samePlace = 0.15
	for _, r := range slices.Backward(s.recent) {
		if now-r.noted > time.Second {
			break
		}
		if !slices.ContainsFunc(points, func(p msgs.Point) bool { return wire.Vec(p).Distance(r.At) < samePlace }) {
			points = append(points, wire.Point(r.At))
		}
	}
	return points
}
