package msgs

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"quarry/internal/ros/cdr"
	"quarry/internal/testkit/testpeer"
)

func blank(m Message) Message { return reflect.New(reflect.TypeOf(m).Elem()).Interface().(Message) }

// scramble gives every field a value. Strings and sequences vary in length, so
// that what follows them meets every alignment.
func scramble(v reflect.Value, random *rand.Rand) {
	switch {
	case v.CanInt():
		v.SetInt(int64(random.Uint64()))
	case v.CanUint():
		v.SetUint(random.Uint64N(128)) // rosbags takes a byte for signed
		if v.Kind() != reflect.Uint8 {
			v.SetUint(random.Uint64())
		}
	case v.CanFloat():
		v.SetFloat(random.NormFloat64())
	case v.Kind() == reflect.Bool:
		v.SetBool(random.IntN(2) == 0)
	case v.Kind() == reflect.String:
		v.SetString(string([]rune("aβcdefghi")[:random.IntN(9)]))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			scramble(v.Field(i), random)
		}
	default:
		if n := random.IntN(3); v.Kind() == reflect.Slice && n > 0 {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
		}
		for i := range v.Len() {
			scramble(v.Index(i), random)
		}
	}
}

// examples returns several messages of every type, and their encodings.
func examples(t testing.TB, each int) (messages []Message, samples []testpeer.Sample) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	for range each {
		for _, m := range everyMessage() {
			scramble(reflect.ValueOf(m).Elem(), random)
			sample, err := Marshal(m)
			if err != nil {
				t.Fatal(err)
			}
			messages, samples = append(messages, m), append(samples, testpeer.Sample{Type: m.TypeName(), Bytes: sample})
		}
	}
	return messages, samples
}

func checkDecodes(t *testing.T, sample []byte, want Message) {
	t.Helper()
	got := blank(want)
	if err := Unmarshal(sample, got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, %v; want %+v", want.TypeName(), got, err, want)
	}
}

func TestEveryTypeSurvivesEitherByteOrderAndPadding(t *testing.T) {
	messages, samples := examples(t, 8)
	for i, m := range messages {
		big, err := cdr.Encode(binary.BigEndian, m.code)
		if err != nil {
			t.Fatal(err)
		}
		checkDecodes(t, big, m)
		checkDecodes(t, append(samples[i].Bytes, 0xaa, 0xbb, 0xcc), m)
	}
}

func TestEveryCutOffMessageIsRefused(t *testing.T) {
	messages, samples := examples(t, 2)
	for i, m := range messages {
		for size := range samples[i].Bytes {
			if err := Unmarshal(samples[i].Bytes[:size], blank(m)); err == nil || !strings.Contains(err.Error(), m.TypeName()) {
				t.Fatalf("%d of a %s's %d bytes gave %v", size, m.TypeName(), len(samples[i].Bytes), err)
			}
		}
	}
}

func TestEveryTypeAgreesWithEachDistribution(t *testing.T) {
	lacks := map[string]string{"humble": "quarry_msgs/", "jazzy": "tf2_msgs/", "lyrical": "quarry_msgs/"}
	const optional = "vision_msgs/" // no distribution has it unless it is asked for
	for _, distro := range []string{"humble", "jazzy", "kilted", "lyrical"} {
		t.Run(distro, func(t *testing.T) {
			t.Parallel()
			messages, samples := examples(t, 8)
			for i, reading := range testpeer.Recode(t, distro, samples) {
				m := messages[i]
				if reading != nil {
					checkReading(t, reading, m, samples[i].Bytes)
				} else if pkg, _, _ := strings.Cut(m.TypeName(), "msg/"); pkg != optional && pkg != lacks[distro] {
					t.Fatalf("it has no %s; has make test-setup run since the .msg files changed?", m.TypeName())
				}
			}
		})
	}
}

func checkReading(t *testing.T, reading *testpeer.Reading, m Message, sample []byte) {
	t.Helper()
	if reading.Hash != m.TypeHash() {
		t.Fatalf("%s: its hash is %s, and ours %s", m.TypeName(), reading.Hash, m.TypeHash())
	}
	seen, fields := blank(m), json.NewDecoder(bytes.NewReader(reading.Fields))
	fields.DisallowUnknownFields()
	if err := fields.Decode(seen); err != nil {
		t.Fatalf("%s: %v", m.TypeName(), err)
	}
	// Compared as bytes, an empty slice equals a nil one.
	if again, err := Marshal(seen); err != nil || !slices.Equal(again, sample) {
		t.Errorf("%s: it read %s (%v); we wrote %+v", m.TypeName(), reading.Fields, err, m)
	}
	for _, theirs := range reading.Reencoded {
		checkDecodes(t, theirs, m)
	}
}

func FuzzUnmarshal(f *testing.F) {
	messages, samples := examples(f, 1)
	for i, sample := range samples {
		f.Add(uint8(i), sample.Bytes)
	}
	f.Fuzz(func(t *testing.T, which uint8, sample []byte) {
		m := blank(messages[int(which)%len(messages)])
		if Unmarshal(sample, m) != nil {
			return
		}
		first, err := Marshal(m)
		if err == nil {
			err = Unmarshal(first, m)
		}
		if second, _ := Marshal(m); err != nil || !slices.Equal(first, second) {
			t.Errorf("a %s that was read does not survive being written: %v", m.TypeName(), err)
		}
	})
}

func BenchmarkOdometry(b *testing.B) {
	m := Odometry{Header: Header{FrameID: "odom"}, ChildFrameID: "base_link"}
	for b.Loop() {
		sample, err := Marshal(&m)
		if err != nil || Unmarshal(sample, &m) != nil {
			b.Fatal("the message did not survive")
		}
	}
}
