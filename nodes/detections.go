package nodes

import (
	"path"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// robotFrames are the frames in which a robot's detector may speak.
type robotFrames struct {
	pose  *msgs.LaserPose // nil until there is one
	laser string
}

// find returns a frame's pose in the map.
func (f *robotFrames) find(frame string) (pose geometry.Pose, known bool) {
	switch {
	case frame == "" || locate.InWorld(frame, locate.DefaultFrame):
		return pose, true
	case f.pose == nil:
		return pose, false
	case frame == f.laser:
		return locate.Flatten(&f.pose.Pose).Compose(locate.Flatten(&f.pose.Mount)), true
	}
	return locate.Flatten(&f.pose.Pose), path.Base(frame) == "base_link" || path.Base(frame) == "base_footprint"
}

// followDetections reads a topic of either type that person detectors publish, and passes on the people in the map's frame.
func followDetections(h *host, topic string, frames *robotFrames, receive func(time.Duration, []geometry.Vec)) {
	var plain, boxed, warned bool
	take := func(now time.Duration, frame string, poses []msgs.Pose) {
		origin, known := frames.find(frame)
		if !known {
			if frames.pose != nil && !warned {
				warned = true
				h.Warnf("ignoring %s, whose frame %.60q is not the map's, the base's or the laser's: every sighting counts as a person", topic, frame)
			}
			return
		}
		var people []geometry.Vec
		for _, pose := range poses {
			people = append(people, origin.Compose(geometry.Pose{At: wire.Vec(pose.Position)}).At)
		}
		receive(now, people)
	}
	h.Every(graphPeriod, func() {
		publishers := h.Publishers(topic)
		if !plain && anyOfType(publishers, (*msgs.PoseArray)(nil)) {
			plain = true
			subscribe(h, topic, ros.Sensor, func(now time.Duration, m *msgs.PoseArray) { take(now, m.Header.FrameID, m.Poses) })
		}
		if !boxed && anyOfType(publishers, (*msgs.Detection3DArray)(nil)) {
			boxed = true
			subscribe(h, topic, ros.Sensor, func(now time.Duration, m *msgs.Detection3DArray) { take(now, m.Header.FrameID, centresOf(m)) })
		}
		if h.err != nil {
			h.Stop(h.err)
		}
	})
}

// centresOf returns each detection's box, or for one that has none, the pose of its first hypothesis.
func centresOf(m *msgs.Detection3DArray) (poses []msgs.Pose) {
	for _, d := range m.Detections {
		if d.Bbox.Center.Position == (msgs.Point{}) && len(d.Results) > 0 {
			d.Bbox.Center = d.Results[0].Pose.Pose
		}
		poses = append(poses, d.Bbox.Center)
	}
	return poses
}
