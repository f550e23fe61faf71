// Package scenetest writes games to draw, with no wait for training.
package scenetest

import (
	"embed"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
)

//go:embed testdata
var files embed.FS

// Game is the 3×3 game, for [Cells]. The moves go east, north, west and south, then diagonally.
const Game = `
arena: {size: [3, 3], cell: 1}
pursuers: [{start: [[0.5, 0.5]], moves: 8}]
evader: {start: [[2.5, 2.5]], moves: 4}
capture: {rule: same_cell, reward: 100, ends_game: true}
discount: 0.7
`

// FlatGame is a route game for [Flat].
const FlatGame = `
arena: {map: map.yaml, graph: graph.geojson}
pursuers: [{start: [[1, 0.75]]}, {start: [[3, 0.75]]}]
evader: {start: anywhere}
capture: {rule: same_place, reward: 100}
discount: 0.9
perception: {sight: 3.0}
`

// Cells writes a game on a 3×3 floor, with a classifier that is always right, and returns its path.
// There may be a name for each of its nine classes.
func Cells(t testing.TB, text string, names ...string) string {
	t.Helper()
	const key, value, metadata = 1, 2, 14 // ONNX's fields
	field := func(to []byte, number protowire.Number, data []byte) []byte {
		return protowire.AppendBytes(protowire.AppendTag(to, number, protowire.BytesType), data)
	}
	path := Flat(t, text+"perception: {network: named.onnx}\n")
	network, _ := files.ReadFile("testdata/net.onnx")
	list, _ := json.Marshal(names)
	network = field(network, metadata, field(field(nil, key, []byte("class_names")), value, list))
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "named.onnx"), network, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Flat writes a game in a room of 6 m by 4 m, round a hollow block of 2 m by 1 m, and returns its path.
// The mask keepout.yaml bars the square from (2, 3.5) to (2.5, 4). One edge goes one way only, and one bends round the block:
//
//	14 ─────────── 13
//	↓    ▐███▌  ┌──┤
//	10 ─── 11 ──┴─ 12
func Flat(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "game.yaml")
	data, _ := fs.Sub(files, "testdata")
	if err := os.CopyFS(filepath.Dir(path), data); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
