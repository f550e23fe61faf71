package strategy

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"quarry/internal/badinput"
)

const (
	// Past this share of the room under the memory limit, garbage is collected at once.
	collectAbove = 0.8
	// If this share is still in use afterwards, the search stops. The rest is for writing the plan.
	stopAbove = 0.65
	// Less room than this could be gone between two looks.
	leastRoom   = 16 << 20
	memoryEvery = 2 * time.Millisecond
)

// A watch decides when a solve must stop. It is safe for concurrent use.
type watch struct {
	ctx    context.Context
	began  time.Time
	reason atomic.Pointer[Ending]

	memoryMutex sync.Mutex
	held, room  int64 // in bytes: what the process held at the start, and what the limit leaves
	looked      time.Time
	reserved    atomic.Int64 // bytes that making the plan will take
}

func newWatch(ctx context.Context, memoryLimit int64) (*watch, error) {
	w := &watch{ctx: ctx, began: time.Now()}
	if memoryLimit > 0 {
		w.held = residentBytes()
		if w.room = memoryLimit - w.held; w.room < leastRoom {
			return nil, badinput.Errorf("a memory limit of %d MB is too low: the process needs %d MB to begin",
				memoryLimit/1e6, (w.held+leastRoom)/1e6+1)
		}
	}
	return w, nil
}

func (w *watch) stop(reason Ending) { w.reason.CompareAndSwap(nil, &reason) }

func (w *watch) stopped() bool {
	if w.reason.Load() == nil {
		if w.ctx.Err() != nil {
			w.stop(Interrupted)
		} else if w.room > 0 && w.memoryIsShort() {
			w.stop(OutOfMemory)
		}
	}
	return w.reason.Load() != nil
}

// halfSpent reports whether half of the time or of the memory is gone, so that what comes next needs the rest.
func (w *watch) halfSpent() bool {
	deadline, timed := w.ctx.Deadline()
	return w.stopped() || timed && time.Since(w.began) > time.Until(deadline) || w.room > 0 && w.used() > stopAbove/2*float64(w.room)
}

func (w *watch) ending() Ending {
	if reason := w.reason.Load(); reason != nil {
		return *reason
	}
	return Interrupted
}

func (w *watch) memoryIsShort() bool {
	w.memoryMutex.Lock()
	defer w.memoryMutex.Unlock()
	if time.Since(w.looked) < memoryEvery {
		return false
	}
	w.looked = time.Now()
	if w.used() < collectAbove*float64(w.room) {
		return false
	}
	debug.FreeOSMemory()
	return w.used() > stopAbove*float64(w.room)
}

func (w *watch) used() float64 { return float64(residentBytes() - w.held + w.reserved.Load()) }

func (w *watch) hasRoomFor(bytes int64) bool {
	return w.room == 0 || w.used()+float64(bytes) < collectAbove*float64(w.room)
}

// residentBytes returns the memory that the process holds or, where the system does not say, that Go does.
func residentBytes() int64 {
	var size, resident int64
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		if _, err := fmt.Sscan(string(text), &size, &resident); err == nil {
			return resident * int64(os.Getpagesize())
		}
	}
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
