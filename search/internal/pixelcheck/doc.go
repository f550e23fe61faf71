// Package pixelcheck has only tests. They drive sweeps over seeded buildings, and follow the intruder pixel by pixel
// under the game's rule. They share no geometry with the planner, the proof, or the game's reader.
//
// Their intruder can do a little less than the rule allows, so what they find unseen is a fault in the proof.
package pixelcheck
