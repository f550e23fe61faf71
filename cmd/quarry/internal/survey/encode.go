package survey

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"gonum.org/v1/gonum/spatial/r2"
)

// mark stands near the start of each text file that a survey writes.
const mark = "quarry survey"

// geoJSON returns the graph as Nav2's route server reads it, a feature to a
// line. Its edges go one way, so each of the survey's is there twice.
func (s *Survey) geoJSON() []byte {
	var features []string
	add := func(properties, kind string, coordinates any) {
		text, _ := json.Marshal(coordinates) // finite numbers cannot fail
		features = append(features, fmt.Sprintf(`    {"type": "Feature", "properties": {"id": %d, %s}, "geometry": {"type": %q, "coordinates": %s}}`,
			len(features), properties, kind, text))
	}
	pair := func(p r2.Vec) [2]float64 { return [2]float64{p.X, p.Y} }
	for _, p := range s.Places {
		add(`"frame": "map"`, "Point", pair(p))
	}
	for _, e := range s.Edges {
		there, back := make([][2]float64, len(e.Path)), make([][2]float64, len(e.Path))
		for i, p := range e.Path {
			there[i], back[len(back)-1-i] = pair(p), pair(p)
		}
		const ends = `"startid": %d, "endid": %d`
		add(fmt.Sprintf(ends, e.From, e.To), "LineString", there)
		add(fmt.Sprintf(ends, e.To, e.From), "LineString", back)
	}
	return fmt.Appendf(nil, "{\n  \"type\": \"FeatureCollection\",\n  \"generator\": %q,\n  \"features\": [\n%s\n  ]\n}\n", mark, strings.Join(features, ",\n"))
}

// game returns the game's file, which names the map and the graph by these paths.
func (s *Survey) game(mapPath, graphPath string) []byte {
	quoted := func(path string) []byte {
		if strings.Trim(strings.ToLower(path), "abcdefghijklmnopqrstuvwxyz0123456789_-./") == "" {
			return []byte(path)
		}
		text, _ := yaml.MarshalWithOptions(path, yaml.JSON()) // a string cannot fail
		return text[:len(text)-1]
	}
	text := fmt.Appendf(nil, "# Written by %s.\narena:\n  map: %s\n  graph: %s\npursuers:\n", mark, quoted(mapPath), quoted(graphPath))
	for _, place := range s.Starts {
		text = fmt.Appendf(text, "  - {start: [[%g, %g]], radius: %g} # place %d\n", s.Places[place].X, s.Places[place].Y, s.Radius, place)
	}
	text = fmt.Appendf(text, "evader: {start: anywhere, radius: %g}\ncapture: {rule: same_place, reward: 100}\ndiscount: 0.95\n", s.Radius)
	if s.Sight > 0 {
		text = fmt.Appendf(text, "perception: {sight: %g}\n", s.Sight)
	}
	return text
}
