package planner

import (
	"math"
	"math/rand/v2"
)

// A style is the taste by which one attempt chooses its drives. No one taste suits every floor, so each is drawn by lot.
type style struct {
	thrift   float64 // what a drive's score is multiplied by for each robot that it ties up
	narrow   float64 // and if it ends where others cannot pass
	finish   float64 // square metres that it is worth to finish a shadow, or to relieve a guard
	least    float64 // square metres below which a gain is not worth a drive
	risk     float64 // square metres that may be lost on the way
	overhead float64 // metres that any drive is taken to cost
	horizon  float64 // metres to look on, past the first drive that gains
	haste    float64 // how much it counts that a robot has been waiting
	nearness float64 // square metres by which a shadow counts as larger for each metre to the nearest robot
	tension  float64 // how much it counts against a drive, for each metre, that it lengthens the edge of the unseen floor
	stubborn int     // how many of the smallest shadows it works hard on. If they are few, it tries no others
	shuffles int     // how often it moves a robot at random, when no drive gains, before it gives up
	zoned    bool    // it works outwards from one spot: see [zone]
	whim     float64 // how far scores are shaken
}

func drawStyle(dice *rand.Rand) style {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, dice.Float64()) }
	return style{
		thrift: between(0.03, 0.8), narrow: between(0.2, 1), finish: between(2, 12), least: between(0.3, 2), risk: between(10, 60),
		overhead: between(1, 6), horizon: between(1.5, 5), haste: 0.8 * dice.Float64(), nearness: between(0.02, 2), whim: between(0.1, 0.6),
		tension: between(0.03, 1), stubborn: 1 + dice.IntN(8), shuffles: 3 + dice.IntN(14),
	}
}
