package viewer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/safefile"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
)

// A Record is what one search leaves behind. It shares nothing that changes, so any goroutine may write it.
type Record struct {
	facts   recordFacts
	words   string
	ground  *scene.Ground
	drawing scene.Search
}

// recordFacts are the keys of the JSON file, which docs/reference/pictures.md explains.
type recordFacts struct {
	Plan          string                `json:"plan"`
	Ended         string                `json:"ended"`
	Outcome       string                `json:"outcome"`
	Position      *[2]float64           `json:"position"`
	ErrorCode     uint16                `json:"error_code"`
	ErrorMsg      string                `json:"error_msg"`
	Promise       string                `json:"promise"`
	Chance        float64               `json:"chance"`
	Seconds       float64               `json:"seconds"`
	Lost          []string              `json:"lost"`
	Note          string                `json:"note"`
	UnseenArea    float64               `json:"unseen_area"`
	NeverSeenArea *float64              `json:"never_seen_area"` // null if perception was not heard
	NeverSeen     [][][2]float64        `json:"never_seen"`
	Sightings     []sighting            `json:"sightings"`
	Tracks        map[string][]waypoint `json:"tracks"`
}

func pair(at geometry.Vec) [2]float64 { return [2]float64{thousandths(at.X), thousandths(at.Y)} }

// closeRecord hands over the record of the search that has ended, if there is one.
func (b *SearchBoard) closeRecord() {
	s := b.ended
	if b.ended = nil; s == nil || b.keep == nil {
		return
	}
	r := &Record{words: coordinator.Describe(s), ground: b.ground, drawing: b.log.drawing(s), facts: recordFacts{
		Plan: b.plan, Outcome: strings.ToUpper(outcomes[s.Outcome].name), ErrorCode: s.ErrorCode, ErrorMsg: s.ErrorMsg,
		Promise: s.Promise, Chance: s.Chance, Seconds: thousandths(s.Seconds), Lost: append([]string{}, s.Lost...), Note: s.Note,
		UnseenArea: thousandths(s.UnseenArea), NeverSeen: [][][2]float64{}, Sightings: append([]sighting{}, b.log.sightings...), Tracks: map[string][]waypoint{},
	}}
	r.drawing.Robots, r.drawing.NeverSeen = slices.Clone(b.places), b.neverSeen.outline()
	if s.Outcome != msgs.SearchStatusClear { // the last grid may be older than that
		r.drawing.Unseen = b.unseen.outline()
	}
	if s.Outcome == msgs.SearchStatusClear || s.Outcome == msgs.SearchStatusSearched {
		r.drawing.NeverSeen, r.facts.NeverSeenArea = nil, new(0.0)
	} else if b.neverSeen.grid != nil {
		r.facts.NeverSeenArea = new(thousandths(b.neverSeen.area()))
	}
	if at := r.drawing.Found; at != nil {
		r.facts.Position = new(pair(*at))
	}
	for _, loop := range r.drawing.NeverSeen {
		var corners [][2]float64
		for _, corner := range loop {
			corners = append(corners, pair(corner))
		}
		r.facts.NeverSeen = append(r.facts.NeverSeen, corners)
	}
	for robot, track := range b.log.tracks {
		r.facts.Tracks[b.ground.Robots[robot].Name] = append([]waypoint{}, track...)
	}
	b.keep(r)
}

// Write puts a JSON file and a picture in a directory, under a name that is not taken. It returns their path, less the endings.
func (r *Record) Write(dir string, ended time.Time) (stem string, err error) {
	r.facts.Ended = ended.UTC().Format(time.RFC3339)
	first := filepath.Join(dir, "search-"+ended.UTC().Format("20060102-150405"))
	stem = first
	for n := 2; ; n++ {
		if _, err := os.Lstat(stem + ".json"); errors.Is(err, fs.ErrNotExist) {
			break
		} else if err != nil {
			return "", err
		}
		stem = fmt.Sprint(first, "-", n)
	}
	return stem, errors.Join(
		safefile.Write(stem+".json", func(w io.Writer) error { return json.NewEncoder(w).Encode(r.facts) }),
		safefile.Write(stem+".png", r.figure().WritePNG))
}

func (r *Record) figure() paper.Figure {
	g := r.ground
	side := min(max(20*max(g.Bounds.Size().X, g.Bounds.Size().Y), 520), 1100)
	s := g.Scene(g.Fit(side, side))
	s.Search(r.drawing)
	s.Team(r.drawing.Robots)
	keys := append([]paper.Key{
		paper.Swatch("never seen", scene.NeverSeenColour, scene.Stroke{}), paper.Swatch("seen, but somebody may be there", scene.UnseenColour, scene.Stroke{}),
		paper.LineKey("track", scene.TrackLine), paper.BadgeKey("sighting", scene.SightingColour, ""),
	}, paper.GroundKeys(g, "in sight at the end")...)
	explanation := fmt.Sprintf("It ended at %s, after %s.", r.facts.Ended, minutes(r.facts.Seconds))
	return paper.Titled(r.words, explanation, paper.WithLegend(paper.MapWithAxes(s), 300, keys))
}
