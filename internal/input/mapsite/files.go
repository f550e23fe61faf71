package mapsite

import (
	"path/filepath"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
	"quarry/internal/input/textfile"
	"quarry/internal/input/yamlfile"
)

// A plan's source holds each map as ROLE.yaml and ROLE.image.
const (
	mapRole     = "map"
	keepoutRole = "keepout"
)

// Files fetches the files that a game names, and keeps them for its plan.
type Files struct {
	Kept   map[string][]byte // gets each file that is opened, by its role
	Stored map[string][]byte // a plan's source, or nil to read the disk
}

// Open fetches a file. Its role is its name in a plan's source. It returns the name to use in errors.
func (f Files) Open(role, path string, limit int64) (name string, data []byte, err error) {
	if f.Stored == nil {
		f.Kept[role], err = textfile.ReadBytes(path, limit)
		return path, f.Kept[role], err
	}
	data, ok := f.Stored[role]
	if !ok {
		return "", nil, badinput.Errorf("the game's source lacks its %s", role)
	}
	f.Kept[role] = data
	return role, data, nil
}

// Beside resolves a path that a file names, also one written on Windows.
func Beside(file, named string) string {
	named = strings.ReplaceAll(named, `\`, "/")
	if filepath.IsAbs(named) {
		return named
	}
	return filepath.Join(filepath.Dir(file), named)
}

// readMap returns nil if the game's file has a fault.
func (f Files) readMap(v yamlfile.Value, gameFile, role string) *navmap.Map {
	named := v.Text()
	if v.Err() != nil {
		return nil
	}
	m, err := f.openMap(Beside(gameFile, named), role)
	if err != nil {
		v.Failf("%w", err)
	}
	return m
}

func (f Files) openMap(path, role string) (*navmap.Map, error) {
	name, text, err := f.Open(role+".yaml", path, yamlfile.MaxBytes)
	if err != nil {
		return nil, err
	}
	header, err := navmap.ParseHeader(name, text)
	if err != nil {
		return nil, err
	}
	if f.Stored == nil {
		path = header.FindImage(path)
	}
	name, picture, err := f.Open(role+".image", path, navmap.MaxImageBytes)
	if err != nil {
		return nil, err
	}
	return navmap.Decode(header, name, picture)
}
