package navmap

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/internal/input/badinput"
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
	"ppm":     "P6 3 2 255\n\x00\x00\x00\x70\x80\x90\xcd\xcd\xcd\xc8\xc8\xc8\xfe\xfe\xfe\xff\xff\xff",
	// The last run of each row goes past its end, as ImageMagick's do.
	"runs":         runLengthBMP(8, "\x00\x03\x03\x04\x05\x00\x00\x00\x01\x00\x01\x01\x02\x02\x00\x00\x00\x01"),
	"runs, 4 bits": runLengthBMP(4, "\x00\x03\x34\x50\x00\x00\x02\x01\x02\x22\x00\x01"),
	"palette.bmp":  saved("palette.bmp"),
	"colour.bmp":   saved("colour.bmp"),
	"alpha.bmp":    saved("alpha.bmp"),
	"grey.gif":     saved("grey.gif"),
	"grey.tiff":    saved("grey.tiff"),
	"grey.webp":    saved("grey.webp"),
}

func saved(name string) string {
	data, _ := os.ReadFile(filepath.Join("testdata", name))
	return string(data)
}

// runLengthBMP has the levels as its palette.
func runLengthBMP(bits uint32, runs string) string {
	file, _ := binary.Append([]byte("BM"), binary.LittleEndian, []uint32{0, 0, 54 + 24, 40, 3, 2, bits<<16 | 1, 8 / bits, 0, 0, 0, 6, 0})
	for _, level := range []byte(levels) {
		file = append(file, level, level, level, 0)
	}
	return string(file) + runs
}

func TestBitmaps(t *testing.T) {
	for _, picture := range []string{"P1 3 2\n110\n0 0 1", "P4 3 2\n\xc0\x20"} {
		if got, err := read(header, picture); got != "##...#" {
			t.Errorf("%q: got %s, %v", picture, got, err)
		}
	}
}

func TestJPEGKeepsUnknownSpaceUnknown(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 21, 21))
	want := ""
	for i := range picture.Pix {
		kind := i % 21 / 7
		picture.Pix[i] = []uint8{205, 0, 254}[kind]
		want += "##."[kind : kind+1]
	}
	var file bytes.Buffer
	_ = jpeg.Encode(&file, picture, nil)
	if got, err := read(header, file.String()); got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestUnknownIsNotOccupied(t *testing.T) {
	h, _ := ParseHeader("m.yaml", []byte(header))
	m, err := Decode(h, h.Image, []byte(formats["binary"]))
	if err != nil || m.Unknown(0, 1) || !m.Unknown(1, 1) || !m.Unknown(2, 1) || m.Unknown(0, 0) {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestYaw(t *testing.T) {
	for yaw, warnings := range map[string]int{"0": 0, "-0.000000": 0, "-nan": 0, "nan": 0, ".nan": 0, ".NaN": 0, "-nan(ind)": 0, "1.56": 1, "-3.14": 1} {
		h, err := ParseHeader("m.yaml", []byte(strings.Replace(header, "2, 0]", "2, "+yaw+"]", 1)))
		if err != nil || h.OriginX != -1 || h.OriginY != 2 || len(h.Warnings) != warnings {
			t.Errorf("%s: got %+v, %v", yaw, h, err)
		}
	}
}

func TestLoadFindsAnImageThatMovedWithItsMap(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "m.yaml")
	if err := os.WriteFile(filepath.Join(dir, "m.pgm"), []byte(formats["png"]), 0o600); err != nil {
		t.Fatal(err)
	}
	for named, warnings := range map[string]int{"m.pgm": 0, dir + "/m.pgm": 0, dir + "/gone/m.pgm": 1, `C:\maps\m.pgm`: 1, "maps/m.pgm": 1} {
		if err := os.WriteFile(path, []byte(strings.Replace(header, "m.pgm", named, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		if m, err := Load(path); err != nil || len(m.Warnings) != warnings || !IsMap(path) {
			t.Errorf("%s: got %+v, %v", named, m, err)
		}
	}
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
		{"2, 0]", "nan, nan]", good, "m.yaml:3: origin[1]: expected a number"},
		{"0.25", "0.7", good, "m.yaml:6: free_thresh: 0.7 is above occupied_thresh"},
		{"image: m.pgm", "", good, "image: missing"},
		{"", "", good[:len(good)-2], "m.pgm: the image is damaged or cut off after 4 of its 6 pixels"},
		{"", "", formats["png"][:50], "m.pgm: the image is damaged or cut off"},
		{"", "", "P5 99999999999 99999999999 255\n", "too large"},
		{"", "", "P2 1 1 9 10", "above the image's greatest"},
		{"", "", "P2 1 1 0 0", "greatest value is 0"},
		{"", "", "<html>", "must be PGM, PNG, BMP"},
		{"", "", formats["palette.bmp"][:120], "damaged or cut off"},
		{"", "", formats["runs"][:len(formats["runs"])-5], "damaged or cut off"},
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
