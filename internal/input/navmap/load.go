package navmap

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"quarry/internal/input/textfile"
	"quarry/internal/input/yamlfile"
)

// IsMap reports whether a file is a map's YAML file, which it knows by the key image.
func IsMap(path string) bool {
	text, err := textfile.ReadBytes(path, yamlfile.MaxBytes)
	if err != nil {
		return false
	}
	top, err := yamlfile.Parse(path, text)
	return err == nil && top.Has("image")
}

// Load reads a map's YAML file and its image.
func Load(path string) (*Map, error) {
	text, err := textfile.ReadBytes(path, yamlfile.MaxBytes)
	if err != nil {
		return nil, err
	}
	h, err := ParseHeader(path, text)
	if err != nil {
		return nil, err
	}
	name := h.FindImage(path)
	data, err := textfile.ReadBytes(name, MaxImageBytes)
	if err != nil {
		return nil, fmt.Errorf("%s: image: %w", path, err)
	}
	return Decode(h, name, data)
}

// FindImage returns the path of the image of the YAML file at path. The map
// saver of ROS 1 writes a path that holds only on its own machine, so in place
// of a missing image it takes one of that name beside the YAML file, and adds a warning.
func (h *Header) FindImage(path string) string {
	named := strings.ReplaceAll(h.Image, `\`, "/")
	if !filepath.IsAbs(named) {
		named = filepath.Join(filepath.Dir(path), named)
	}
	beside := filepath.Join(filepath.Dir(path), filepath.Base(named))
	if _, err := os.Stat(named); errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		if _, err := os.Stat(beside); err == nil {
			h.Warnings = append(h.Warnings, fmt.Sprintf("%s: there is no image %s, so %s is taken", path, h.Image, beside))
			return beside
		}
	}
	return named
}
