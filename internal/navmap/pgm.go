package navmap

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
)

const space = " \t\r\n\v\f"

// nextNumber reads a decimal number that may follow spaces and comments.
func nextNumber(data []byte) (number int, rest []byte, ok bool) {
	for data = bytes.TrimLeft(data, space); bytes.HasPrefix(data, []byte("#")); data = bytes.TrimLeft(data, space) {
		end := bytes.IndexAny(data, "\r\n")
		if end < 0 {
			return 0, nil, false
		}
		data = data[end:]
	}
	digits := 0
	for digits < len(data) && data[digits] >= '0' && data[digits] <= '9' {
		digits++
	}
	number, err := strconv.Atoi(string(data[:digits]))
	return number, data[digits:], err == nil
}

func (m *Map) decodePGM(data []byte) error {
	plain := data[1] == '2'
	data = data[2:]
	var header [3]int
	for i := range header {
		var ok bool
		if header[i], data, ok = nextNumber(data); !ok {
			return errors.New("the image's header lacks its width, height or greatest value")
		}
	}
	white := header[2]
	if white < 1 || white > math.MaxUint16 {
		return fmt.Errorf("the image's greatest value is %d, and must be from 1 to 65535", white)
	}
	if err := m.allocate(header[0], header[1]); err != nil {
		return err
	}
	size := 1 + min(white>>8, 1)
	if !plain && len(data) > 0 {
		// One space ends the header, but a writer on Windows may have made it two bytes.
		if bytes.HasPrefix(data, []byte("\r\n")) && len(data) == 2+size*len(m.free) {
			data = data[1:]
		}
		data = data[1:]
	}
	for i := range m.free {
		level, ok := 0, len(data) >= size
		switch {
		case plain:
			level, data, ok = nextNumber(data)
		case ok:
			for _, b := range data[:size] {
				level = level<<8 | int(b)
			}
			data = data[size:]
		}
		if !ok {
			return fmt.Errorf("the image is damaged or cut off after %d of its %d pixels", i, len(m.free))
		}
		if level > white {
			return fmt.Errorf("pixel %d has the value %d, above the image's greatest, %d", i, level, white)
		}
		m.free[i] = m.isFree(float64(level) / float64(white))
	}
	return nil
}
