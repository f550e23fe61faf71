package wire

import (
	"fmt"

	"quarry/msgs"
)

// Reasonf returns a reason whose cause is observed now.
func Reasonf(code uint16, format string, args ...any) msgs.Reason {
	return msgs.Reason{Code: code, Text: fmt.Sprintf(format, args...), Observed: true}
}
