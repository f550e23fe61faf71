// Package planarchive is the container of every plan file: a zip archive of manifest.json, the game's files under
// game/, and members whose meaning depends on the kind of game. docs/reference/plans.md gives the format.
package planarchive

import (
	"archive/zip"
	"cmp"
	"compress/flate"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"hash"
	"io"
	"maps"
	"slices"
)

const (
	// Format is what every manifest calls its file.
	Format = "quarry plan"
	// SearchKind is the kind of game in a search's plan.
	SearchKind = "search"

	manifestName = "manifest.json"
	gameFolder   = "game/"
)

// A Header is the start of every manifest.
type Header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Game    string `json:"game"` // the kind of game, or "" for a model of the user's own
}

// A Member is a file of the archive, in pieces.
type Member struct {
	Name   string
	Chunks [][]byte
	Packed bool
}

// Write writes an archive. The manifest is a struct with the fields of a [Header], and any others.
func Write(out io.Writer, manifest any, gameFiles map[string][]byte, members ...Member) error {
	text, err := json.Marshal(manifest)
	if err != nil {
		return err
	}
	all := []Member{{Name: manifestName, Chunks: [][]byte{text, {'\n'}}}}
	for _, name := range slices.Sorted(maps.Keys(gameFiles)) {
		all = append(all, Member{Name: gameFolder + name, Chunks: [][]byte{gameFiles[name]}})
	}
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, member := range append(all, members...) {
		err = cmp.Or(err, member.addTo(archive))
	}
	return cmp.Or(err, archive.Close())
}

func (m Member) addTo(archive *zip.Writer) error {
	const firstDOSDate = 1<<5 | 1
	header := &zip.FileHeader{Name: m.Name, ModifiedDate: firstDOSDate} //nolint:staticcheck // Modified would add a time zone
	if m.Packed {
		header.Method = zip.Deflate
	}
	file, err := archive.CreateHeader(header)
	for i := 0; err == nil && i < len(m.Chunks); i++ {
		_, err = file.Write(m.Chunks[i])
	}
	return err
}

// HashOfGame begins a plan's ID. The caller adds the plan's own members.
func HashOfGame(files map[string][]byte) hash.Hash {
	id := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		_, _ = fmt.Fprintf(id, "%q %x\n", name, sha256.Sum256(files[name]))
	}
	return id
}
