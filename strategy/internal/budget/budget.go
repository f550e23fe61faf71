// Package budget decides when a solve must stop: for its context, its memory, or a reason that a search gives.
package budget

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"quarry/internal/input/badinput"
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

// An Ending says why a solve stopped. Plans store it.
type Ending string

// The endings, which package strategy explains.
const (
	Converged   Ending = "converged"
	Interrupted Ending = "interrupted"
	OutOfMemory Ending = "memory"
	Stalled     Ending = "stalled"
	Failed      Ending = "failed"
)

// A Budget decides when a solve must stop. It is safe for concurrent use.
type Budget struct {
	ctx    context.Context
	began  time.Time
	reason atomic.Pointer[Ending]
	// How long before its deadline the search stops, to leave time for making the plan.
	reserved atomic.Int64

	memoryMutex sync.Mutex
	held, room  int64 // in bytes: what the process held at the start, and what the limit leaves
	looked      time.Time
}

// New returns a budget that ends with ctx, or near a memory limit in bytes unless that is 0.
func New(ctx context.Context, memoryLimit int64) (*Budget, error) {
	b := &Budget{ctx: ctx, began: time.Now()}
	if memoryLimit > 0 {
		b.held = residentBytes()
		if b.room = memoryLimit - b.held; b.room < leastRoom {
			return nil, badinput.Errorf("a memory limit of %d MB is too low: the process needs %d MB to begin",
				memoryLimit/1e6, (b.held+leastRoom)/1e6+1)
		}
	}
	return b, nil
}

// Deadline returns when the search's time is up, if that is known.
func (b *Budget) Deadline() (time.Time, bool) {
	const mostReserved = 5 // a fifth of the time
	deadline, timed := b.ctx.Deadline()
	if !timed {
		return deadline, false
	}
	return deadline.Add(-min(time.Duration(b.reserved.Load()), deadline.Sub(b.began)/mostReserved)), true
}

// Reserve changes by how much the search stops before its deadline.
func (b *Budget) Reserve(more time.Duration) { b.reserved.Add(int64(more)) }

func (b *Budget) timeIsUp() bool {
	if b.reserved.Load() <= 0 {
		return false
	}
	deadline, timed := b.Deadline()
	return timed && deadline.After(b.began) && time.Now().After(deadline)
}

// Stop ends the solve. The first reason stands.
func (b *Budget) Stop(reason Ending) { b.reason.CompareAndSwap(nil, &reason) }

// Stopped reports whether the solve must stop.
func (b *Budget) Stopped() bool {
	if b.reason.Load() == nil {
		if b.ctx.Err() != nil || b.timeIsUp() {
			b.Stop(Interrupted)
		} else if b.room > 0 && b.memoryIsShort() {
			b.Stop(OutOfMemory)
		}
	}
	return b.reason.Load() != nil
}

// HalfSpent reports whether half of the time or of the memory is gone, so that what comes next needs the rest.
func (b *Budget) HalfSpent() bool {
	deadline, timed := b.ctx.Deadline()
	return b.Stopped() || timed && time.Since(b.began) > time.Until(deadline) || b.room > 0 && b.used() > stopAbove/2*float64(b.room)
}

// Ending returns why the solve stopped, or Interrupted if it has not.
func (b *Budget) Ending() Ending {
	if reason := b.reason.Load(); reason != nil {
		return *reason
	}
	return Interrupted
}

func (b *Budget) memoryIsShort() bool {
	b.memoryMutex.Lock()
	defer b.memoryMutex.Unlock()
	if time.Since(b.looked) < memoryEvery {
		return false
	}
	b.looked = time.Now()
	if b.used() < collectAbove*float64(b.room) {
		return false
	}
	debug.FreeOSMemory()
	return b.used() > stopAbove*float64(b.room)
}

func (b *Budget) used() float64 { return float64(residentBytes() - b.held) }

// Spare returns how many bytes are kept free for making the plan, or 0 if there is no limit.
func (b *Budget) Spare() int64 { return int64((1 - collectAbove) * float64(b.room)) }

// HasRoomFor reports whether so many more bytes fit under the limit.
func (b *Budget) HasRoomFor(bytes int64) bool {
	return b.room == 0 || b.used()+float64(bytes) < collectAbove*float64(b.room)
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
