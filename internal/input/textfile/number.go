package textfile

import (
	"math"
	"strconv"
	"strings"
)

// Number reads a finite decimal number, written with a point or a comma.
func Number(text string) (float64, bool) {
	text = strings.TrimSpace(text)
	text = strings.Replace(text, ",", ".", 1)
	text = strings.Replace(text, "−", "-", 1)
	if strings.ContainsAny(text, "xX_") {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// MayGroupThousands reports whether the mark in a number could as well
// separate thousands as decimals, as in 1,234.
func MayGroupThousands(number string, mark byte) bool {
	whole, rest, found := strings.Cut(strings.TrimLeft(number, " +-−"), string(mark))
	return found && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' &&
		len(rest) == 3 && strings.Trim(rest, "0123456789") == ""
}
