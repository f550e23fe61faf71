package survey

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"

	"quarry/internal/geometry"
)

// geoJSON returns the graph as Nav2's route server reads it, a feature to a
// line. Its edges go one way, so each of the survey's is there twice.
func (g *Graph) geoJSON() []byte {
	var features []string
	add := func(properties, kind string, coordinates any) {
		text, _ := json.Marshal(coordinates) // finite numbers cannot fail
		features = append(features, fmt.Sprintf(`    {"type": "Feature", "properties": {"id": %d, %s}, "geometry": {"type": %q, "coordinates": %s}}`,
			len(features), properties, kind, text))
	}
	for _, p := range g.Places {
		add(`"frame": "map"`, "Point", Pairs(p)[0])
	}
	for _, e := range g.Edges {
		const ends = `"startid": %d, "endid": %d`
		add(fmt.Sprintf(ends, e.From, e.To), "LineString", Pairs(e.Path...))
		add(fmt.Sprintf(ends, e.To, e.From), "LineString", Pairs(e.Path.Reversed()...))
	}
	return sealed(fmt.Appendf(nil, "{\n  \"type\": \"FeatureCollection\",\n  \"generator\": %q,\n  \"checksum\": %q,\n  \"features\": [\n%s\n  ]\n}\n",
		mark, blankSeal, strings.Join(features, ",\n")))
}

// Pairs returns points as JSON has them.
func Pairs(points ...geometry.Vec) (pairs [][2]float64) {
	for _, p := range points {
		pairs = append(pairs, [2]float64{p.X, p.Y})
	}
	return pairs
}

// gameText returns the game's file, as it would lie in a folder with its graph.
func (s *Survey) gameText(dir, graphName string) ([]byte, error) {
	text := fmt.Appendf(nil, "# Written by %s. Edit it freely: another survey tells that by the checksum %s, and keeps a copy.\narena:\n", mark, blankSeal)
	for _, file := range [][2]string{{"map", s.mapFile}, {"keepout", s.options.Keepout}} {
		if file[1] == "" {
			continue
		}
		path, err := pathFrom(dir, file[1])
		if err != nil {
			return nil, err
		}
		text = fmt.Appendf(text, "  %s: %s\n", file[0], quoted(path))
	}
	if s.Graph == nil {
		return sealed(s.appendSearch(s.appendWalls(text))), nil
	}
	text = fmt.Appendf(text, "  graph: %s\n", quoted(graphName))
	return sealed(s.appendHunt(s.appendWalls(text))), nil
}

func (s *Survey) appendWalls(text []byte) []byte {
	for i, w := range s.Walls() {
		if i == 0 {
			text = append(text, "  walls:\n"...)
		}
		text = fmt.Appendf(text, "    - [%s]", numbers(w.From.X, w.From.Y, w.To.X, w.To.Y))
		if i >= len(s.options.Walls) {
			text = append(text, " # shuts off what the survey left out"...)
		}
		text = append(text, '\n')
	}
	return text
}

func (s *Survey) appendHunt(text []byte) []byte {
	text = append(text, "pursuers:\n"...)
	for _, p := range s.Starts {
		text = fmt.Appendf(text, "  - {start: [[%s]], radius: %g} # place %d\n", numbers(p.X, p.Y), s.options.Radius, slices.Index(s.Graph.Places, p))
	}
	text = fmt.Appendf(text, "evader: {start: anywhere, radius: %g}\ncapture: {rule: same_place, reward: 100}\ndiscount: 0.95\n", s.options.Radius)
	if s.Sight > 0 {
		text = fmt.Appendf(text, "perception: {sight: %g}\n", s.Sight)
	}
	return text
}

func (s *Survey) appendSearch(text []byte) []byte {
	text = append(text, "pursuers:\n"...)
	for _, p := range s.Starts {
		text = fmt.Appendf(text, "  - {start: [[%s]], radius: %g, speed: 0.22, turn_rate: 1.5, tolerance: %g}\n", numbers(p.X, p.Y), s.options.Radius, tolerance)
	}
	return fmt.Appendf(text, "intruder: {radius: %g, body: 0.1, speed: 2.0}\nperception: {sight: %g, scan_rate: 5}\n", intruderRadius, s.Sight)
}

// numbers writes no exponents, which some readers of YAML take for text.
func numbers(values ...float64) string {
	var words []string
	for _, value := range values {
		words = append(words, strconv.FormatFloat(value, 'f', -1, 64))
	}
	return strings.Join(words, ", ")
}

func quoted(path string) []byte {
	if strings.Trim(strings.ToLower(path), "abcdefghijklmnopqrstuvwxyz0123456789_-./") == "" {
		return []byte(path)
	}
	text, _ := yaml.MarshalWithOptions(path, yaml.JSON()) // a string cannot fail
	return text[:len(text)-1]
}
