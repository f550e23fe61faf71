package watch_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"testing"

	"quarry/msgs"
)

// readBag returns the scans of an uncompressed ROS 1 bag that holds one laser's and nothing else.
func readBag(tb testing.TB, path string) (scans []*msgs.LaserScan) {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	for rest := bytes.TrimPrefix(data, []byte("#ROSBAG V2.0\n")); len(rest) > 0; {
		var header, body []byte
		header, rest = cutCounted(rest)
		if bytes.Contains(header, []byte("op=\x05")) { // a chunk, whose body is more records
			rest = rest[4:]
			continue
		}
		body, rest = cutCounted(rest)
		if bytes.Contains(header, []byte("op=\x02")) {
			scans = append(scans, decodeScan(tb, body))
		}
	}
	return scans
}

func cutCounted(data []byte) (field, rest []byte) {
	end := 4 + binary.LittleEndian.Uint32(data)
	return data[4:end], data[end:]
}

func decodeScan(tb testing.TB, data []byte) *msgs.LaserScan {
	tb.Helper()
	m := &msgs.LaserScan{}
	stamp := data[4:12]
	m.Header.Stamp = msgs.Time{Sec: int32(binary.LittleEndian.Uint32(stamp)), Nanosec: binary.LittleEndian.Uint32(stamp[4:])}
	_, data = cutCounted(data[12:])
	numbers := make([]float32, 8+binary.LittleEndian.Uint32(data[28:]))
	if _, err := binary.Decode(data, binary.LittleEndian, numbers); err != nil {
		tb.Fatal(err)
	}
	m.AngleMin, m.AngleMax, m.AngleIncrement, m.TimeIncrement = numbers[0], numbers[1], numbers[2], numbers[3]
	m.ScanTime, m.RangeMin, m.RangeMax, m.Ranges = numbers[4], numbers[5], numbers[6], numbers[8:]
	return m
}
