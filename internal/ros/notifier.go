package ros

import (
	"os"
	"syscall"
)

// notifier lets Cyclone's threads wake a goroutine without calling into Go. Unlike
// Cyclone's waitsets, whose timeouts follow the wall clock, it leaves all
// timing to Go's monotonic one.
type notifier struct {
	descriptor int
	file       *os.File
	notified   chan struct{}
}

func newNotifier() (*notifier, error) {
	descriptor, _, errno := syscall.RawSyscall(syscall.SYS_EVENTFD2, 0, syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	if errno != 0 {
		return nil, os.NewSyscallError("eventfd", errno)
	}
	b := &notifier{descriptor: int(descriptor), file: os.NewFile(descriptor, "eventfd"), notified: make(chan struct{}, 1)}
	go func() {
		var count [8]byte
		for {
			if _, err := b.file.Read(count[:]); err != nil {
				return
			}
			b.notify()
		}
	}()
	return b, nil
}

func (b *notifier) notify() {
	select {
	case b.notified <- struct{}{}:
	default:
	}
}

// close must come after the deletion of every reader that signals the notifier.
func (b *notifier) close() { _ = b.file.Close() }
