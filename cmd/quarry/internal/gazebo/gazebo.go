// Package gazebo writes what it takes to play an arena game or a search in Gazebo: a world, the
// topics for ros_gz_bridge, and the parameters of quarry's nodes and of Nav2's localiser.
package gazebo

import (
	"bytes"
	"embed"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"text/template"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/layout"
	"quarry/internal/safefile"
	"quarry/internal/scene"
)

//go:embed templates
var templates embed.FS

const (
	// PosePeriod is the simulated time between two of a robot's poses.
	PosePeriod = 40 * time.Millisecond
	// TruePoseTopic stands under a robot's name, and is for the judge alone.
	TruePoseTopic = "true_pose"
	// WalkerModel is what Gazebo's topics of a search's walker begin with.
	WalkerModel = "/model/the-walker"
)

// A Release of Gazebo, with its spelling of each name that has changed between releases.
type Release struct {
	Name                              string
	Major                             int // the first version of gz-sim that its files fit
	Library, Systems, Messages, Panel string
	FrameTag                          string  // names a sensor's frame
	FieldOfView                       float64 // of the window, in degrees across; only 90 in Fortress
}

var releases = []Release{
	{"jetty", 9, "gz-sim", "gz::sim::systems", "gz.msgs", "gz-gui", "frame_id", 45},
	{"harmonic", 7, "gz-sim", "gz::sim::systems", "gz.msgs", "gz-gui", "gz_frame_id", 45},
	{"fortress", 6, "ignition-gazebo", "ignition::gazebo::systems", "ignition.msgs", "ignition-gui", "ignition_frame_id", 90},
}

// ReleaseOf returns the release whose files fit a major version of gz-sim.
func ReleaseOf(major int) (Release, bool) {
	i := slices.IndexFunc(releases, func(r Release) bool { return r.Major <= major })
	return releases[max(i, 0)], i >= 0
}

// Options says what the files hold besides the arena.
type Options struct {
	Dir      string        // where they go, as a full path
	Plan     string        // the path that the nodes read the plan from
	Speed    float64       // simulated seconds for each real one
	Lidar    bool          // the robots have scanners and wheel odometry, and must be localised
	NoRobots bool          // the user brings them
	Walker   *geometry.Vec // where somebody stands, in a search; may be nil
}

// A File is one of the results of [Files].
type File struct {
	Name string
	Text []byte
}

// Files returns the files that docs/tutorials/gazebo.md lists.
func Files(site layout.Site, options Options) (files []File, err error) {
	ground := scene.NewGround(site.Layout())
	w, err := worldOf(ground, options)
	if err != nil {
		return nil, err
	}
	if search, isSearch := site.(*game.Search); isSearch {
		const spare = 0.5 // metres
		w.ScanRate, w.ScanRange = search.ScanRate, max(w.ScanRange, search.Sight+spare)
	}
	set, err := template.New("").Funcs(template.FuncMap{"num": numbers, "quote": strconv.Quote, "real": decimal}).ParseFS(templates, "templates/*")
	if err != nil {
		return nil, err
	}
	render := func(name, source string) {
		var text bytes.Buffer
		if err == nil {
			err = set.ExecuteTemplate(&text, source+".tmpl", w)
		}
		files = append(files, File{name, text.Bytes()})
	}
	for _, w.Release = range releases {
		if render(w.Release.Name+".sdf", "world.sdf"); !options.NoRobots {
			render(w.Release.Name+"-bridge.yaml", "bridge.yaml")
		}
	}
	for _, m := range w.Meshes {
		files = append(files, m.files()...)
	}
	if options.NoRobots {
		render("starts.yaml", "starts.yaml")
	} else {
		render("params.yaml", "params.yaml")
	}
	if options.Lidar {
		files = append(files, navMap(ground)...)
		render("amcl.yaml", "amcl.yaml")
	}
	return files, err
}

// Write writes the [Files], and returns their names.
func Write(site layout.Site, options Options) (names []string, err error) {
	files, err := Files(site, options)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(options.Dir, 0o777); err != nil {
		return nil, badinput.Errorf("--output: %w", err)
	}
	for _, file := range files {
		if err := safefile.Write(filepath.Join(options.Dir, file.Name), func(w io.Writer) error { _, err := w.Write(file.Text); return err }); err != nil {
			return nil, err
		}
		names = append(names, file.Name)
	}
	return names, nil
}
