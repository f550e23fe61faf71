package main

import (
	"runtime/debug"
	"runtime/metrics"
)

// limitHeap has garbage collected before it would pass a limit, unless that is 0.
func limitHeap(memoryLimit int64) {
	const outsideTheHeap = 32e6 // the program, its libraries and CLP's work
	if paceCollector(); memoryLimit > 0 {
		debug.SetMemoryLimit(max(memoryLimit/10*9-outsideTheHeap, memoryLimit/4))
	}
}

// paceCollector makes collections rare while the heap is small, as nearly all of it lives on, and keeps garbage to a share of a large one.
func paceCollector() {
	const garbage, leastPercent, mostPercent = 160 << 20, 25, 200
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/gogc:percent"}}
	metrics.Read(live)
	// Setting it stops the world.
	if percent := min(max(100*garbage/(live[0].Value.Uint64()+1), leastPercent), mostPercent); percent != live[1].Value.Uint64() {
		debug.SetGCPercent(int(percent))
	}
}
