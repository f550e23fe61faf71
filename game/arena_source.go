package game

import (
	"maps"
	"path/filepath"
	"strings"

	"quarry/internal/badinput"
	"quarry/internal/textfile"
	"quarry/internal/yamlfile"
	"quarry/perception"
)

// The kind of an arena's [Source], and the names of its files.
const (
	arenaKind    = "arena"
	gameFile     = "game.yaml"
	networkFile  = "network.onnx"
	mapFile      = "map.yaml"
	mapImageFile = "map.image"
)

// An opener fetches a file that another one names. Its role is its name in a
// [Source]. It returns the name to use in errors and for the files it names in turn.
type opener func(role, namedIn, named string, limit int64) (name string, data []byte, err error)

// TrainArena reads an arena file and trains its network, as [Load] does when
// the file names none. A network that it does name need not exist.
func TrainArena(path string) (*Arena, error) {
	if extension := strings.ToLower(filepath.Ext(path)); extension != ".yaml" && extension != ".yml" {
		return nil, badinput.Errorf("%s: only an arena game has a network, and its file ends in .yaml or .yml", path)
	}
	a, _, err := readArenaFile(path)
	if err != nil {
		return nil, err
	}
	a.network, err = a.grid.Train()
	return a, err
}

func loadArena(path string) (*Arena, error) {
	a, network, err := readArenaFile(path)
	if err != nil {
		return nil, err
	}
	if !network.Given() {
		a.network, err = a.grid.Train()
		return a, err
	}
	if a.network, err = perception.Load(beside(path, network.Text())); err != nil {
		network.Failf("%w", err)
	} else if err := a.checkNetwork(); err != nil {
		network.Failf("%s: %w", network.Text(), err)
	}
	return a, network.Err()
}

// readArenaFile reads all of a game but its network.
func readArenaFile(path string) (*Arena, yamlfile.Value, error) {
	text, err := textfile.ReadBytes(path, yamlfile.MaxBytes)
	if err != nil {
		return nil, yamlfile.Value{}, err
	}
	return readArena(path, text, func(_, namedIn, named string, limit int64) (string, []byte, error) {
		name := beside(namedIn, named)
		data, err := textfile.ReadBytes(name, limit)
		return name, data, err
	})
}

// beside resolves a path that a file names, also one written on Windows.
func beside(file, named string) string {
	if named = strings.ReplaceAll(named, `\`, "/"); filepath.IsAbs(named) {
		return named
	}
	return filepath.Join(filepath.Dir(file), named)
}

func (a *Arena) source() Source {
	files := maps.Clone(a.files)
	files[networkFile] = a.network.ONNX()
	return Source{Kind: arenaKind, Files: files}
}

func restoreArena(files map[string][]byte) (*Arena, error) {
	open := func(role, _, _ string, _ int64) (string, []byte, error) {
		data, ok := files[role]
		if !ok {
			return "", nil, badinput.Errorf("the game's source lacks its %s", role)
		}
		return role, data, nil
	}
	a, _, err := readArena(gameFile, files[gameFile], open)
	if err != nil {
		return nil, err
	}
	if a.network, err = perception.Parse(networkFile, files[networkFile]); err != nil {
		return nil, err
	}
	if err := a.checkNetwork(); err != nil {
		return nil, badinput.Errorf("%s: %w", networkFile, err)
	}
	return a, nil
}
