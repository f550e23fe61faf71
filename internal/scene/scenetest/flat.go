package scenetest

import (
	"fmt"
	"strings"
	"testing"

	"quarry/game"
)

// FlatGame is a route game for [Flat].
const FlatGame = `
arena: {map: map.yaml, graph: graph.geojson}
pursuers: [{start: [[1, 0.75]]}, {start: [[3, 0.75]]}]
evader: {start: anywhere}
capture: {rule: same_place, reward: 100}
discount: 0.9
perception: {sight: 3.0}
`

// Flat loads a game in a room of 6 m by 4 m, round a hollow block of 2 m by 1 m.
// One edge goes one way only, and one bends round the block:
//
//	14 ─────────── 13
//	↓    ▐███▌  ┌──┤
//	10 ─── 11 ──┴─ 12
func Flat(t testing.TB, text string) *game.Arena {
	t.Helper()
	picture := []byte("P5 62 42 255\n")
	for row := range 42 {
		for column := range 62 {
			within := func(x, y int) bool { return column >= x && column < 62-x && row >= y && row < 42-y }
			if within(1, 1) && !within(21, 16) || within(22, 17) {
				picture = append(picture, 254)
			} else {
				picture = append(picture, 0)
			}
		}
	}
	places := map[int]string{10: "[1, 0.75]", 11: "[3, 0.75]", 12: "[5, 0.75]", 13: "[5, 3.25]", 14: "[1, 3.25]"}
	var features []string
	add := func(properties, kind, coordinates string) {
		features = append(features, fmt.Sprintf(`{"type": "Feature", "properties": {"id": %d%s}, "geometry": {"type": %q, "coordinates": %s}}`,
			10+len(features), properties, kind, coordinates))
	}
	edge := func(from, to int, bend string) {
		add(fmt.Sprintf(`, "startid": %d, "endid": %d`, from, to), "LineString", "["+places[from]+", "+bend+places[to]+"]")
	}
	for id := 10; id <= 14; id++ {
		add("", "Point", places[id])
	}
	for id := 10; id < 14; id++ {
		edge(id, id+1, "")
		edge(id+1, id, "")
	}
	edge(14, 10, "")
	edge(11, 13, "[4.4, 1.2], ")
	edge(13, 11, "[4.4, 1.2], ")
	return load(t, map[string][]byte{
		"game.yaml": []byte(text), "map.pgm": picture,
		"map.yaml":      []byte("{image: map.pgm, resolution: 0.1, origin: [-0.1, -0.1, 0], occupied_thresh: 0.65, free_thresh: 0.25}"),
		"graph.geojson": []byte(`{"type": "FeatureCollection", "features": [` + strings.Join(features, ",\n") + "]}"),
	})
}
