package strategy

import "quarry/internal/lp"

const (
	// The LPs leave out states with less weight than this; the exact valuation afterwards does not.
	negligibleWeight = 1e-9
	negligibleChance = 1e-11
	// The promise rows are loosened by this, as the promise may be all that can be earned.
	promiseSlack     = 20 * lp.Tolerance
	maxPricingRounds = 500
)

var (
	alphasPerRound = knob("APR", 2)
	pointsPerRound = knob("PPR", 4)
)

// precision is how finely the LPs work.
type precision struct {
	unit  float64 // the value that is 1 in an LP
	slack float64 // a gain below this is not worth another column
}
