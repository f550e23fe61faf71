package navmap

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// Where a BMP file's header keeps each field.
const (
	bmpPixelsAt      = 10
	bmpHeaderSizeAt  = 14
	bmpWidthAt       = 18
	bmpHeightAt      = 22
	bmpBitsAt        = 28
	bmpCompressionAt = 30
	bmpShortestFile  = 54
)

func bmpField(data []byte, at int) int { return int(int32(binary.LittleEndian.Uint32(data[at:]))) }

// isRunLengthBMP picks out the files that x/image/bmp cannot read.
// GraphicsMagick writes them by default, and so Nav2's map saver does.
func isRunLengthBMP(data []byte) bool {
	if len(data) < bmpShortestFile || !bytes.HasPrefix(data, []byte("BM")) {
		return false
	}
	compression, bits := bmpField(data, bmpCompressionAt), data[bmpBitsAt]
	return compression == 1 && bits == 8 || compression == 2 && bits == 4
}

func (m *Map) decodeRunLengthBMP(data []byte) error {
	damaged := errors.New("the image is damaged or cut off")
	paletteAt, pixelsAt := bmpHeaderSizeAt+bmpField(data, bmpHeaderSizeAt), bmpField(data, bmpPixelsAt)
	if paletteAt < bmpShortestFile || pixelsAt < paletteAt || pixelsAt > len(data) {
		return damaged
	}
	if err := m.allocate(bmpField(data, bmpWidthAt), bmpField(data, bmpHeightAt)); err != nil {
		return err
	}
	var palette [256]occupancy
	for i := range min(len(palette), (pixelsAt-paletteAt)/4) {
		colour := data[paletteAt+4*i:]
		palette[i] = m.judge(float64(int(colour[0])+int(colour[1])+int(colour[2]))/(3*255), false)
	}
	bits, column, row := int(data[bmpBitsAt]), 0, 0
	// paint takes count pixels from packed, which it repeats as needed.
	paint := func(count int, packed []byte) {
		for i := range count {
			index := packed[i*bits/8%len(packed)] << (i * bits % 8) >> (8 - bits)
			if column < m.Width && row < m.Height {
				m.pixels[(m.Height-1-row)*m.Width+column] = palette[index]
			}
			column++
		}
	}
	const endOfRow, endOfImage, jump = 0, 1, 2
	for data = data[pixelsAt:]; len(data) >= 2; {
		count, code, rest := int(data[0]), int(data[1]), data[2:]
		literal := (code*bits + 15) / 16 * 2
		switch {
		case count > 0:
			paint(count, data[1:2])
		case code == endOfRow:
			column, row = 0, row+1
		case code == endOfImage:
			return nil
		case len(rest) < literal:
			return damaged
		case code == jump:
			column, row, rest = column+int(rest[0]), row+int(rest[1]), rest[2:]
		default:
			paint(code, rest[:literal])
			rest = rest[literal:]
		}
		data = rest
	}
	return damaged
}
