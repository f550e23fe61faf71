package watch

import (
	"slices"
	"time"

	"quarry/internal/geometry"
)

// A Sighting is something that is not on the map, nor a robot of the team, a shut door or known furniture.
type Sighting struct {
	At    geometry.Vec // the middle of its widest surface
	Robot int
	Time  time.Duration
	// Person is false only where the robot has a detector, and that has not confirmed it.
	Person bool

	stretches []stretch // the widest first
	hollow    float64   // of its view
}

// A glimpse is the foreign echoes of one scan that lie within a stride of each other.
type glimpse struct {
	Sighting
	echoes int
	shown  float64 // the width of its beams together
}

func (v *view) glimpses(stretches []stretch) (all []glimpse) {
	const stride = 0.6
	slices.SortStableFunc(stretches, func(a, b stretch) int { return len(b.echoes) - len(a.echoes) })
	for _, s := range stretches {
		at, echoes := mean(s.echoes), len(s.echoes)
		i := slices.IndexFunc(all, func(g glimpse) bool { return g.At.Distance(at) < stride })
		if i < 0 {
			i, all = len(all), append(all, glimpse{Sighting: Sighting{At: at, Robot: v.robot, Time: v.time, hollow: v.hollow()}})
		}
		g := &all[i]
		g.echoes, g.shown, g.stretches = g.echoes+echoes, g.shown+s.shown, append(g.stretches, s)
	}
	return all
}

// A memory holds the last second's glimpses, since noise does not come twice to one place.
type memory []glimpse

// confirm returns the sightings among a scan's glimpses. The less a glimpse shows, the more often it must be seen.
func (m *memory) confirm(glimpses []glimpse, at time.Duration, rules Rules) (sightings []Sighting) {
	const kept, step, samePlace = time.Second, 450 * time.Millisecond, 0.25
	*m = slices.DeleteFunc(*m, func(g glimpse) bool { return (at - g.Time).Abs() > kept })
	for _, g := range glimpses {
		walked, stood := 0, 0
		for _, old := range *m {
			since, moved := (at - old.Time).Abs(), old.At.Distance(g.At)
			if since <= step && moved <= rules.Radius+rules.Speed*since.Seconds() && old.echoes >= 2 {
				walked++
			}
			if moved <= samePlace {
				stood++
			}
		}
		legs, leg := g.echoes >= 3 && g.shown >= 1.2*rules.Body, g.echoes >= 2 && g.shown >= 0.6*rules.Body
		if legs || leg && walked+stood > 0 || stood >= 3 && g.shown >= 0.8*rules.Body {
			sightings = append(sightings, g.Sighting)
		}
	}
	*m = append(*m, glimpses...)
	return sightings
}

// A detector is a user's own, and says which sightings are people.
type detector struct {
	heard  bool
	people []detection
}

type detection struct {
	at   geometry.Vec
	time time.Duration
}

const detectionLasts = time.Second

func (d *detector) add(now time.Duration, people []geometry.Vec) {
	d.heard = true
	d.people = slices.DeleteFunc(d.people, func(p detection) bool { return now-p.time > detectionLasts })
	for _, at := range people {
		d.people = append(d.people, detection{at, now})
	}
}

func (d *detector) confirms(s Sighting) bool {
	const within = 0.75 // metres: a detector is late, and gives the middle of a person
	return slices.ContainsFunc(d.people, func(p detection) bool {
		return (s.Time-p.time).Abs() <= detectionLasts && p.at.Distance(s.At) <= within
	})
}
