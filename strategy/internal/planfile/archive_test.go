package planfile

import (
	"archive/zip"
	"bytes"
	"reflect"
	"strings"
	"testing"
)

func TestALargePlanIsWrittenPacked(t *testing.T) {
	const states = 16000
	stateOf := func(i int) *State {
		s := &State{Parent: -1, Outcome: i, Corner: float64(i), Strategy: make([]float64, 1000)}
		for k := 0; k < len(s.Strategy); k += 10 {
			s.Strategy[k] = float64(i*k) / 3
		}
		return s
	}
	var b Builder
	for i := range states {
		b.AddState(stateOf(i))
	}
	built := b.Plan(Manifest{}, nil, nil)
	var file bytes.Buffer
	if err := built.Encode(&file); err != nil {
		t.Fatal(err)
	}
	if file.Len() > packedAbove {
		t.Errorf("it was not packed, and takes %d bytes", file.Len())
	}
	read, err := Decode(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		t.Fatal(err)
	}
	if read.ID() != built.ID() {
		t.Error("the ID has changed")
	}
	for i := range states {
		if want := stateOf(i); !reflect.DeepEqual(built.States.At(i), want) || !reflect.DeepEqual(read.States.At(i), want) {
			t.Fatalf("state %d has changed", i)
		}
	}
}

func TestAPlanThatWouldSwellInMemoryIsRefused(t *testing.T) {
	const wide = 20_000
	states := make([]int, wide)
	for i := range states {
		states[i] = i
	}
	for name, fill := range map[string]func(*Builder){
		"many blocks": func(b *Builder) {
			for range 1_000_000 {
				b.AddBlock(&Block{States: states[:1]})
			}
		},
		"wide points": func(b *Builder) {
			b.AddBlock(&Block{States: states, SameAs: []int{0}})
			for range 5000 {
				b.AddPoint(&Point{})
			}
		},
	} {
		var b Builder
		for i := range states {
			b.AddState(&State{Parent: -1, Outcome: i})
		}
		fill(&b)
		built := b.Plan(Manifest{}, nil, nil)
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		manifest, _ := archive.Create("manifest.json")
		_, _ = manifest.Write([]byte(`{"format": "quarry plan", "version": 2}`))
		bounds, _ := archive.Create(boundsName)
		_, _ = bounds.Write(bytes.Join(built.encoded, nil))
		_ = archive.Close()
		if _, err := Decode(bytes.NewReader(file.Bytes()), int64(file.Len())); err == nil || !strings.Contains(err.Error(), "in memory") {
			t.Errorf("%s in %d bytes: %v", name, file.Len(), err)
		}
	}
}
