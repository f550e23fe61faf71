package navmap

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"math"

	"quarry/internal/badinput"
)

// MaxImageBytes is the size of the largest image file that is read.
const MaxImageBytes = 64 << 20

const maxPixels = 4096 * 4096

// A Map says which pixels are known to be free.
type Map struct {
	Header
	Width, Height int
	free          []bool // row by row from the top
}

// Free reports whether a pixel is free. Rows count from the bottom.
func (m *Map) Free(column, row int) bool { return m.free[(m.Height-1-row)*m.Width+column] }

// Decode reads the image that a header describes. The name is for errors.
func Decode(h Header, name string, image []byte) (*Map, error) {
	m := &Map{Header: h}
	var err error
	switch {
	case bytes.HasPrefix(image, []byte("\x89PNG")):
		err = m.decodePNG(image)
	case bytes.HasPrefix(image, []byte("P5")), bytes.HasPrefix(image, []byte("P2")):
		err = m.decodePGM(image)
	default:
		err = errors.New("a map's image must be PGM or PNG")
	}
	if err != nil {
		return nil, badinput.Errorf("%s: %w", name, err)
	}
	return m, nil
}

func (m *Map) allocate(width, height int) error {
	if width < 1 || height < 1 {
		return errors.New("the image has no pixels")
	}
	if width > maxPixels/height {
		return fmt.Errorf("the image is too large: it has %d by %d pixels, and the limit is %d in all", width, height, maxPixels)
	}
	m.Width, m.Height, m.free = width, height, make([]bool, width*height)
	return nil
}

func (m *Map) decodePNG(data []byte) error {
	size, err := png.DecodeConfig(bytes.NewReader(data))
	if err == nil {
		if err := m.allocate(size.Width, size.Height); err != nil {
			return err
		}
	}
	image, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return fmt.Errorf("the image is damaged or cut off: %w", err)
	}
	for i := range m.free {
		c := color.RGBA64Model.Convert(image.At(i%m.Width, i/m.Width)).(color.RGBA64)
		m.free[i] = c.A == math.MaxUint16 && m.isFree((float64(c.R)+float64(c.G)+float64(c.B))/(3*math.MaxUint16))
	}
	return nil
}

// isFree judges a pixel by its brightness, from 0 to 1.
func (h Header) isFree(brightness float64) bool {
	// Nav2's map saver paints unknown space this grey, yet writes a free_thresh
	// by which the same grey is free. Unseen floor must not be driven on.
	const unknownGrey = 205
	level := math.Round(255 * brightness)
	switch {
	case h.mode == "raw": // the level is the chance of an obstacle, in per cent
		return level == 0 || level/100 < h.freeBelow
	case h.negate:
		return brightness < h.freeBelow
	default:
		return 1-brightness < h.freeBelow && (h.mode != "trinary" || level != unknownGrey)
	}
}
