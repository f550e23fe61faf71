package viewer

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
)

// A searchView is a search at one moment.
type searchView struct {
	standing
	Promise               string
	Chance                float64
	Unseen, Elapsed, Left string // or empty
	Note                  string
	Remarks               []string // on each robot
	Intruder              *geometry.Vec
}

// outcomes are in the order of SearchStatus's constants.
var outcomes = []struct{ name, tone string }{{}, {"Found", "capture"}, {"Clear", "clear"}, {"Searched", "idle"}, {"Incomplete", "warning"}}

func (b *SearchBoard) snapshot() snapshot {
	b.mu.Lock()
	defer b.mu.Unlock()
	v, drawn := b.view(), b.drawn
	return snapshot{standing: v.standing, view: v, draw: func(s *scene.Scene, shading string) {
		s.Search(drawn)
		if v.Intruder != nil && shading == everyShading { // the page moves it more smoothly itself
			s.Pin("intruder", scene.EvaderColour, *v.Intruder, "I")
		}
	}}
}

func (b *SearchBoard) view() searchView {
	s := &b.status
	v := searchView{standing: b.standing(b.places), Promise: s.Promise, Chance: s.Chance, Note: s.Note, Intruder: b.intruder}
	v.Edition = b.edition
	v.Tone, v.Status, v.Detail = b.words()
	if b.heard {
		v.Unseen = squareMetres(s.UnseenArea)
	}
	if s.Searching || s.Outcome != msgs.SearchStatusNone {
		v.Elapsed = minutes(s.Seconds)
	}
	if s.SecondsLeft > 0 && s.Activity != msgs.SearchStatusIdle {
		v.Left = minutes(s.SecondsLeft)
	}
	if s.Outcome != msgs.SearchStatusNone {
		v.Ending = "The last search: " + coordinator.Describe(s) + "."
	}
	for robot := range b.places {
		v.Remarks = append(v.Remarks, b.remarkOn(robot))
	}
	whyNot := map[string]string{}
	if s.Outcome != msgs.SearchStatusFound {
		whyNot["dismiss"] = "nothing has been found"
	}
	if s.Activity != msgs.SearchStatusIdle {
		whyNot["learn"] = "cancel first"
	}
	maps.Copy(v.Unavailable, whyNot)
	return v
}

// words say where the search stands.
func (b *SearchBoard) words() (tone, status, detail string) {
	if tone, status, detail = b.interruption("No search"); status != "" {
		return tone, status, detail
	}
	s, code := &b.status, b.hold.Code
	idle, unseen := s.Activity == msgs.SearchStatusIdle, squareMetres(s.UnseenArea)+" unseen"
	switch {
	case code != msgs.ReasonNone && code != msgs.ReasonNotStarted && code != msgs.ReasonFinished:
		return "warning", "Held", b.hold.Text
	case idle && s.Outcome != msgs.SearchStatusNone && (code != msgs.ReasonFinished || b.hold.Text == coordinator.Describe(s)):
		return outcomes[s.Outcome].tone, outcomes[s.Outcome].name, "after " + minutes(s.Seconds)
	case idle && code == msgs.ReasonFinished:
		return "idle", "Ready", b.hold.Text
	case idle:
		return "idle", "Ready", "nothing moves before the start"
	case !b.started:
		return "idle", "Paused", unseen
	case s.Activity == msgs.SearchStatusPlanning:
		return "playing", "Planning", "the robots stand until there is a plan"
	case s.Activity == msgs.SearchStatusLearning:
		return "playing", "Learning", "whatever is seen counts as furniture"
	case s.Activity == msgs.SearchStatusDocking:
		return "playing", "Docking", "the robots drive to their starts"
	}
	return "playing", "Searching", unseen + ", about " + minutes(s.SecondsLeft) + " left"
}

func (b *SearchBoard) remarkOn(robot int) string {
	switch d := b.drivers[robot]; {
	case slices.Contains(b.status.Lost, b.ground.Robots[robot].Name):
		return "is lost: the search goes on without it"
	case d == nil || !d.Located:
		return "has no pose"
	case b.lasers == nil:
		return "waits for perception"
	case b.lasers[robot].Fault != "":
		return "sees nothing: " + b.lasers[robot].Fault
	}
	return fmt.Sprintf("sees %.1f m", min(b.lasers[robot].Reach, b.search.Sight))
}

// squareMetres rounds up, so that 0 means none.
func squareMetres(area float64) string {
	return fmt.Sprintf("%.1f m²", max(math.Ceil(10*area-geometry.Rounding), 0)/10)
}

func minutes(seconds float64) string {
	whole := math.Round(max(seconds, 0))
	return fmt.Sprintf("%.0f:%02.0f", math.Floor(whole/60), math.Mod(whole, 60))
}
