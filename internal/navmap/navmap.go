// Package navmap reads the maps of Nav2's map server: a YAML file that
// describes a PGM or PNG image.
package navmap

import (
	"math"

	"quarry/internal/yamlfile"
)

// A Header is what a map's YAML file says.
type Header struct {
	Image            string  // relative to the YAML file
	Resolution       float64 // metres to a pixel
	OriginX, OriginY float64 // where the image's lower left corner lies

	mode      string
	negate    bool
	freeBelow float64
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
	origin := fields["origin"].Numbers("x", "y", "yaw")
	h.OriginX, h.OriginY = origin[0], origin[1]
	if max(math.Abs(h.OriginX), math.Abs(h.OriginY)) > 1e4 {
		fields["origin"].Failf("[%g, %g] is out of range: it must be within 10000 m of [0, 0]", h.OriginX, h.OriginY)
	}
	if math.Abs(origin[2]) > 1e-6 {
		fields["origin"].Failf("the yaw is %g, and only 0 is supported, as in Nav2's costmaps", origin[2])
	}
	h.negate = fields["negate"].Written() && fields["negate"].Bool()
	if fields["mode"].Written() {
		h.mode = fields["mode"].Choice("trinary", "scale", "raw")
	}
	// Occupied and unknown space are both obstacles, so only the lower threshold decides.
	h.freeBelow = share(fields["free_thresh"])
	if occupied := share(fields["occupied_thresh"]); h.freeBelow > occupied {
		fields["free_thresh"].Failf("%g is above occupied_thresh, %g", h.freeBelow, occupied)
	}
	return h, top.Err()
}

func share(v yamlfile.Value) float64 {
	x := v.Number()
	if x < 0 || x > 1 {
		v.Failf("%g is out of range: it must be from 0 to 1", x)
	}
	return x
}
