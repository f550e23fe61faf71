package locate

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"quarry/msgs"
)

// A Tree follows one frame in another through tf, by the latest transform of each link.
type Tree struct {
	fixed, base string
	links       map[string]link // by child
}

type link struct {
	parent  string
	motion  motion
	stamp   time.Duration
	arrived time.Duration
	static  bool
}

// NewTree returns a tree that gives the pose of the frame base in the frame fixed.
func NewTree(fixed, base string) *Tree {
	return &Tree{fixed: frameName(fixed), base: frameName(base), links: map[string]link{}}
}

func frameName(name string) string { return strings.TrimPrefix(name, "/") }

// Add takes a tf message. It returns a pose if the message renews the moving link nearest
// the base: that link is the odometry, and a localiser's transform alone is no news of the robot.
func (t *Tree) Add(now time.Duration, m *msgs.TFMessage, static bool) (Estimate, bool) {
	const mostFrames = 10_000
	var renewed []string
	for _, tf := range m.Transforms {
		child := frameName(tf.ChildFrameID)
		if _, known := t.links[child]; known || len(t.links) < mostFrames {
			shift := r3.Vec(tf.Transform.Translation)
			t.links[child] = link{frameName(tf.Header.FrameID), newMotion(shift, tf.Transform.Rotation), Stamp(tf.Header.Stamp), now, static}
			renewed = append(renewed, child)
		}
	}
	pose, moving, trouble := t.lookUp(now)
	if trouble != "" || !slices.Contains(renewed, moving) {
		return Estimate{}, false
	}
	odometry := t.links[moving]
	flat := odometry.motion.flat()
	return Estimate{
		Reading: Reading{odometry.stamp, pose.flat()}, Odometry: &flat,
		Drifts: odometry.parent == t.fixed && IsOdometryFrame(t.fixed),
	}, true
}

// Trouble says why there is no pose, or nothing.
func (t *Tree) Trouble(now time.Duration) string {
	_, _, trouble := t.lookUp(now)
	return trouble
}

func (t *Tree) lookUp(now time.Duration) (pose motion, moving, trouble string) {
	const localiserTimeout = 3 * time.Second // it speaks once a scan, and less often under load
	fromBase, fromFixed := t.ancestry(t.base), t.ancestry(t.fixed)
	meet := slices.IndexFunc(fromBase, func(frame string) bool { return slices.Contains(fromFixed, frame) })
	if meet < 0 {
		return pose, "", fmt.Sprintf("tf does not join %s to %s: check frame and base_frame", t.base, t.fixed)
	}
	climb := func(frames []string) motion {
		total := identity
		for _, frame := range frames {
			l := t.links[frame]
			total = l.motion.compose(total)
			if !l.static && moving == "" {
				moving = frame
			}
			if !l.static && now-l.arrived > localiserTimeout {
				trouble = fmt.Sprintf("the pose is stale: tf has nothing new from %s to %s", l.parent, frame)
			}
		}
		return total
	}
	base := climb(fromBase[:meet])
	pose = climb(fromFixed[:slices.Index(fromFixed, fromBase[meet])]).inverse().compose(base)
	if moving == "" {
		trouble = fmt.Sprintf("tf has only static transforms from %s to %s: check frame and base_frame", t.fixed, t.base)
	}
	return pose, moving, trouble
}

// ancestry lists a frame, its parent, and so on to the root or the end of a loop.
func (t *Tree) ancestry(frame string) []string {
	frames := []string{frame}
	for l, ok := t.links[frame]; ok && !slices.Contains(frames, l.parent); l, ok = t.links[l.parent] {
		frames = append(frames, l.parent)
	}
	return frames
}
