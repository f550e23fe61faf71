package game

import (
	"path/filepath"
	"strings"

	"quarry/internal/badinput"
)

// Load reads a game file: an arena (.yaml or .yml) or an .osposg file.
func Load(path string) (Model, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".yaml", ".yml":
		return asModel(loadArena(path))
	case ".osposg":
		return loadOSPOSG(path)
	default:
		return nil, badinput.Errorf("%s: a game file ends in .yaml, .yml or .osposg", path)
	}
}

// asModel keeps a nil arena from becoming a model that is not nil.
func asModel(a *Arena, err error) (Model, error) {
	if err != nil {
		return nil, err
	}
	return a, nil
}
