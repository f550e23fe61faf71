package game

import (
	"maps"
	"path/filepath"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
	"quarry/internal/input/yamlfile"
	"quarry/perception"
)

// The kind of an arena's [Source], and the names of its files.
const (
	arenaKind    = "arena"
	gameFile     = "game.yaml"
	networkFile  = "network.onnx"
	mapFile      = "map.yaml"
	mapImageFile = "map.image"
	graphFile    = "graph.geojson"
)

// open fetches a file that another one names: from the source that is being
// restored, or else from the disk. Its role is its name in a [Source]. It
// returns the name to use in errors and for the files that it names in turn.
func (a *Arena) open(role, path string, limit int64) (name string, data []byte, err error) {
	if a.restoring == nil {
		a.files[role], err = textfile.ReadBytes(path, limit)
		return path, a.files[role], err
	}
	data, ok := a.restoring[role]
	if !ok {
		return "", nil, badinput.Errorf("the game's source lacks its %s", role)
	}
	a.files[role] = data
	return role, data, nil
}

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
	return a, a.train()
}

func loadArena(path string) (*Arena, error) {
	a, network, err := readArenaFile(path)
	if err != nil {
		return nil, err
	}
	if !network.Given() {
		return a, a.train()
	}
	if own, err := perception.Load(beside(path, network.Text())); err != nil {
		network.Failf("%w", err)
	} else if err := a.useNetwork(own); err != nil {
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
	return readArena(path, text, nil)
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
	a, _, err := readArena(gameFile, files[gameFile], files)
	if err != nil {
		return nil, err
	}
	network, err := perception.Parse(networkFile, files[networkFile])
	if err != nil {
		return nil, err
	}
	if err := a.useNetwork(network); err != nil {
		return nil, badinput.Errorf("%s: %w", networkFile, err)
	}
	return a, nil
}
