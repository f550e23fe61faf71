package survey

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"

	"quarry/cmd/quarry/internal/plots"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
)

// Files are the paths of what a survey writes.
type Files struct {
	Game, Graph, Picture string

	mapFile string
}

// FilesFor names the files that go with a game, and checks that they can be
// written with no loss: only an earlier survey's are replaced.
func FilesFor(gameFile, mapFile, mapImage string) (Files, error) {
	ending := filepath.Ext(gameFile)
	if !strings.EqualFold(ending, ".yaml") && !strings.EqualFold(ending, ".yml") {
		return Files{}, badinput.Errorf("%s: a game's name must end in .yaml or .yml", gameFile)
	}
	stem := strings.TrimSuffix(gameFile, ending)
	f := Files{gameFile, stem + ".geojson", stem + ".png", mapFile}
	for _, path := range []string{f.Game, f.Graph, f.Picture} {
		if err := safefile.Check(path); err != nil {
			return f, badinput.Errorf("cannot write the survey: %w", err)
		}
		if old, err := os.Stat(path); err != nil || old.Size() == 0 {
			continue
		}
		if sameFile(path, mapFile) || sameFile(path, mapImage) {
			return f, badinput.Errorf("%s: the survey would overwrite the map: give -o another name", path)
		}
		// An editor of graphs drops the mark, so a graph must have its own.
		if !isMarked(f.Graph) && (path == f.Graph || !isMarked(f.Game)) {
			return f, badinput.Errorf("%s: the survey would overwrite this file, which it did not write: remove it, or give -o another name", path)
		}
	}
	return f, nil
}

func isMarked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, 200))
	return bytes.Contains(start, []byte(mark))
}

// Write writes the graph and the game, and then draws the game as it reads back.
func (f Files) Write(s *Survey) error {
	mapPath, err := pathFrom(filepath.Dir(f.Game), f.mapFile)
	if err != nil {
		return err
	}
	if err := writeFile(f.Graph, s.geoJSON()); err != nil {
		return err
	}
	if err := writeFile(f.Game, s.game(mapPath, filepath.Base(f.Graph))); err != nil {
		return err
	}
	model, err := game.Load(f.Game)
	if err != nil {
		return err
	}
	arena, err := game.ArenaOf(model)
	if err != nil {
		return err
	}
	return safefile.Write(f.Picture, plots.Floor(arena).WritePNG)
}

func writeFile(path string, data []byte) error {
	return safefile.Write(path, func(w io.Writer) error { _, err := w.Write(data); return err })
}

// pathFrom returns how a game in dir names a file: relatively if the two are
// near enough to be moved together.
func pathFrom(dir, file string) (string, error) {
	whole, err := filepath.Abs(file)
	if err != nil {
		return "", err
	}
	wholeDir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	const mostLevelsUp = 2
	relative, err := filepath.Rel(wholeDir, whole)
	// Going up from a linked directory leads elsewhere.
	if err == nil && strings.Count(relative, "../") <= mostLevelsUp && sameFile(dir+"/"+relative, file) {
		return relative, nil
	}
	return whole, nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
