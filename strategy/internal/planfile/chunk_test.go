package planfile

import (
	"bytes"
	"reflect"
	"testing"
)

func TestALargePlanIsHeldAndWrittenPacked(t *testing.T) {
	const states = 4000
	stateOf := func(i int) *State {
		s := &State{Parent: -1, Outcome: i, Corner: float64(i), Strategy: make([]float64, 1000)}
		for k := 0; k < len(s.Strategy); k += 10 {
			s.Strategy[k] = float64(i * k)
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
	if b.packer.writer == nil || file.Len() > packedAbove/2 {
		t.Errorf("it was not packed, and takes %d bytes", file.Len())
	}
	read, err := Decode(file.Bytes())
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
