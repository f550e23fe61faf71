package cdr

import (
	"encoding/binary"
	"encoding/hex"
	"reflect"
	"strings"
	"testing"
)

type record struct {
	flag   bool
	wide   float64
	text   string
	shorts []int16
	empty  []float64
	pair   [2]int8
}

func (r *record) code(c *Codec) {
	Number(c, &r.flag)
	Number(c, &r.wide)
	BoundedString(3)(c, &r.text)
	Sequence(c, &r.shorts, 2, 2, Number)
	Sequence(c, &r.empty, 0, 8, Number)
	Array(c, r.pair[:], Number)
}

func fromHex(t *testing.T, text string) []byte {
	t.Helper()
	sample, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return sample
}

func TestTheBytesOfBothOrders(t *testing.T) {
	want := record{flag: true, wide: 1, text: "hi", shorts: []int16{-2}, pair: [2]int8{-1, 5}}
	for order, text := range map[binary.ByteOrder]string{
		binary.LittleEndian: "00010000 01 00000000000000 000000000000f03f 03000000 686900 00 01000000 feff 0000 00000000 ff05",
		binary.BigEndian:    "00000000 01 00000000000000 3ff0000000000000 00000003 686900 00 00000001 fffe 0000 00000000 ff05",
	} {
		sample := fromHex(t, text)
		if got, err := Encode(order, want.code); err != nil || !reflect.DeepEqual(got, sample) {
			t.Errorf("%v: got %x, %v", order, got, err)
		}
		got := record{empty: []float64{9}}
		if unread, err := Decode(append(sample, 0, 0), got.code); err != nil || unread != 2 || !reflect.DeepEqual(got, want) {
			t.Errorf("%v: got %+v with %d unread, %v", order, got, unread, err)
		}
	}
}

func TestBadSamplesAreRefused(t *testing.T) {
	const start = "00010000 0100000000000000 000000000000f03f "
	for text, want := range map[string]string{
		"0001":                                     "cut off",
		"00070000 00000000":                        "0x0007 is not plain CDR",
		start + "ffffffff 6800":                    "cut off",
		start + "02000000 6869":                    "no terminator",
		start + "05000000 6869686900":              "4 bytes passes the limit of 3",
		start + "00000000 03000000 00000000000000": "3 passes the limit of 2",
		start + "00000000 00000000 ffffffff":       "cut off", // and without allocating 32 GB
	} {
		if _, err := Decode(fromHex(t, text), new(record).code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestWhatPeersCouldNotReadIsNotWritten(t *testing.T) {
	for _, r := range []record{{text: "long"}, {text: "a\x00"}, {shorts: make([]int16, 3)}} {
		if sample, err := Encode(binary.LittleEndian, r.code); err == nil {
			t.Errorf("%+v was written as %x", r, sample)
		}
	}
}
