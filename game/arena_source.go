package game

import (
	"maps"
	"path/filepath"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/mapsite"
	"quarry/internal/input/textfile"
	"quarry/internal/input/yamlfile"
	"quarry/perception"
)

// The kind of an arena's [Source], and the names of its files.
const (
	arenaKind   = "arena"
	gameFile    = "game.yaml"
	networkFile = "network.onnx"
	graphFile   = "graph.geojson"
)

// opener fetches the files that the game names: from the source that is being restored, or else from the disk.
func (a *Arena) opener() mapsite.Files { return mapsite.Files{Kept: a.files, Stored: a.restoring} }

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
	if own, err := perception.Load(mapsite.Beside(path, network.Text())); err != nil {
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
