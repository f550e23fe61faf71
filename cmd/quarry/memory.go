package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"

	"quarry/internal/abandon"
	"quarry/internal/input/badinput"
)

// A byteCount is a flag such as 500MB or 2GiB.
type byteCount int64

func (b *byteCount) UnmarshalText(text []byte) error {
	n, err := humanize.ParseBytes(string(text))
	if err != nil || n == 0 || n > 1<<60 {
		return fmt.Errorf("%q is not a size such as 500MB or 2GiB", text)
	}
	*b = byteCount(n)
	return nil
}

// freeMemory returns what Linux has available, within the container's limit if there is one, or 0 if it does not say.
func freeMemory() int64 {
	var free int64
	if text, err := os.ReadFile("/proc/meminfo"); err == nil {
		_, rest, _ := strings.Cut(string(text), "MemAvailable:")
		_, _ = fmt.Sscan(rest, &free)
		free <<= 10
	}
	if text, err := os.ReadFile("/sys/fs/cgroup/memory.max"); err == nil {
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			free = min(free, limit)
		}
	}
	return free
}

const outsideTheHeap = 32e6 // the program, its libraries and CLP's work

// within gives up reading that passes a timeout or a memory limit, unless that is 0.
func within(timeout time.Duration, memoryLimit int64, read func() error) error {
	const grace, lookEvery = 2 * time.Second, 2 * time.Millisecond // even the shortest timeout gives a small game its plan
	ctx, giveUp := context.WithCancelCause(context.Background())
	defer giveUp(nil)
	go func() {
		for began := time.Now(); ctx.Err() == nil; time.Sleep(lookEvery) {
			if holdsMoreThan(memoryLimit) {
				giveUp(badinput.Errorf("a memory limit of %d MB is too low to read the game, and any plan to resume", memoryLimit/1e6))
			} else if timeout > 0 && time.Since(began)-grace > timeout {
				giveUp(badinput.Errorf("a timeout of %v is too short to read the game, and any plan to resume", timeout))
			}
		}
	}()
	return abandon.When(ctx, read)
}

// limitHeap has garbage collected before it would pass a limit, unless that is 0.
func limitHeap(memoryLimit int64) {
	if memoryLimit > 0 {
		debug.SetMemoryLimit(max(memoryLimit/10*9-outsideTheHeap, memoryLimit/4))
	}
}

// mostGarbagePercent is how far a small heap may grow between collections, for each 100 bytes that live.
var mostGarbagePercent atomic.Uint64

// paceCollector keeps garbage to a small share of a large heap, such as a large plan makes. It runs again after each collection.
func paceCollector(struct{}) {
	const garbage, leastPercent, usualPercent = 128 << 20, 20, 100
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/gogc:percent"}}
	metrics.Read(heap)
	most := cmp.Or(mostGarbagePercent.Load(), usualPercent)
	if percent := min(max(100*garbage/(heap[0].Value.Uint64()+1), leastPercent), most); percent != heap[1].Value.Uint64() {
		debug.SetGCPercent(int(percent)) // which stops the world
	}
	runtime.AddCleanup(new(*byte), paceCollector, struct{}{})
}

// holdsMoreThan reports whether the process has passed a limit, unless that is 0.
func holdsMoreThan(memoryLimit int64) bool {
	held := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(held)
	return memoryLimit > 0 && int64(held[0].Value.Uint64()-held[1].Value.Uint64())+outsideTheHeap > memoryLimit
}
