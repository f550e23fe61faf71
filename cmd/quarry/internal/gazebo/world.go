package gazebo

import (
	"path/filepath"
	"strconv"
	"strings"

	"quarry/internal/geometry"
	"quarry/internal/scene"
)

// Sizes in metres.
const (
	wallThickness = 0.05
	leastHeight   = 0.4 // of the walls: over a TurtleBot's scanner
)

// Colours as red, green, blue and opacity.
const (
	wallSideColour    = "0.62 0.65 0.7 1"
	wallTopColour     = "0.16 0.18 0.22 1"
	pursuerColour     = "0.75 0.1 0 1"
	pursuerHaloColour = "1 0.45 0.1 1"
	evaderColour      = "0 0.15 0.7 1"
	evaderHaloColour  = "0.2 0.6 1 1"
)

// A world is what the templates read. Its frame is the arena's.
type world struct {
	Options
	Release Release
	Meshes  []*mesh
	Robots  []robot
	Middle  geometry.Vec

	ScanRate, ScanRange float64

	bounds geometry.Rect
	height float64 // of the walls
}

func worldOf(g *scene.Ground, options Options) (world, error) {
	const side = 200 // in points: the scene's lines are then easy to see in the window
	w := world{Options: options, bounds: g.Bounds, Middle: scene.Middle(g.Bounds), height: leastHeight, ScanRate: 5, ScanRange: 8}
	s := g.Scene(max(g.Fit(side, side), 15/g.Spacing))
	for _, r := range g.Robots {
		body := robotOf(r, 4/g.Fit(side, side))
		if err := body.stand(g.Floor, w.Robots); err != nil {
			return w, err
		}
		w.Robots = append(w.Robots, body)
		w.height = max(w.height, 2*body.Radius)
	}
	w.Meshes = append(wallMeshes(g, w.height), floorMeshes(s)...)
	return w, nil
}

// Map is the path of the Nav2 map.
func (w world) Map() string { return filepath.Join(w.Dir, mapName+".yaml") }

// PoseRate is how many poses a robot gives in a simulated second.
func (world) PoseRate() float64 { return 1 / PosePeriod.Seconds() }

// Hips are where the walker's legs are. They stand askew, so that they show a width along both axes, as corridors run.
func (world) Hips() map[string]geometry.Vec {
	return map[string]geometry.Vec{"left": {X: 0.06, Y: 0.06}, "right": {X: -0.06, Y: -0.06}}
}

// WalkerColour is an evader's.
func (world) WalkerColour() string { return evaderColour }

// UnseenPanels are those that draw the world, and let the mouse move the camera and make it follow a robot.
func (world) UnseenPanels() []string {
	return []string{"GzSceneManager", "InteractiveViewControl", "CameraTracking", "EntityContextMenuPlugin", "SelectEntities"}
}

// numbers writes a list as SDFormat reads it, to a precision that hides rounding errors.
func numbers(values ...float64) string {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = strconv.FormatFloat(v, 'g', 12, 64)
	}
	return strings.Join(words, " ")
}

// decimal writes a number that ROS reads as a double, and not as an integer.
func decimal(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }
