package routegraph

import (
	"bytes"
	"regexp"
	"slices"
)

// otherFormats are what else people keep graphs in. A file is of the first whose signs it has all of.
var otherFormats = []struct {
	name  string
	signs []string
}{
	{"a Lanelet2 map in OpenStreetMap's XML", []string{`<osm[\s>]`, `["']lanelet["']`}},
	{"OpenStreetMap's XML (OSM)", []string{`<osm[\s>]`}},
	{"OpenStreetMap's PBF (OSM)", []string{`(?s)^.{0,16}OSMHeader`}},
	{"OpenStreetMap's JSON (OSM)", []string{`"elements"\s*:`, `"lat"\s*:`}},
	{"an export from OpenStreetMap (OSM)", []string{`"(@id|osm_id|osmid)"\s*:|"(way|node)/\d+"`}},
	{"an Open-RMF graph", []string{`\blevels"?\s*:`, `\b(lanes|vertices)"?\s*:`}},
	{"an Open-RMF site", []string{`"rmf_type"|"navigation"\s*:\s*\{|"anchors"\s*:`}},
	{"a VDA 5050 layout (LIF)", []string{`"(layouts|nodeId)"\s*:`}},
	{"GraphML", []string{`<graphml[\s>]`}},
	{"XML", []string{`^\W{0,8}<[?!a-zA-Z]`}},
	{"Graphviz's DOT", []string{`(?m)^\s*(strict\s+)?(di)?graph\b[^\n:]*\{`}},
	{"a GeoPackage or another SQLite file", []string{`^SQLite format`}},
	{"a list of nodes and links, as NetworkX or a topological map has", []string{`\bnodes"?\s*:`, `\b(links|edges)"?\s*:`}},
	{"a Nav2 map, which belongs under arena.map", []string{`(?m)^\W{0,3}image\s*:`, `(?m)^resolution\s*:`}},
	{"YAML", []string{`^(\W{0,3}|(\s*(#.*|---)\n)+\s*)[A-Za-z_]+:\s`}},
}

// otherFormat names the format of a file that could not be read, or returns "" if it may be a faulty graph of Nav2's.
func otherFormat(data []byte) string {
	data = bytes.ReplaceAll(data, []byte{0}, nil) // so that UTF-16 matches too
	if bytes.Contains(bytes.ToLower(data), []byte(`"startid"`)) {
		return ""
	}
	for _, format := range otherFormats {
		if !slices.ContainsFunc(format.signs, func(sign string) bool { return !regexp.MustCompile(sign).Match(data) }) {
			return format.name
		}
	}
	return ""
}
