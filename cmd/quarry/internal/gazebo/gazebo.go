// Package gazebo writes what it takes to play an arena game in Gazebo: a world,
// the topics for ros_gz_bridge, and the nodes' parameters.
package gazebo

import (
	"bytes"
	"embed"
	"strconv"
	"text/template"

	"quarry/game"
)

//go:embed templates
var templates embed.FS

// A release of Gazebo, with its spelling of each name that the project's renaming changed.
type release struct {
	Name, Library, Systems, Messages string
}

var releases = []release{
	{Name: "harmonic", Library: "gz-sim", Systems: "gz::sim::systems", Messages: "gz.msgs"},
	{Name: "fortress", Library: "ignition-gazebo", Systems: "ignition::gazebo::systems", Messages: "ignition.msgs"},
}

// Options says what the files hold besides the arena.
type Options struct {
	Plan  string  // the path that the nodes read the plan from
	Speed float64 // simulated seconds for each real one
}

// A File is one of the results of [Files].
type File struct {
	Name string
	Text []byte
}

// Files returns RELEASE.sdf and RELEASE-bridge.yaml for each release of Gazebo, and params.yaml.
func Files(arena *game.Arena, options Options) ([]File, error) {
	w, err := worldOf(arena, options)
	if err != nil {
		return nil, err
	}
	set, err := template.New("").Funcs(template.FuncMap{"num": numbers, "quote": strconv.Quote}).ParseFS(templates, "templates/*")
	if err != nil {
		return nil, err
	}
	var files []File
	render := func(name, source string, w world) {
		var text bytes.Buffer
		if err == nil {
			err = set.ExecuteTemplate(&text, source, w)
		}
		files = append(files, File{name, text.Bytes()})
	}
	render("params.yaml", "params.yaml.tmpl", w)
	for _, w.Release = range releases {
		render(w.Release.Name+".sdf", "world.sdf.tmpl", w)
		render(w.Release.Name+"-bridge.yaml", "bridge.yaml.tmpl", w)
	}
	return files, err
}
