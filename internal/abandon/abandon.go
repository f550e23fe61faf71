// Package abandon lets a process stop waiting for work that takes no context, such as reading a large file.
package abandon

import "context"

// When returns what work does, or the cause of ctx's end if that comes first.
// The work then runs on, so the caller must use nothing that it writes, and should exit soon.
func When(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
