package nodes

import (
	"sync"
	"time"

	"quarry/nodes/internal/wire"
)

// work implements [wire.Worker].
func (h *host) work(job func() func(time.Duration)) {
	go func() {
		finish := job()
		h.Post(func() { finish(h.now()) })
	}()
}

// keepBeating calls beat each tick on a goroutine of its own, however long the node's callbacks take.
func (h *host) keepBeating(beat func(time.Duration)) {
	ticker, stop := time.NewTicker(wire.Tick), make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() {
		for {
			select {
			case <-ticker.C:
				beat(h.now())
			case <-stop:
				return
			}
		}
	})
	h.atExit(func() {
		close(stop)
		beating.Wait()
	})
}
