package doctor

import (
	"slices"
	"strings"
	"testing"

	"quarry/internal/ros"
	"quarry/msgs"
)

// soundSearch is sound, with a coordinator in place of the referee.
func soundSearch() *sighting {
	s := sound()
	s.drop("/referee")
	s.nodes = append(s.nodes, "/coordinator")
	s.say("/coordinator", ros.Warn, "waiting for the command start", "plan", "a", "promise", "sure")
	s.add("/coordinator", "/search_status", true, new(msgs.SearchStatus))
	s.add("/cat_driver", "/cat/laser_pose", true, new(msgs.LaserPose))
	s.add("/cat_driver", "/cat/velocity_goal", false, new(msgs.VelocityGoal))
	return s
}

func TestASearchIsExamined(t *testing.T) {
	if r := soundSearch().examine(); len(r.Problems) > 0 || !slices.Equal(r.Notes, []string{"/coordinator: waiting for the command start"}) {
		t.Errorf("a sound search gets %+v", r)
	}
	for want, change := range map[string]func(*sighting){
		"the search has no coordinator": func(s *sighting) { s.drop("/coordinator") },
		"Is the node perception running?": func(s *sighting) {
			s.add("/coordinator", "/perception/report", false, new(msgs.PerceptionReport))
		},
		"searches without cat, and can promise: still": func(s *sighting) { s.say("/coordinator", ros.OK, "playing", "promise", "still", "lost", "cat") },
	} {
		s := soundSearch()
		change(s)
		if problems := s.examine().Problems; len(problems) != 1 || !strings.Contains(problems[0], want) {
			t.Errorf("want %q, and got %q", want, problems)
		}
	}
}
