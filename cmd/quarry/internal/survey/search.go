package survey

import (
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
)

// MostSearchers is the greatest team of a search.
const MostSearchers = 12

// What a search's file says unless the user edits it, in metres.
const (
	searchSight    = 5.5
	intruderRadius = 0.2
	tolerance      = 0.07
)

// Search returns a search by so many robots. A smaller team's starts are the first of a larger one's.
func (s *Site) Search(robots int) (*Survey, error) {
	starts := s.searchStarts()
	if len(starts) < robots {
		return nil, badinput.Errorf("%s: the floor of %.1f m² has room for only %d of the %d robots to start: %s", s.mapFile, s.Area(), len(starts), robots, s.whySoSmall())
	}
	found := &Survey{Site: s, Starts: starts[:robots], Sight: s.sight(searchSight), notes: slices.Clone(s.floor.Notes)}
	needed := s.options.Radius + tolerance
	cramped := slices.DeleteFunc(slices.Clone(found.Starts), func(p geometry.Vec) bool { return s.floor.Site.Drivable.Clearance(p, 2*needed) > needed })
	found.notes.Addf("a tight dock", cramped, "The dock at SPOTS leaves the robot less than its tolerance of %g m from a wall or the mask.", tolerance)
	return found, nil
}

// MostRobots returns the greatest team that has room to start a search.
func (s *Site) MostRobots() int { return len(s.searchStarts()) }

// Game returns a search as it would be read from its file, and writes nothing.
func (s *Survey) Game() (*game.Search, error) {
	text, err := s.gameText(".", "")
	if err != nil {
		return nil, err
	}
	return game.ParseSearch("surveyed.yaml", text)
}
