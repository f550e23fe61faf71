package nodes

import (
	"encoding/json"
	"io"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"time"

	"quarry/internal/ros"
	"quarry/internal/safefile"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/locate"
)

// A driftFile carries a robot's drift over a restart of every node at once. It counts
// only while the same publisher sends the poses: a base that was switched on since begins afresh.
type driftFile struct {
	Publishers []ros.Endpoint
	Record     msgs.DriftRecord
}

func (f driftFile) save(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return safefile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(f) })
}

func (f driftFile) lists(publisher ros.Endpoint) bool {
	return slices.ContainsFunc(f.Publishers, func(e ros.Endpoint) bool { return e.ID == publisher.ID })
}

// keepDrift has the driver inherit from its file, and keeps that up to date. A slow disk does
// not hold the driver up. It returns the way for poses to the driver, which inherits before the first.
func keepDrift(h *host, d *driver.Driver, source *poseSource) poseReceiver {
	const turned = 0.05 // radians
	path := keptFile(url.PathEscape(os.Getenv("ROS_DOMAIN_ID")+h.Name()) + ".json")
	var old driftFile
	if data, err := os.ReadFile(path); err == nil && json.Unmarshal(data, &old) != nil {
		h.Warnf("ignoring %s, which is damaged: unless the robot is on its mark, put it back and send placed", path)
	}
	inherit := func() {
		if slices.ContainsFunc(h.Publishers(source.topic), old.lists) {
			d.Inherit(old.Record)
			old = driftFile{}
		}
	}
	var saved msgs.DriftRecord
	busy := false
	h.Every(graphPeriod, func() {
		inherit()
		r, publishers := d.DriftRecord(), h.Publishers(source.topic)
		changed := r.Metres != saved.Metres || r.Lost != saved.Lost || r.PutBack != saved.PutBack || math.Abs(r.Yaw-saved.Yaw) > turned
		if busy || !changed || !d.Reckons() || r.Session == 0 || len(publishers) == 0 {
			return
		}
		saved, busy = r, true
		h.work(func() func(time.Duration) {
			err := driftFile{publishers, r}.save(path)
			return func(time.Duration) {
				busy = err != nil // and so it is said once
				if busy {
					h.Warnf("a restart of every node at once would forget the odometry's drift: %v", err)
				}
			}
		})
	})
	return func(now time.Duration, e locate.Estimate) {
		if d.DriftRecord().Session == 0 {
			inherit()
		}
		d.OnPose(now, e)
	}
}
