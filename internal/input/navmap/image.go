package navmap

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/gif" // each of these adds a format to image.Decode
	_ "image/jpeg"
	_ "image/png"
	"math"

	_ "golang.org/x/image/bmp" // and so do these
	_ "golang.org/x/image/tiff"
	_ "golang.org/x/image/webp"

	"quarry/internal/input/badinput"
)

// MaxImageBytes is the size of the largest image file that is read.
const MaxImageBytes = 64 << 20

const maxPixels = 4096 * 4096

type occupancy uint8

const (
	unknown occupancy = iota
	free
	occupied
	masked // free, but under a keep-out mask
)

// A Map says which pixels are free, which are occupied, and which are unknown.
type Map struct {
	Header
	Width, Height int
	pixels        []occupancy // row by row from the top
	transparent   int         // how many pixels are
}

// Free reports whether a pixel is free. Rows count from the bottom.
func (m *Map) Free(column, row int) bool { return m.at(column, row) == free }

// Unknown reports whether a pixel is neither free nor occupied.
func (m *Map) Unknown(column, row int) bool { return m.at(column, row) == unknown }

func (m *Map) at(column, row int) occupancy { return m.pixels[(m.Height-1-row)*m.Width+column] }

func (m *Map) set(column, row int, o occupancy) { m.pixels[(m.Height-1-row)*m.Width+column] = o }

// Decode reads the image that a header describes. The content gives the
// format, and the name is for errors.
func Decode(h Header, name string, data []byte) (*Map, error) {
	m := &Map{Header: h}
	decode := m.decodeImage
	switch {
	case isNetpbm(data):
		decode = m.decodeNetpbm
	case isRunLengthBMP(data):
		decode = m.decodeRunLengthBMP
	}
	if err := decode(data); err != nil {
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
	m.Width, m.Height, m.pixels = width, height, make([]occupancy, width*height)
	return nil
}

func (m *Map) decodeImage(data []byte) error {
	size, format, err := image.DecodeConfig(bytes.NewReader(data))
	if errors.Is(err, image.ErrFormat) {
		return errors.New("a map's image must be PGM, PNG, BMP, JPEG, TIFF, GIF, WebP, PPM or PBM")
	} else if err != nil {
		return undecodable(err)
	}
	if err := m.allocate(size.Width, size.Height); err != nil {
		return err
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return undecodable(err)
	}
	if p, ok := picture.(*image.Paletted); ok {
		for len(p.Palette) < 256 { // a damaged file's pixels may lie beyond its palette
			p.Palette = append(p.Palette, color.Transparent)
		}
	}
	// These formats blur the grey of unknown space.
	lossy := format == "jpeg" || size.ColorModel == color.YCbCrModel
	bounds := picture.Bounds().Intersect(image.Rect(0, 0, m.Width, m.Height))
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			r, g, b, a := picture.At(x, y).RGBA()
			if a < math.MaxUint16 {
				m.transparent++
				continue
			}
			m.pixels[y*m.Width+x] = m.judge(float64(r+g+b)/(3*math.MaxUint16), lossy)
		}
	}
	return nil
}

func undecodable(err error) error {
	return fmt.Errorf("the image is damaged or cut off, or of a rare kind that must be saved again as PNG: %w", err)
}

// judge reads a pixel's brightness, from 0 to 1.
func (h Header) judge(brightness float64, lossy bool) occupancy {
	// Nav2's map saver paints unknown space this grey, yet long wrote a free_thresh
	// by which the same grey is free. Unseen floor must not be driven on.
	const unknownGrey, halfWayToFree = 205, 25
	level, chance := math.Round(255*brightness), 1-brightness
	switch {
	case h.mode == "raw": // the level is the chance of an obstacle, in per cent
		if chance = level / 100; level == 0 {
			return free
		} else if level > 100 {
			return unknown
		}
	case h.negate:
		chance = brightness
	case h.mode == "trinary" && (level == unknownGrey || lossy && math.Abs(level-unknownGrey) < halfWayToFree):
		return unknown
	}
	switch {
	case chance < h.freeBelow || chance == 0: // a free_thresh of 0 means pure white
		return free
	case chance >= h.occupiedFrom:
		return occupied
	default:
		return unknown
	}
}
