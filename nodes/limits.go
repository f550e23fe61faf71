package nodes

import "quarry/nodes/internal/driver"

const leastSpeedLimit, leastTurnRateLimit = 0.02, 0.1

// offerLimits lets the parameter services lower a driver's limits during play, and raise them as far as they began.
func offerLimits(h *host, d *driver.Driver, cfg driver.Config) {
	speed, turnRate := cfg.MaxSpeed, cfg.MaxTurnRate
	h.Adjustable("max_speed", leastSpeedLimit, speed, func(limit float64) {
		speed = limit
		d.SetLimits(speed, turnRate)
	})
	h.Adjustable("max_turn_rate", leastTurnRateLimit, turnRate, func(limit float64) {
		turnRate = limit
		d.SetLimits(speed, turnRate)
	})
}
