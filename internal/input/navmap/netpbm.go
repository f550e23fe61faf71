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
func nextNumber(data []byte, mostDigits int) (number int, rest []byte, ok bool) {
	for data = bytes.TrimLeft(data, space); bytes.HasPrefix(data, []byte("#")); data = bytes.TrimLeft(data, space) {
		end := bytes.IndexAny(data, "\r\n")
		if end < 0 {
			return 0, nil, false
		}
		data = data[end:]
	}
	digits := 0
	for digits < min(len(data), mostDigits) && data[digits] >= '0' && data[digits] <= '9' {
		digits++
	}
	number, err := strconv.Atoi(string(data[:digits]))
	return number, data[digits:], err == nil
}

func isNetpbm(data []byte) bool {
	return len(data) >= 2 && data[0] == 'P' && data[1] >= '1' && data[1] <= '6'
}

// A netpbm is a PBM, PGM or PPM file that is being read.
type netpbm struct {
	data                    []byte
	plain, bitmap           bool
	channels, width, height int
	white                   int
}

func (m *Map) decodeNetpbm(data []byte) error {
	p, err := readNetpbmHeader(data)
	if err != nil {
		return err
	}
	if err := m.allocate(p.width, p.height); err != nil {
		return err
	}
	for i := range m.pixels {
		sum := 0
		for range p.channels {
			level, ok := p.next(i % p.width)
			if !ok {
				return fmt.Errorf("the image is damaged or cut off after %d of its %d pixels", i, len(m.pixels))
			}
			if level > p.white {
				return fmt.Errorf("pixel %d has the value %d, above the image's greatest, %d", i, level, p.white)
			}
			sum += level
		}
		if p.bitmap { // in which 1 is black
			sum = 1 - sum
		}
		m.pixels[i] = m.judge(float64(sum)/float64(p.channels*p.white), false)
	}
	return nil
}

func readNetpbmHeader(data []byte) (*netpbm, error) {
	kind := int(data[1] - '1')
	p := &netpbm{data: data[2:], plain: kind < 3, bitmap: kind%3 == 0, channels: []int{1, 1, 3}[kind%3], white: 1}
	fields := []*int{&p.width, &p.height, &p.white}
	if p.bitmap {
		fields = fields[:2]
	}
	for _, field := range fields {
		var ok bool
		if *field, p.data, ok = nextNumber(p.data, math.MaxInt); !ok {
			return nil, errors.New("the image's header lacks its width, height or greatest value")
		}
	}
	if p.white < 1 || p.white > math.MaxUint16 {
		return nil, fmt.Errorf("the image's greatest value is %d, and must be from 1 to 65535", p.white)
	}
	if !p.plain && len(p.data) > 0 {
		// One space ends the header, but a writer on Windows may have made it two bytes.
		if bytes.HasPrefix(p.data, []byte("\r\n")) && len(p.data) == 2+p.rowBytes()*p.height {
			p.data = p.data[1:]
		}
		p.data = p.data[1:]
	}
	return p, nil
}

func (p *netpbm) sampleBytes() int { return 1 + min(p.white>>8, 1) }

func (p *netpbm) rowBytes() int {
	if p.bitmap {
		return (p.width + 7) / 8
	}
	return p.width * p.channels * p.sampleBytes()
}

// next reads one sample of a pixel in the given column.
func (p *netpbm) next(column int) (level int, ok bool) {
	switch size := p.sampleBytes(); {
	case p.plain && p.bitmap:
		level, p.data, ok = nextNumber(p.data, 1)
		return level, ok
	case p.plain:
		level, p.data, ok = nextNumber(p.data, math.MaxInt)
		return level, ok
	case len(p.data) < size:
		return 0, false
	case p.bitmap:
		level = int(p.data[0]>>(7-column%8)) & 1
		if column%8 == 7 || column == p.width-1 {
			p.data = p.data[1:]
		}
	default:
		for _, b := range p.data[:size] {
			level = level<<8 | int(b)
		}
		p.data = p.data[size:]
	}
	return level, true
}
