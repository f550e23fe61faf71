package navmap

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"strings"
	"testing"

	"quarry/internal/badinput"
)

const header = "image: m.pgm\nresolution: 0.5\norigin: [-1, 2, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n"

// levels are black, mid grey, the grey of unknown space, and then three lighter.
const levels = "\x00\x80\xcd\xc8\xfe\xff"

func read(yaml, picture string) (string, error) {
	h, err := ParseHeader("m.yaml", []byte(yaml))
	if err != nil {
		return "", err
	}
	m, err := Decode(h, h.Image, []byte(picture))
	if err != nil {
		return "", err
	}
	var drawn []byte
	for i := range m.Width * m.Height {
		drawn = append(drawn, map[bool]byte{true: '.', false: '#'}[m.Free(i%m.Width, m.Height-1-i/m.Width)])
	}
	return string(drawn), nil
}

func pngOf(paint func(level uint8) color.Color) string {
	picture := image.NewNRGBA(image.Rect(0, 0, 3, 2))
	for i, level := range []byte(levels) {
		picture.Set(i%3, i/3, paint(level))
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture)
	return file.String()
}

var formats = map[string]string{
	"binary":  "P5\n# CREATOR: map_saver\n3 2\n255\n" + levels,
	"windows": "P5\r\n3 2\r\n255\r\n" + levels,
	"plain":   "P2 3 2 255\n0 128 205 # top\n200 254 255",
	"16 bits": "P5 3 2 65535\n\x00\x00\x80\x80\xcd\xcd\xc8\xc8\xfe\xfe\xff\xff",
	"png":     pngOf(func(level uint8) color.Color { return color.Gray{Y: level} }),
}

func TestEveryFormatAndMode(t *testing.T) {
	for _, c := range []struct{ old, now, want string }{
		{"", "", "###..."},
		{"free_thresh: 0.25", "free_thresh: 0.196", "####.."},
		{"free_thresh: 0.25", "free_thresh: 0.6", "#.#..."},
		{"negate: 0", "negate: true", ".#####"},
		{"negate: 0", "mode: scale", "##...."},
		{"negate: 0", "Mode: RAW\nelevation_image: other.pgm", ".#####"},
	} {
		for format, picture := range formats {
			if got, err := read(strings.Replace(header, c.old, c.now, 1), picture); got != c.want {
				t.Errorf("%s with %q: got %s, %v, want %s", format, c.now, got, err, c.want)
			}
		}
	}
}

func TestTransparentPixelsAreUnknown(t *testing.T) {
	picture := pngOf(func(level uint8) color.Color { return color.NRGBA{R: 255, G: 255, B: 255, A: level} })
	if got, err := read(header, picture); got != "#####." {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestFaults(t *testing.T) {
	good := formats["binary"]
	for _, c := range []struct{ old, now, picture, want string }{
		{"resolution", "resolutoin", good, `m.yaml:2: unknown key "resolutoin": did you mean "resolution"?`},
		{"negate", "negated", good, `m.yaml:4: unknown key "negated"`},
		{"0.5", "0", good, "m.yaml:2: resolution: 0 is out of range"},
		{"2, 0]", "2, 1.57]", good, "m.yaml:3: origin: the yaw is 1.57"},
		{"0.25", "0.7", good, "m.yaml:6: free_thresh: 0.7 is above occupied_thresh"},
		{"image: m.pgm", "", good, "image: missing"},
		{"", "", good[:len(good)-2], "m.pgm: the image is damaged or cut off after 4 of its 6 pixels"},
		{"", "", formats["png"][:50], "m.pgm: the image is damaged or cut off"},
		{"", "", "P5 99999999999 99999999999 255\n", "too large"},
		{"", "", "P2 1 1 9 10", "above the image's greatest"},
		{"", "", "P2 1 1 0 0", "greatest value is 0"},
		{"", "", "BM", "must be PGM or PNG"},
	} {
		if _, err := read(strings.Replace(header, c.old, c.now, 1), c.picture); !badinput.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func FuzzMap(f *testing.F) {
	for _, picture := range formats {
		f.Add(header, picture)
	}
	f.Fuzz(func(t *testing.T, yaml, picture string) {
		if drawn, err := read(yaml, picture); err != nil && !badinput.Is(err) || err == nil && drawn == "" {
			t.Fatalf("got %q, %v", drawn, err)
		}
	})
}
