package routegraph

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
	"quarry/perception"
)

// A feature is a Point, a LineString or a MultiLineString.
//
// GeoJSON libraries are not used here: Nav2 saves edges with no coordinates,
// which is not valid GeoJSON, and an error must give the feature's line.
type feature struct {
	line, number   int // where it is in the file, and in the list, from 1
	isEdge         bool
	id             int // -1 if it has none
	startID, endID int
	frame          string
	coordinates    []perception.Point
}

func (ft feature) errorf(file, format string, args ...any) error {
	name := fmt.Sprintf("feature %d of the list", ft.number)
	if ft.id >= 0 && ft.isEdge {
		name = fmt.Sprintf("edge %d", ft.id)
	} else if ft.id >= 0 {
		name = fmt.Sprintf("place %d", ft.id)
	}
	return badinput.Errorf("%s:%d: %s: %s", file, ft.line, name, fmt.Sprintf(format, args...))
}

// readFeatures passes over other kinds of feature, and other keys, as Nav2 does.
func readFeatures(name string, data []byte, round func(perception.Point) perception.Point) (features []feature, err error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	decoder, err := openFeatureList(name, []byte(text))
	if err != nil {
		return nil, err
	}
	line, counted, coordinates := 1, 0, 0
	for number := 1; decoder.More(); number++ {
		var raw json.RawMessage
		if err := decoder.Decode(&raw); err != nil {
			return nil, badinput.Errorf("%s:%d: %w", name, line, err)
		}
		begins := int(decoder.InputOffset()) - len(raw)
		line, counted = line+strings.Count(text[counted:begins], "\n"), begins
		ft := feature{line: line, number: number, id: -1}
		wanted, err := ft.read(raw)
		if coordinates += len(ft.coordinates); coordinates > maxCoordinates {
			err = fmt.Errorf("the graph is too large: it has more than the limit of %d positions", maxCoordinates)
		}
		if err != nil {
			return nil, ft.errorf(name, "%v", err)
		}
		for i, p := range ft.coordinates {
			ft.coordinates[i] = round(p)
		}
		if wanted {
			features = append(features, ft)
		}
	}
	return features, nil
}

// openFeatureList checks the syntax, and returns a decoder at the first feature.
func openFeatureList(name string, text []byte) (*json.Decoder, error) {
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, badinput.Errorf("%s: the file is empty", name)
	}
	if syntax, bad := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); bad {
		line := 1 + bytes.Count(text[:max(0, min(int(syntax.Offset), len(text))-1)], []byte("\n"))
		if strings.Contains(syntax.Error(), "unexpected end") {
			return nil, badinput.Errorf("%s:%d: the file ends too soon: is it cut off?", name, line)
		}
		return nil, badinput.Errorf("%s:%d: this is not GeoJSON: %w", name, line, syntax)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	opens := func(bracket json.Delim) bool {
		token, err := decoder.Token()
		return err == nil && token == bracket
	}
	for inObject := opens('{'); inObject && decoder.More(); {
		token, _ := decoder.Token()
		if key, _ := token.(string); strings.EqualFold(key, "features") {
			if opens('[') {
				return decoder, nil
			}
			break
		}
		inObject = decoder.Decode(new(json.RawMessage)) == nil
	}
	return nil, badinput.Errorf(`%s: this is not a route graph: it has no list of "features"`, name)
}

// read fills in a feature, and reports whether it is a point or a line.
func (ft *feature) read(raw json.RawMessage) (wanted bool, err error) {
	var given struct {
		ID         json.RawMessage
		Properties struct{ ID, StartID, EndID, Frame json.RawMessage }
		Geometry   struct {
			Type        string
			Coordinates any
		}
	}
	if json.Unmarshal(raw, &given) != nil {
		return false, errors.New(`a feature must be an object, with the objects "properties" and "geometry"`)
	}
	properties, kind := given.Properties, strings.ToLower(given.Geometry.Type)
	if absent(properties.ID) { // some editors move it out of the properties
		properties.ID = given.ID
	}
	ft.isEdge = kind == "linestring" || kind == "multilinestring"
	id, idErr := readID("id", properties.ID)
	if idErr == nil {
		ft.id = id
	}
	switch {
	case kind == "point":
		_ = json.Unmarshal(properties.Frame, &ft.frame) // one that is not text names no frame
		p, err := readPosition(given.Geometry.Coordinates)
		ft.coordinates = []perception.Point{p}
		return true, cmp.Or(idErr, err)
	case ft.isEdge:
		var startErr, endErr error
		ft.startID, startErr = readID("startid", properties.StartID)
		ft.endID, endErr = readID("endid", properties.EndID)
		return true, cmp.Or(startErr, endErr, ft.readLine(given.Geometry.Coordinates))
	case !absent(properties.StartID) || !absent(properties.EndID):
		ft.isEdge = true
		return false, fmt.Errorf("its geometry's type is %q, and an edge's is LineString or MultiLineString", given.Geometry.Type)
	}
	return false, nil
}

func absent(value json.RawMessage) bool { return len(value) == 0 || string(value) == "null" }

// readID also takes 7.0 and "7", which editors write when a column has another type.
func readID(key string, value json.RawMessage) (int, error) {
	if absent(value) {
		return 0, fmt.Errorf("it has no %s", key)
	}
	id, err := strconv.ParseFloat(strings.Trim(string(value), `" `), 64)
	if err != nil || id != math.Trunc(id) || id < 0 || id > math.MaxUint32 {
		return 0, fmt.Errorf("its %s is %.40s, and must be a whole number from 0 to %d", key, value, uint32(math.MaxUint32))
	}
	return int(id), nil
}

// readLine takes a list of positions, or a list of such lists, which it joins.
func (ft *feature) readLine(coordinates any) error {
	list, isList := coordinates.([]any)
	if coordinates == nil || isList && len(list) == 0 {
		return nil
	}
	if !isList {
		return errors.New("its coordinates must be a list of [x, y]")
	}
	if _, nested := list[0].([]any); !nested {
		p, err := readPosition(list)
		ft.coordinates = append(ft.coordinates, p)
		return err
	}
	for _, item := range list {
		if err := ft.readLine(item); err != nil {
			return err
		}
	}
	return nil
}

// readPosition passes over a height.
func readPosition(coordinates any) (perception.Point, error) {
	if list, _ := coordinates.([]any); len(list) == 2 || len(list) == 3 {
		x, isX := list[0].(float64)
		y, isY := list[1].(float64)
		if isX && isY && max(math.Abs(x), math.Abs(y)) > maxCoordinate {
			return perception.Point{}, fmt.Errorf("[%g, %g] is off the map: positions are metres in the map's frame", x, y)
		} else if isX && isY {
			return perception.Point{X: x, Y: y}, nil
		}
	}
	written, _ := json.Marshal(coordinates)
	return perception.Point{}, fmt.Errorf("its coordinates hold %.40s where two numbers, [x, y], should be", written)
}
