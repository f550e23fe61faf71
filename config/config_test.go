package config_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"quarry/config"
	"quarry/game"
	"quarry/internal/input/textfile/resave"
	"quarry/internal/ros"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gamesWithAnEvader() []string {
	return slices.DeleteFunc(must(fs.Glob(config.Files, "games/*.yaml")), game.IsSearch)
}

func TestShippedGamesSavedAgainReadTheSame(t *testing.T) {
	paths := gamesWithAnEvader()
	if len(paths) < 5 {
		t.Fatalf("found only %v", paths)
	}
	rules := func(m game.Model) []any {
		a := m.(*game.Arena)
		return []any{a.Robots(), a.Grid(), a.Obstacles(), a.Capture(), a.Discount()}
	}
	for _, path := range paths {
		clean := must(game.Load(path))
		for way, save := range resave.Ways {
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
		for way, save := range resave.Ways {
			if got, err := read(save(text, false)); err != nil || !reflect.DeepEqual(got, clean) {
				t.Errorf("%s with %s reads differently: %v", name, way, err)
			}
		}
	}
}
