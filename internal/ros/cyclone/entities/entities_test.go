package entities

import (
	"encoding/json"
	"reflect"
	"slices"
	"testing"

	"quarry/internal/testkit/testpeer"
)

func examples() []Participant {
	return []Participant{
		{GUID: GUID{1, 15: 2}},
		{GUID: GUID{3}, Nodes: []Node{{Namespace: "/", Name: "idle"}}},
		{GUID: GUID{4}, Nodes: []Node{
			{Namespace: "/lab", Name: "a", Readers: []GUID{{5, 15: 6}, {7}}, Writers: []GUID{{8}}},
			{Namespace: "/", Name: "second", Writers: []GUID{{9}}},
		}},
	}
}

func TestTheLayoutsAreThoseOfEachDistribution(t *testing.T) {
	for distro, layout := range map[string]Layout{"humble": Humble, "jazzy": Iron, "kilted": Iron, "lyrical": Iron} {
		t.Run(distro, func(t *testing.T) {
			t.Parallel()
			var samples []testpeer.Sample
			for _, p := range examples() {
				sample, err := layout.Encode(p)
				if err != nil {
					t.Fatal(err)
				}
				samples = append(samples, testpeer.Sample{Type: TypeName, Bytes: sample})
			}
			for i, reading := range testpeer.Recode(t, distro, samples) {
				checkReading(t, reading, layout, examples()[i])
				// rosbags hashes a char as IDL's, where rosidl makes it a uint8.
				if slices.Contains(testpeer.Distros, distro) && reading.Hash != layout.TypeHash() {
					t.Errorf("its hash is %s, and ours %s", reading.Hash, layout.TypeHash())
				}
			}
		})
	}
}

func checkReading(t *testing.T, reading *testpeer.Reading, layout Layout, want Participant) {
	t.Helper()
	var seen struct {
		Gid                 struct{ Data []int }
		NodeEntitiesInfoSeq []struct{ NodeName string }
	}
	if err := json.Unmarshal(reading.Fields, &seen); err != nil {
		t.Fatal(err)
	}
	if len(seen.Gid.Data) != map[Layout]int{Humble: 24, Iron: 16}[layout] || len(seen.NodeEntitiesInfoSeq) != len(want.Nodes) {
		t.Fatalf("it read %s", reading.Fields)
	}
	for i, node := range want.Nodes {
		if seen.NodeEntitiesInfoSeq[i].NodeName != node.Name {
			t.Errorf("it read %s", reading.Fields)
		}
	}
	for _, sample := range reading.Reencoded {
		if got, gotLayout, err := Decode(sample); err != nil || gotLayout != layout || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v in layout %v, %v; want %+v", got, gotLayout, err, want)
		}
	}
}

func TestPaddingNeverHidesTheLayout(t *testing.T) {
	for _, layout := range []Layout{Humble, Iron} {
		for _, p := range examples() {
			sample, _ := layout.Encode(p)
			for padding := range 4 {
				if _, got, err := Decode(append(sample, make([]byte, padding)...)); got != layout {
					t.Errorf("layout %v with %d bytes of padding was read as %v, %v", layout, padding, got, err)
				}
			}
		}
	}
}

func TestAnUnknownLayoutIsNeitherWrittenNorGuessed(t *testing.T) {
	if _, err := Unknown.Encode(Participant{}); err == nil {
		t.Error("it was written")
	}
	if _, layout, err := Decode([]byte{0, 1, 0, 0, 1, 2, 3}); err == nil || layout != Unknown {
		t.Errorf("got layout %v, %v", layout, err)
	}
}
