package ros

import (
	"os"
	"syscall"
)

// bell lets Cyclone's threads wake a goroutine without calling into Go. Unlike
// Cyclone's waitsets, whose timeouts follow the wall clock, it leaves all
// timing to Go's monotonic one.
type bell struct {
	descriptor int
	file       *os.File
	rung       chan struct{}
}

func newBell() (*bell, error) {
	descriptor, _, errno := syscall.RawSyscall(syscall.SYS_EVENTFD2, 0, syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	if errno != 0 {
		return nil, os.NewSyscallError("eventfd", errno)
	}
	b := &bell{descriptor: int(descriptor), file: os.NewFile(descriptor, "eventfd"), rung: make(chan struct{}, 1)}
	go func() {
		var count [8]byte
		for {
			if _, err := b.file.Read(count[:]); err != nil {
				return
			}
			b.ring()
		}
	}()
	return b, nil
}

func (b *bell) ring() {
	select {
	case b.rung <- struct{}{}:
	default:
	}
}

// close must come after the deletion of every reader that rings the bell.
func (b *bell) close() { _ = b.file.Close() }
