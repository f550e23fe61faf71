package strategy

import (
	"os"
	"strconv"
)

func knob(name string, d int) int { return int(fknob(name, float64(d))) }
func fknob(name string, d float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return x
	}
	return d
}
