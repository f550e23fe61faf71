package judge

import (
	"errors"
	"fmt"
	"strings"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/internal/scene"
)

// A Report is what a judge saw. Lengths are in metres.
type Report struct {
	Episodes   int     `json:"episodes"`
	Captures   int     `json:"captures"`
	MeanReturn float64 `json:"mean_return"`
	Lower      float64 `json:"lower"` // the plan's bounds on the expected return
	Upper      float64 `json:"upper"`

	Contact       string   `json:"contact"`          // the first, in words, or ""
	Unseen        []string `json:"unseen,omitempty"` // robots of which no true pose came
	MinClearance  float64  `json:"min_clearance"`    // from a robot's rim to a wall
	MinGap        float64  `json:"min_gap"`          // between two robots' rims
	MinSeparation float64  `json:"min_separation"`   // between their centres
	Stops         []string `json:"stops"`            // why, each time that play was held

	Stages         int     `json:"stages"`
	GuaranteeShare float64 `json:"guarantee_share"` // of the stages, in which the pursuers' guarantee held
	MeanPoseError  float64 `json:"mean_pose_error"` // of the drivers' positions, as each stage began
	MaxPoseError   float64 `json:"max_pose_error"`
	Scans          int     `json:"scans"`
	ScanAgreement  float64 `json:"scan_agreement"` // the share of beams within 5 cm of the map's walls

	SimulatedSeconds float64 `json:"simulated_seconds"` // of play
	RealSeconds      float64 `json:"real_seconds"`
}

// Err says why a game that has been played did not pass, if it did not.
func (r Report) Err() error {
	if r.Contact != "" {
		return errors.New(r.Contact)
	}
	if r.Unseen != nil && r.Stages > 0 {
		return fmt.Errorf("nothing came on %s/%s, so a contact would have gone unseen", r.Unseen[0], gazebo.TruePoseTopic)
	}
	return nil
}

// Score says in words how the game went.
func (r Report) Score() string {
	low, high := scene.Limits(r.Lower, r.Upper)
	return fmt.Sprintf("Episodes: %d. Captures: %d. Mean return: %s; the plan puts the expected return between %s and %s.\n",
		r.Episodes, r.Captures, scene.Number(r.MeanReturn), low, high)
}

// Driving says in words how the robots drove.
func (r Report) Driving() string {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	switch {
	case r.Contact != "":
		line("Contact: %s.", r.Contact)
	case r.Unseen != nil:
		line("No true pose came for %s.", strings.Join(r.Unseen, ", "))
	default:
		line("No contact. By the true poses, rims came within %.3f m of a wall, and %.3f m of each other.", r.MinClearance, r.MinGap)
	}
	line("The drivers' positions were off by %.3f m in the mean, and %.3f m at the most.", r.MeanPoseError, r.MaxPoseError)
	line("The guarantee held in %s of %d stages.", scene.Percent(r.GuaranteeShare), r.Stages)
	if r.Scans > 0 {
		line("In %d scans, %s of the beams agreed with the map to 5 cm.", r.Scans, scene.Percent(r.ScanAgreement))
	}
	line("Play took %.0f simulated seconds, in %.0f real ones. Stops: %d.", r.SimulatedSeconds, r.RealSeconds, len(r.Stops))
	const mostListed = 10
	for _, reason := range r.Stops[:min(len(r.Stops), mostListed)] {
		line("  %s", reason)
	}
	return text.String()
}
