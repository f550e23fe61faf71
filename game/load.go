package game

import (
	"path/filepath"
	"strings"

	"quarry/internal/input/badinput"
)

// Load reads a game file: an arena (.yaml or .yml) or an .osposg file. For a search, see [LoadSearch].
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

// A Source is all that it takes to rebuild a game, its network included.
// A plan carries the source of its game.
type Source struct {
	Kind  string            // "arena", "osposg" or "search"
	Files map[string][]byte // by name; the kind says which
}

// SourceOf returns the source of a game from [Load] or [Restore]. It reports
// false for any other model.
func SourceOf(m Model) (Source, bool) {
	switch m := m.(type) {
	case *Arena:
		return m.source(), true
	case *table:
		return m.source(), true
	default:
		return Source{}, false
	}
}

// Restore rebuilds the game that s came from.
func Restore(s Source) (Model, error) {
	switch s.Kind {
	case arenaKind:
		return asModel(restoreArena(s.Files))
	case osposgKind:
		return parseOSPOSG(osposgName, s.Files[osposgName])
	case searchKind:
		return nil, badinput.Errorf("this is a search, not a game with two sides")
	default:
		return nil, badinput.Errorf("unknown kind of game %q", s.Kind)
	}
}
