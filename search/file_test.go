package search

import (
	"bytes"
	"context"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/planarchive"
	"quarry/search/internal/schedule"
	"quarry/strategy"
)

const sample = "testdata/v2-sure.plan"

func TestAPlanOfVersion2Opens(t *testing.T) {
	plan, err := ReadPlan(t.Context(), sample)
	if err != nil {
		t.Fatal(err)
	}
	if plan.Promise() != Sure || len(plan.Steps()) != 4 || int(10*plan.Metres()+0.5) != 240 {
		t.Errorf("got a %s plan of %d steps and %.2f m", plan.Promise(), len(plan.Steps()), plan.Metres())
	}
	if _, id, err := ReadPlanGame(sample); id != plan.ID() || err != nil {
		t.Errorf("its ID is %s or %s (%v)", plan.ID(), id, err)
	}
}

func TestEachReaderNamesTheOtherKindOfPlan(t *testing.T) {
	if _, err := strategy.ReadPlan(sample); !badinput.Is(err) || !strings.Contains(err.Error(), "this is the plan of a search") {
		t.Error(err)
	}
	if _, _, err := strategy.ReadPlanGame(sample); !badinput.Is(err) || !strings.Contains(err.Error(), "this is the plan of a search") {
		t.Error(err)
	}
	if _, err := ReadPlan(t.Context(), "../strategy/testdata/v1-arena.plan"); !badinput.Is(err) || !strings.Contains(err.Error(), "not of a search") {
		t.Error(err)
	}
}

func TestAPlanKeepsAllThroughAFile(t *testing.T) {
	blind := schedule.Blind{Cells: []image.Point{{3, 9}, {4, 2}, {5, 2}, {7, 2}, {8, 3}}, Tried: []geometry.Vec{{X: 1.0 / 3, Y: 0.6}}}
	plan, path := newPlan(tee(t, "3", true).Team(1), Still, schedule.Schedule{drive(0, nil, 0.8, 0.6, 1.0/7, 0.6)}, blind), filepath.Join(t.TempDir(), "p")
	if err := plan.Write(path); err != nil {
		t.Fatal(err)
	}
	got, err := readUnproved(path)
	if err != nil || !reflect.DeepEqual([]any{got.steps, got.blind, got.game.Robots, got.ID()}, []any{plan.steps, plan.blind, plan.game.Robots, plan.ID()}) {
		t.Errorf("got %+v, %v", got, err)
	}
	if newPlan(plan.game, Sure, plan.steps, blind).ID() == plan.ID() {
		t.Error("the promise is no part of the ID")
	}
}

// rawPlan writes a plan file with any manifest and steps.
func rawPlan(t *testing.T, search *game.Search, version int, promise Promise, sweep string) string {
	t.Helper()
	var file bytes.Buffer
	m := manifest{Header: planarchive.Header{Format: planarchive.Format, Version: version, Game: planarchive.SearchKind}, Promise: promise, Seconds: 1, Metres: 1}
	path := filepath.Join(t.TempDir(), "raw.plan")
	if err := planarchive.Write(&file, m, search.Source().Files, planarchive.Member{Name: sweepName, Chunks: [][]byte{[]byte(sweep)}}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAManifestsFiguresAreNotBelieved(t *testing.T) {
	plan, err := ReadPlan(t.Context(), rawPlan(t, tee(t, "3", false), 2, Sure, string(encodeSweep(teeSweep(), schedule.Blind{}))))
	if err != nil || plan.Metres() < 23.9 || plan.Seconds() < plan.Metres()/0.22 {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestDamagedPlansAreBadInput(t *testing.T) {
	search := tee(t, "3", false)
	long := `{"steps": [{"path": [` + strings.Repeat("[0,0],[12,0],", 5000) + `[0,0]]}]}`
	for path, want := range map[string]string{
		rawPlan(t, search, 3, Sure, "{}"):                                                       "upgrade quarry",
		rawPlan(t, search, 2, "certain", "{}"):                                                  `"certain" is no promise`,
		rawPlan(t, search, 2, Sure, `{"steps": [`):                                              "sweep.json: unexpected end",
		rawPlan(t, search, 2, Sure, `{"steps": [{"robot": 2, "path": [[1,1],[2,1]]}]}`):         "step 0: the game has no robot 2",
		rawPlan(t, search, 2, Sure, `{"steps": [{"path": [[1,1]]}]}`):                           "two points or more",
		rawPlan(t, search, 2, Sure, `{"steps": [{"path": [[1,1],[2,1]], "after": [0]}]}`):       "not an earlier one",
		rawPlan(t, search, 2, Sure, `{"steps": [{"path": [[1,1],[1e300,1]]}]}`):                 "off the floor",
		rawPlan(t, search, 2, Sure, `{"tried": [[-1e9,1]]}`):                                    "off the floor",
		rawPlan(t, search, 2, Sure, `{"blind": [[1,9223372036854775807,9223372036854775807]]}`): "off the grid",
		rawPlan(t, search, 2, Sure, `{"blind": [[1,1,5],[1,3,5]]}`):                             "out of order",
		rawPlan(t, search, 2, Sure, long):                                                       "m long, and the limit is",
		rawPlan(t, search, 2, Sure, `{"steps": [`+strings.Repeat("{},", mostSteps)+`{}]}`):      "steps, and the limit is",
		rawPlan(t, search, 2, Sure, strings.Repeat(" ", largestSweep)+"{}"):                     "bytes, and the limit is",
	} {
		if _, err := ReadPlan(t.Context(), path); !badinput.Is(err) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func FuzzPlanFile(f *testing.F) {
	whole, err := os.ReadFile(sample)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(whole)
	f.Add(whole[:len(whole)/2])
	f.Fuzz(func(_ *testing.T, data []byte) {
		if archive, err := planarchive.Open(bytes.NewReader(data), int64(len(data))); err == nil {
			_, _ = decode(archive)
		}
	})
}

// FuzzSweep goes past the archive's checksums, and on into the proof. Whatever that accepts must find a hider.
func FuzzSweep(f *testing.F) {
	search := tee(f, "3", false)
	f.Add(encodeSweep(teeSweep(), schedule.Blind{}))
	f.Add([]byte(`{"steps":[{"robot":0,"path":[[0.8,0.6],[0.8,0.6]]}],"blind":[[9,9,2]],"tried":[[1,0.6]]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		steps, blind, err := decodeSweep(text, search)
		if err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()
		plan := newPlan(search, Sure, steps, blind)
		if plan.prove(ctx, nil) != nil {
			return
		}
		episodes, err := Play(ctx, plan, PlayOptions{Episodes: 1, Intruder: Hider})
		if err == nil && !episodes[0].Found {
			t.Error("a hider gets away from a proved sweep")
		}
	})
}
