package main

import (
	"encoding/json"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/testkit/testbuilding"
)

// A surveyRun is what a user gets from quarry survey.
type surveyRun struct {
	said   string
	err    error
	dir    string
	places []game.Point
	result map[string]any
}

func runSurvey(t *testing.T, mapFile string, flags ...string) surveyRun {
	t.Helper()
	var stdout, stderr strings.Builder
	r := surveyRun{dir: t.TempDir()}
	path := filepath.Join(r.dir, "game.yaml")
	r.err = dispatch(&console{ctx: t.Context(), stdout: &stdout, stderr: &stderr}, append([]string{"survey", mapFile, "-o", path, "--json"}, flags...))
	r.said = stderr.String()
	if r.err != nil {
		return r
	}
	model, err := game.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(stdout.String()), &r.result); err != nil {
		t.Fatal(err)
	}
	for _, place := range model.(*game.Arena).Graph().Places {
		r.places = append(r.places, place.At)
	}
	return r
}

// within counts the places in a rectangle.
func (r surveyRun) within(west, south, east, north float64) int {
	return len(slices.DeleteFunc(slices.Clone(r.places), func(p game.Point) bool { return p.X < west || p.Y < south || p.X > east || p.Y > north }))
}

func surveyCase(name string) string { return filepath.Join("testdata", "surveys", name, "map.yaml") }

func TestSurveyOfMapsAsPeopleMakeThem(t *testing.T) {
	inBuilding := func(r surveyRun) bool { return r.within(4.9, 6.9, 21.2, 13.2) == len(r.places) }
	for _, c := range []struct {
		name, folder string
		flags        []string
		says         string
		holds        func(surveyRun) bool
	}{
		{"corridor", "corridor", nil, "", func(r surveyRun) bool { return r.within(0, 7.1, 40, 8.4) >= 9 }},
		{"framed page", "framed-page", nil, "outside the walls", inBuilding},
		{"open door", "open-front-door", []string{"--from=7,10"}, "runs outdoors", inBuilding},
		{"shut door", "open-front-door", []string{"--wall=11.8,6.92,13.4,6.92"}, "", inBuilding},
		{"mask", "keepout", []string{"--keepout", "testdata/surveys/keepout/mask.yaml"}, "", func(r surveyRun) bool { return r.within(4.9, 2.65, 8.9, 9) == 0 }},
		{"pure white", "free-thresh-zero", nil, "", func(r surveyRun) bool { return len(r.places) >= 5 }},
		{"sight", "corridor", []string{"--sight", "1"}, "", func(r surveyRun) bool {
			inSight, _ := r.result["coverage_in_sight"].(float64)
			return inSight > 0.05 && inSight < 0.5 && r.result["coverage"].(float64) > 0.95
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := runSurvey(t, surveyCase(c.folder), c.flags...)
			if r.err != nil || !strings.Contains(r.said, c.says) || !c.holds(r) {
				t.Errorf("got %v, the places %v and the notes %q", r.err, r.places, r.said)
			}
		})
	}
}

func TestSurveyNamesWhyAMapHasNoFloor(t *testing.T) {
	for folder, cause := range map[string]string{"walls-alone": "the floor is unknown space", "transparent-floor": "the floor is transparent"} {
		t.Run(folder, func(t *testing.T) {
			if r := runSurvey(t, surveyCase(folder)); !badinput.Is(r.err) || !strings.Contains(r.err.Error(), cause) {
				t.Errorf("got %v", r.err)
			}
		})
	}
}

func TestSurveyOfBenchesAndALeak(t *testing.T) {
	box := testbuilding.Box
	b := &testbuilding.Building{Size: game.Point{X: 24, Y: 14}, Rooms: []game.Rect{box(0, 0, 24, 14)}, Resolution: 0.05}
	b.Leaks = []game.Rect{box(3, -6, 4.2, 0.1)}
	for i := range 5 * 6 {
		x, y := 5+0.6*float64(i%6), 5+0.9*float64(i/6)
		b.Furniture = append(b.Furniture, box(x, y, x+0.1, y+0.1))
	}
	r := runSurvey(t, b.Save(t, t.TempDir()))
	if r.err != nil {
		t.Fatal(r.err)
	}
	t.Run("aisles", func(t *testing.T) {
		if beside := r.within(1, 5.1, 12, 8.6); beside < 6 {
			t.Errorf("the four aisles have %d places at their ends", beside)
		}
	})
	t.Run("leak", func(t *testing.T) {
		if r.within(0, -9, 9, 0) > 0 || !strings.Contains(r.said, "the scan leaked") {
			t.Errorf("got the places %v and the notes %q", r.places, r.said)
		}
	})
	t.Run("picture", func(t *testing.T) {
		colours := coloursOf(t, filepath.Join(r.dir, "game.png"))
		for what, colour := range map[string]uint32{"floor that was left out": 0xf3dd8a, "the added wall": 0xd7191c, "the note": 0x7b3294} {
			if colours[colour] < 100 {
				t.Errorf("%s has %d pixels", what, colours[colour])
			}
		}
	})
}

// coloursOf counts the pixels of each colour in the upper nine tenths of a picture, which leaves out its legend.
func coloursOf(t *testing.T, path string) map[uint32]int {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	colours := map[uint32]int{}
	for y := range picture.Bounds().Dy() * 9 / 10 {
		for x := range picture.Bounds().Dx() {
			r, g, b, _ := picture.At(x, y).RGBA()
			colours[r>>8<<16|g>>8<<8|b>>8]++
		}
	}
	return colours
}
