// Package badinput marks the errors that a user mends by changing a file, a
// flag or a parameter. The quarry command exits with status 2 on them.
package badinput

import (
	"errors"
	"fmt"
)

type marked struct{ error }

func (m marked) Unwrap() error { return m.error }

// Errorf is [fmt.Errorf] for bad input. Say "file:line: cause", or as much of
// the place as is known.
func Errorf(format string, args ...any) error {
	return marked{fmt.Errorf(format, args...)}
}

// Is reports whether err is, or wraps, an error from [Errorf].
func Is(err error) bool {
	return errors.As(err, new(marked))
}
