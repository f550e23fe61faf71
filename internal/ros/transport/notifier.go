package transport

import (
	"os"
	"syscall"
)

// Notifier lets a middleware's threads wake a goroutine without calling into Go.
// Unlike their wait sets, whose timeouts may follow the wall clock, it leaves
// all timing to Go's monotonic one.
type Notifier struct {
	Descriptor int           // an eventfd, for C to write
	Notified   chan struct{} // for Go to read
	file       *os.File
}

// NewNotifier returns one that must be closed.
func NewNotifier() (*Notifier, error) {
	descriptor, _, errno := syscall.RawSyscall(syscall.SYS_EVENTFD2, 0, syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	if errno != 0 {
		return nil, os.NewSyscallError("eventfd", errno)
	}
	n := &Notifier{Descriptor: int(descriptor), file: os.NewFile(descriptor, "eventfd"), Notified: make(chan struct{}, 1)}
	go func() {
		var count [8]byte
		for {
			if _, err := n.file.Read(count[:]); err != nil {
				return
			}
			n.Notify()
		}
	}()
	return n, nil
}

// Notify signals from Go.
func (n *Notifier) Notify() {
	select {
	case n.Notified <- struct{}{}:
	default:
	}
}

// Close must come after the deletion of every reader that signals the notifier.
func (n *Notifier) Close() { _ = n.file.Close() }
