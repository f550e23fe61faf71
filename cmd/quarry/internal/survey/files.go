package survey

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
	"quarry/internal/safefile"
)

// Files are the paths of what a survey writes. A search has no graph.
type Files struct{ Game, Graph, Picture string }

// FilesFor names the files that go with a game, and checks that they can be written. Only an earlier survey's are replaced.
func (s *Site) FilesFor(gameFile string) (Files, error) {
	ending := filepath.Ext(gameFile)
	if !strings.EqualFold(ending, ".yaml") && !strings.EqualFold(ending, ".yml") {
		return Files{}, badinput.Errorf("%s: a game's name must end in .yaml or .yml", gameFile)
	}
	stem := strings.TrimSuffix(gameFile, ending)
	f := Files{gameFile, stem + ".geojson", stem + ".png"}
	// An editor may drop the mark from one file, so the other vouches for it.
	surveyed := holds(f.Game, mark) || holds(f.Graph, mark) || game.IsSearch(f.Game) && holds(f.Picture, "PNG")
	ours := map[string]bool{f.Game: surveyed, f.Graph: surveyed && holds(f.Graph, "FeatureCollection"), f.Picture: surveyed}
	if s.options.Search {
		f.Graph = ""
	}
	for _, path := range []string{f.Game, f.Graph, f.Picture} {
		if path == "" {
			continue
		}
		if err := s.checkOutput(path, ours[path]); err != nil {
			return f, err
		}
	}
	return f, nil
}

func (s *Site) checkOutput(path string, ours bool) error {
	if err := safefile.Check(path); err != nil {
		return badinput.Errorf("cannot write the survey: %w", err)
	}
	old, _ := os.Stat(path)
	switch {
	case old == nil || old.Size() == 0:
	case slices.ContainsFunc(s.inputs, func(input string) bool { return sameFile(path, input) }):
		return badinput.Errorf("%s: the survey would overwrite the map or its mask: give -o another name", path)
	case !ours:
		return badinput.Errorf("%s: the survey would overwrite this file, which it did not write: remove it, or give -o another name", path)
	}
	return nil
}

// holds reports whether some words are in a file, in UTF-8 or in UTF-16.
func holds(path, words string) bool {
	const mostBytes = 64 << 20
	text, err := textfile.ReadBytes(path, mostBytes)
	return err == nil && bytes.Contains(bytes.ReplaceAll(text, []byte{0}, nil), []byte(words))
}

// Write writes a survey's files. First it keeps a copy of each that the user has edited, and tells of that.
func (s *Survey) Write(f Files, tell func(Copy)) error {
	text, err := s.gameText(filepath.Dir(f.Game), filepath.Base(f.Graph))
	if err != nil {
		return err
	}
	paths, texts := []string{f.Game}, [][]byte{text}
	if s.Graph != nil {
		paths, texts = []string{f.Graph, f.Game}, [][]byte{s.Graph.geoJSON(), text}
	} else if _, err := game.ParseSearch(f.Game, text); err != nil {
		return err
	}
	for i, path := range paths {
		kept, err := keepIfEdited(path, texts[i])
		if err != nil {
			return err
		}
		if kept != nil {
			tell(*kept)
		}
	}
	for i, path := range paths {
		if err := writeFile(path, texts[i]); err != nil {
			return err
		}
	}
	if err := safefile.Write(f.Picture, s.picture().WritePNG); err != nil || s.Graph == nil {
		return err
	}
	_, err = game.Load(f.Game) // its reader has limits and geometry of its own
	return err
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
