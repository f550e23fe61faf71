package strategy

import "quarry/strategy/internal/lp"

// None of these affects soundness: whatever an LP answers is valued exactly before it is used.
const (
	negligibleWeight = 1e-9 // a state this light stays out of an LP
	negligibleChance = 1e-11
	// The promise rows are loosened by this share of the unit, as the promise may be all that can be earned.
	promiseSlack = 20 * lp.Tolerance
	// The least slack that the LPs can honour, as a share of the unit.
	finestSlack = 4 * lp.Tolerance
	// A point leaves an LP while using it would cost this share of the unit.
	shelveMargin = 0.004

	maxPricingRounds = 500
	alphasPerRound   = 2 // for each branch
	pointsPerRound   = 4
)

// precision is how finely the LPs work.
type precision struct {
	unit  float64 // the value that is 1 in an LP
	slack float64 // a gain below this is not worth another column
}
