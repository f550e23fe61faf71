// Package stagelp holds the linear programs of one stage, which the searches and the players share.
package stagelp

import (
	"quarry/strategy/internal/lp"
)

// None of these affects soundness: whatever an LP answers is valued exactly before it is used.
const (
	NegligibleWeight = 1e-9 // a state this light stays out of an LP
	negligibleChance = 1e-11
	// The promise rows are loosened by this share of the unit, as the promise may be all that can be earned.
	PromiseSlack = 20 * lp.Tolerance
	// The least slack that the LPs can honour, as a share of the unit.
	FinestSlack = 4 * lp.Tolerance
	// A point leaves an LP while using it would cost this share of the unit.
	shelveMargin = 0.004

	maxPricingRounds = 500
	alphasPerRound   = 2 // for each branch
	pointsPerRound   = 4
)

// Precision is how finely the LPs work.
type Precision struct {
	Unit  float64 // the value that is 1 in an LP
	Slack float64 // a gain below this is not worth another column
}
