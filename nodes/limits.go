package nodes

import "quarry/nodes/internal/driver"

const leastSpeedLimit, leastTurnRateLimit = 0.02, 0.1

// offerLimits lets the parameter services lower a driver's limits during play, and raise them as far as they began.
// A robot that is faster slows down within its limits of acceleration.
func offerLimits(h *host, d *driver.Driver) {
	h.Adjustable("max_speed", leastSpeedLimit, d.MaxSpeed, func(limit float64) { d.MaxSpeed = limit })
	h.Adjustable("max_turn_rate", leastTurnRateLimit, d.MaxTurnRate, func(limit float64) { d.MaxTurnRate = limit })
}
