package strategy

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/testgame"
)

// The samples were written by releases. Never write them again.
var samplePlans = map[string]struct {
	bounds Bounds
	id     string // as that release gave it
}{
	"v1-arena.plan":    {Bounds{37.1850, 39.0064}, "aedd68a957d9c753b484cb8dfb7440fd413f3b3a6344398e692af225f09339aa"},
	"v1-unlisted.plan": {Bounds{5.9534, 8.9479}, "81a0fff708e8fb3a610cc5eeaf087f99d1d6365fafb1f23dbc70a47a06b807d7"},
	"v1-route.plan":    {Bounds{84.3, 84.3}, "92504b0fd348732de0e09b2885729d6e2edb7c9276884ad198b8172e913101d4"},
	"v1-table.plan":    {Bounds{40.2753, 43.8056}, "e0973441421b56c0f47c226755eb1073c92c3d56b4995c30e4e32b52b79d1ffa"}, // its points name each other in cycles
	"v2-arena.plan":    {Bounds{37.1850, 39.0074}, "d9732a94e31cc4356b466d1d4b3f729fb03fb16206c34b40011314bbef046c5f"},
	"v1-osposg.plan":   {Bounds{7.3223, 7.7917}, "2d46846366f04123180c14c97fb98f987b22c9fb0408287f72fb4a28545382cc"},
}

func TestPlansOfEveryVersionOpen(t *testing.T) {
	for name, sample := range samplePlans {
		path, want := filepath.Join("testdata", name), sample.bounds
		plan := must(ReadPlan(path))
		if _, id, err := ReadPlanGame(path); err != nil || id != sample.id || plan.ID() != sample.id {
			t.Errorf("%s: the ID is %s, or %s and %v without the bounds", name, plan.ID(), id, err)
		}
		for _, got := range []Bounds{plan.Bounds(), must(Verify(path))} {
			if math.Abs(got.Lower-want.Lower)+math.Abs(got.Upper-want.Upper) > 1e-3 {
				t.Errorf("%s: the bounds are %v, want %v", name, got, want)
			}
		}
		if _, mean := played(t, plan, PlayOptions{Episodes: 100}); !overlap(mean, want) {
			t.Errorf("%s: the mean return lies in %v", name, mean)
		}
		checkProved(t, must(Solve(t.Context(), plan.Model(), SolveOptions{Epsilon: 0.9*want.Gap() + 1e-3, Resume: plan})))
	}
	if _, kept := samplePlans[fmt.Sprintf("v%d-arena.plan", planfile.Version)]; !kept {
		t.Errorf("there is no sample of version %d", planfile.Version)
	}
}

func TestAPlanComesBackAsItWas(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "office.yaml"), 5)
	path := stored(t, plan)
	back := must(ReadPlan(path))
	facts := func(p *Plan) []any { return []any{p.ID(), p.Bounds(), p.Size(), p.Ending(), p.History()} }
	if !reflect.DeepEqual(facts(plan), facts(back)) {
		t.Errorf("%v came back as %v", facts(plan), facts(back))
	}
	if !bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile(stored(t, back)))) {
		t.Error("written again, the file differs")
	}
}

func TestAPlanForAGoModelNeedsThatModel(t *testing.T) {
	g := testgame.Random(1, 0.5, 0)
	path := stored(t, solved(t, g, 0.1))
	must(ReadPlanFor(path, g))
	if _, err := ReadPlan(path); !badinput.Is(err) || !strings.Contains(err.Error(), "ReadPlanFor") {
		t.Errorf("with no model: %v", err)
	}
	g.Beta = 0.6
	if _, err := ReadPlanFor(path, g); err == nil {
		t.Error("a plan opened for a changed model")
	}
}

func archiveOf(manifest, bounds []byte) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	must(must(archive.Create("manifest.json")).Write(manifest))
	must(must(archive.CreateHeader(&zip.FileHeader{Name: "bounds.bin"})).Write(bounds))
	must(0, archive.Close())
	return data.Bytes()
}

func TestABadPlanFileIsExplained(t *testing.T) {
	good := must(os.ReadFile("testdata/v1-arena.plan"))
	flipped := bytes.Clone(good)
	flipped[len(good)-1000] ^= 1
	for want, data := range map[string][]byte{
		"cut off or damaged, at 0 bytes": nil,
		"cut off or damaged":             good[:len(good)/2],
		"bounds.bin: zip: checksum":      flipped,
		"this is not a plan":             []byte("arena: {}"),
		"no valid manifest.json":         archiveOf([]byte("{}"), nil),
		"upgrade quarry":                 archiveOf([]byte(`{"format": "quarry plan", "version": 99}`), nil),
		"it ends too soon":               archiveOf([]byte(`{"format": "quarry plan", "version": 1}`), nil),
	} {
		path := filepath.Join(t.TempDir(), "bad.plan")
		check(t, os.WriteFile(path, data, 0o600))
		if _, err := ReadPlan(path); !badinput.Is(err) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

// FuzzPlan gets past the checksums, so that it reaches the decoder, the proof and the players.
func FuzzPlan(f *testing.F) {
	data := must(os.ReadFile("testdata/v1-osposg.plan"))
	sample, archive := must(decoded(data)), must(zip.NewReader(bytes.NewReader(data), int64(len(data))))
	member := func(name string) []byte {
		var content bytes.Buffer
		must(content.ReadFrom(must(archive.Open(name))))
		return content.Bytes()
	}
	m := must(game.Restore(game.Source{Kind: sample.Manifest.Game, Files: sample.Files}))
	value := must(Solve(f.Context(), m, SolveOptions{Epsilon: 0.001})).Bounds()
	f.Add(member("manifest.json"), member("bounds.bin"))
	var newest bytes.Buffer
	check(f, rebuilt(sample).Encode(&newest))
	archive = must(zip.NewReader(bytes.NewReader(newest.Bytes()), int64(newest.Len())))
	f.Add(member("manifest.json"), member("bounds.bin"))
	f.Fuzz(func(t *testing.T, manifest, bounds []byte) {
		file, err := decoded(archiveOf(manifest, bounds))
		if err != nil {
			return
		}
		if plan, err := proved(file, m, "plan"); err == nil {
			if b := must(plan.Verify()); !overlap(b, value) || !overlap(plan.Bounds(), value) {
				t.Errorf("claimed %v and proved %v for a value in %v", plan.Bounds(), b, value)
			}
			must(Play(t.Context(), plan, PlayOptions{Episodes: 2, MaxStages: 5, Seed: seeded(1)}))
		}
	})
}
