// Package navmap reads the maps of Nav2's map server: a YAML file that
// describes an image.
package navmap

import (
	"fmt"
	"math"
	"strings"

	"quarry/internal/input/yamlfile"
)

// A Header is what a map's YAML file says.
type Header struct {
	Image            string  // relative to the YAML file
	Resolution       float64 // metres to a pixel
	OriginX, OriginY float64 // where the image's lower left corner lies

	// Warnings say where the map is not taken as it is written.
	Warnings []string

	mode                    string
	negate                  bool
	freeBelow, occupiedFrom float64
}

// ParseHeader reads a map's YAML file. The name is for errors.
func ParseHeader(name string, data []byte) (Header, error) {
	top, err := yamlfile.Parse(name, data)
	if err != nil {
		return Header{}, err
	}
	fields := top.SomeFields("image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode")
	h := Header{Image: fields["image"].Text(), Resolution: fields["resolution"].Number(), mode: "trinary"}
	if h.Resolution < 1e-4 || h.Resolution > 100 {
		fields["resolution"].Failf("%g is out of range: it must be from 0.0001 to 100 m", h.Resolution)
	}
	origin := readOrigin(fields["origin"])
	h.OriginX, h.OriginY = origin[0], origin[1]
	if max(math.Abs(h.OriginX), math.Abs(h.OriginY)) > 1e4 {
		fields["origin"].Failf("[%g, %g] is out of range: it must be within 10000 m of [0, 0]", h.OriginX, h.OriginY)
	}
	if math.Abs(origin[2]) > 1e-6 {
		h.Warnings = append(h.Warnings, fmt.Sprintf("%s: the origin's yaw of %g is ignored, as Nav2's costmaps and AMCL ignore it; RViz alone draws the map turned", name, origin[2]))
	}
	h.negate = fields["negate"].Written() && fields["negate"].Bool()
	if fields["mode"].Written() {
		h.mode = fields["mode"].Choice("trinary", "scale", "raw")
	}
	h.freeBelow, h.occupiedFrom = share(fields["free_thresh"]), share(fields["occupied_thresh"])
	if h.freeBelow > h.occupiedFrom {
		fields["free_thresh"].Failf("%g is above occupied_thresh, %g", h.freeBelow, h.occupiedFrom)
	}
	return h, top.Err()
}

// readOrigin takes a yaw that is not a number for 0. The map saver writes one
// when SLAM leaves the map's orientation all zeros.
func readOrigin(v yamlfile.Value) []float64 {
	if v.IsList() {
		if items := v.List(); len(items) == 3 && strings.HasPrefix(strings.ToLower(strings.TrimLeft(items[2].Text(), "+-.")), "nan") {
			return []float64{items[0].Number(), items[1].Number(), 0}
		}
	}
	return v.Numbers("x", "y", "yaw")
}

func share(v yamlfile.Value) float64 {
	x := v.Number()
	if x < 0 || x > 1 {
		v.Failf("%g is out of range: it must be from 0 to 1", x)
	}
	return x
}
