package scene

import (
	"math"
	"strconv"
)

// Number writes about three digits of x.
func Number(x float64) string {
	switch size := math.Abs(x); {
	case size < 1e-6:
		return "0"
	case size < 0.01 || size >= 1e5:
		return strconv.FormatFloat(x, 'g', 2, 64)
	case size < 9.995:
		return strconv.FormatFloat(x, 'f', 2, 64)
	case size < 99.95:
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return strconv.FormatFloat(x, 'f', 0, 64)
}

// AtLeast writes a lower bound in about three digits, rounded down so that it still holds.
func AtLeast(x float64) string { return rounded(x+roundingError, math.Floor) }

// AtMost writes an upper bound in about three digits, rounded up so that it still holds.
func AtMost(x float64) string { return rounded(x-roundingError, math.Ceil) }

const roundingError = 1e-9

func rounded(x float64, round func(float64) float64) string {
	decimals := 0
	for decimals < 2 && math.Abs(x)*math.Pow10(decimals) < 100 {
		decimals++
	}
	return strconv.FormatFloat(round(x*math.Pow10(decimals))/math.Pow10(decimals)+0, 'f', decimals, 64)
}

// Negligible is the share under which a label would read 0%.
const Negligible = 0.005

// Percent writes a probability, and does not round a small one to nothing.
func Percent(p float64) string {
	if p > 1e-9 && p <= Negligible {
		return "<1%"
	}
	return strconv.FormatFloat(100*max(p, 0), 'f', 0, 64) + "%"
}

// Limits writes two bounds rounded outward, so that they still hold, with enough decimals to show their gap.
func Limits(lower, upper float64) (low, high string) {
	decimals := 2
	for decimals < 6 && upper > lower && (upper-lower)*math.Pow10(decimals) < 10 {
		decimals++
	}
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Floor(lower*scale)/scale+0, 'f', decimals, 64),
		strconv.FormatFloat(math.Ceil(upper*scale)/scale+0, 'f', decimals, 64)
}
