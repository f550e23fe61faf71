// Package testgame writes small games on drawn maps, for tests.
package testgame

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Write saves a game as g.yaml in a new folder, and returns its path. Beside
// it go m.yaml, a map whose lower left corner is [0, 0], and pairs of a name and a content.
// In the drawing, '.' is free, '#' occupied and '?' unknown, and spaces end the rows.
func Write(t testing.TB, game, drawing string, resolution float64, others ...string) string {
	t.Helper()
	rows := strings.Fields(drawing)
	pixels := strings.NewReplacer("?", "\xcd", "#", "\x00", ".", "\xfe").Replace(strings.Join(rows, ""))
	files := append([]string{
		"g.yaml", game,
		"m.yaml", fmt.Sprintf("image: m.pgm\nresolution: %g\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n", resolution),
		"m.pgm", fmt.Sprintf("P5 %d %d 255\n%s", len(rows[0]), len(rows), pixels),
	}, others...)
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "g.yaml")
}

// Drawing returns a map's drawing, given each pixel by its column and its row from the bottom.
func Drawing(columns, rows int, pixel func(column, row int) byte) string {
	var text []byte
	for row := rows - 1; row >= 0; row-- {
		for column := range columns {
			text = append(text, pixel(column, row))
		}
		text = append(text, '\n')
	}
	return string(text)
}

// Graph returns GeoJSON with one feature on each line from the second. Places
// have ids from 0, and the one-way edges, which are straight, from 100.
func Graph(places [][2]float64, edges [][2]int) string {
	var features []string
	add := func(properties, kind string, coordinates any) {
		text, _ := json.Marshal(coordinates)
		features = append(features,
			fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`, properties, kind, text))
	}
	for id, p := range places {
		add(fmt.Sprintf(`"id": %d`, id), "Point", p)
	}
	for i, e := range edges {
		add(fmt.Sprintf(`"id": %d, "startid": %d, "endid": %d`, 100+i, e[0], e[1]), "LineString", [][2]float64{places[e[0]], places[e[1]]})
	}
	return `{"type": "FeatureCollection", "features": [` + "\n" + strings.Join(features, ",\n") + "\n]}\n"
}

// BothWays returns each edge followed by its opposite.
func BothWays(edges ...[2]int) (both [][2]int) {
	for _, e := range edges {
		both = append(both, e, [2]int{e[1], e[0]})
	}
	return both
}
