package config_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"quarry/config"
	"quarry/game"
	"quarry/internal/poselog"
	"quarry/internal/ros"
	"quarry/perception"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A saver writes a file's text again, as a person or a spreadsheet might.
type saver func(text string, csv bool) string

func encoded(scheme encoding.Encoding) saver {
	return func(text string, csv bool) string {
		if !csv {
			text = "# Entrée – 3 m²\n" + text
		}
		return must(scheme.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n")))
	}
}

var (
	loneDecimal = regexp.MustCompile(`(?m)(: \d+)\.(\d+)$`)
	keyOrWord   = regexp.MustCompile(`\w+:|same_cell|true|trinary`)
)

var savers = map[string]saver{
	"byte-order mark": encoded(unicode.UTF8BOM),
	"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"Windows-1252":    encoded(charmap.Windows1252),
	"CRLF":            encoded(unicode.UTF8),
	"decimal commas": func(text string, csv bool) string {
		if csv {
			return strings.NewReplacer(",", ";", ".", ",").Replace(text)
		}
		return loneDecimal.ReplaceAllString(text, "$1,$2")
	},
	"a title": func(text string, csv bool) string {
		if csv {
			return "Poses, second floor,,\n\n" + text
		}
		return "# Second floor\n---\n" + text
	},
	"empty rows": func(text string, csv bool) string {
		if csv {
			return strings.ReplaceAll(text, "\n", "\n,,,\n\n")
		}
		return "\n" + strings.ReplaceAll(text, "\n", "  \n\t\n\n")
	},
	"letter case": func(text string, csv bool) string {
		if csv {
			return strings.ToUpper(text)
		}
		return keyOrWord.ReplaceAllStringFunc(text, strings.ToUpper)
	},
}

func TestShippedGamesSavedAgainReadTheSame(t *testing.T) {
	paths := must(fs.Glob(config.Files, "games/*.yaml"))
	if len(paths) < 5 {
		t.Fatalf("found only %v", paths)
	}
	rules := func(m game.Model) []any {
		a := m.(*game.Arena)
		return []any{a.Robots(), a.Grid(), a.Obstacles(), a.Capture(), a.Discount()}
	}
	for _, path := range paths {
		clean := must(game.Load(path))
		for way, save := range savers {
			// Restore reads the game and its map as Load does, but spares the training.
			source, _ := game.SourceOf(clean)
			for name, text := range source.Files {
				if filepath.Ext(name) == ".yaml" {
					source.Files[name] = []byte(save(string(text), false))
				}
			}
			if got, err := game.Restore(source); err != nil || !reflect.DeepEqual(rules(got), rules(clean)) {
				t.Errorf("%s with %s reads differently: %v", path, way, err)
			}
		}
	}
}

func TestShippedLogSavedAgainReadsTheSame(t *testing.T) {
	const shipped = "games/maps/office-rooms.csv"
	office := perception.Grid{Bounds: game.Rect{Min: game.Point{X: -3, Y: -2}, Max: game.Point{X: 3, Y: 2}}, Cell: 1}
	clean, path := must(poselog.Read(shipped, office)), filepath.Join(t.TempDir(), "log.csv")
	for way, save := range savers {
		if err := os.WriteFile(path, []byte(save(string(must(config.Files.ReadFile(shipped))), true)), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := poselog.Read(path, office); err != nil || !reflect.DeepEqual(got.Samples, clean.Samples) || !reflect.DeepEqual(got.Names, clean.Names) {
			t.Errorf("with %s the log reads differently: %v", way, err)
		}
	}
}

func TestShippedPresetsSavedAgainReadTheSame(t *testing.T) {
	type preset struct {
		numbers [5]float64
		mount   []float64
	}
	path := filepath.Join(t.TempDir(), "preset.yaml")
	read := func(text string) (p preset, err error) {
		var params ros.Params
		for i, name := range []string{"radius", "max_speed", "max_turn_rate", "max_acceleration", "max_turn_acceleration"} {
			ros.Declare(&params, &p.numbers[i], name, "")
		}
		ros.Declare(&params, &p.mount, "scan_mount", "")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return p, err
		}
		args, err := ros.ParseArgs([]string{"--ros-args", "--params-file", path})
		if err == nil {
			err = params.Load(args, "pursuer_driver")
		}
		return p, err
	}
	for _, name := range must(fs.Glob(config.Files, "robots/*.yaml")) {
		text := string(must(config.Files.ReadFile(name)))
		clean, err := read(text)
		if err != nil || clean.numbers[0] == 0 {
			t.Fatalf("%s: got %v, %v", name, clean, err)
		}
		for way, save := range savers {
			if got, err := read(save(text, false)); err != nil || !reflect.DeepEqual(got, clean) {
				t.Errorf("%s with %s reads differently: %v", name, way, err)
			}
		}
	}
}
