package ros

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// roster is a list that may change while it is being gone through.
type roster[T any] struct {
	mu    sync.Mutex
	items []*T
}

func (r *roster[T]) add(item *T) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.items = append(slices.Clip(r.items), item)
}

func (r *roster[T]) remove(item *T) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.items = slices.DeleteFunc(slices.Clone(r.items), func(other *T) bool { return other == item })
}

func (r *roster[T]) all() []*T {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.items
}

type timer struct {
	period  time.Duration
	due     time.Time
	fire    func()
	stopped atomic.Bool
}

// A source is a subscription, a server or a client.
type source struct {
	depth       int
	deliverNext func() (wasThere bool)
}

// executor holds the work of Spin.
type executor struct {
	sources roster[source]
	timers  roster[timer]
	stop    chan error

	mu     sync.Mutex
	posted []func()
}

// Every has Spin call fire once a period, on the monotonic clock, which neither
// a paused simulator nor a reset of the date can stop. Missed calls are not
// made up for.
func (n *Node) Every(period time.Duration, fire func()) (stop func()) {
	t := &timer{period: period, due: time.Now().Add(period), fire: fire}
	n.executor.timers.add(t)
	n.arrivals.Notify()
	return func() {
		t.stopped.Store(true)
		n.executor.timers.remove(t)
	}
}

// Post has Spin call work soon.
func (n *Node) Post(work func()) {
	n.executor.mu.Lock()
	n.executor.posted = append(n.executor.posted, work)
	n.executor.mu.Unlock()
	n.arrivals.Notify()
}

// Stop makes Spin return err, which may be nil. Of several calls the first counts.
func (n *Node) Stop(err error) {
	select {
	case n.executor.stop <- err:
	default:
	}
}

// Spin runs callbacks until [Node.Stop] is called, ctx ends or the node is
// closed; the last two are no error. Only one goroutine may spin at a time.
func (n *Node) Spin(ctx context.Context) error {
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	ended := func() bool { return len(n.executor.stop) > 0 || ctx.Err() != nil || n.isClosed() }
	for !ended() {
		select {
		case err := <-n.executor.stop:
			return err
		case <-ctx.Done():
		case <-n.closed:
		case <-n.arrivals.Notified:
		case <-alarm.C:
		}
		// Messages go first, so that after a hiccup no watchdog calls a waiting pose stale.
		n.deliverMessages(ended)
		n.runPosted(ended)
		alarm.Reset(n.fireTimers(ended))
	}
	select {
	case err := <-n.executor.stop:
		return err
	default:
		return nil
	}
}

// deliverMessages takes no more from a topic than was waiting, so that a flood
// on one cannot starve the others or the timers. What comes later rings again.
func (n *Node) deliverMessages(ended func() bool) {
	for _, s := range n.executor.sources.all() {
		for range s.depth {
			if ended() || !s.deliverNext() {
				break
			}
		}
	}
}

func (n *Node) runPosted(ended func() bool) {
	if ended() {
		return
	}
	n.executor.mu.Lock()
	posted := n.executor.posted
	n.executor.posted = nil
	n.executor.mu.Unlock()
	for _, work := range posted {
		work()
	}
}

// fireTimers returns how long it is until the next is due.
func (n *Node) fireTimers(ended func() bool) time.Duration {
	next := time.Now().Add(time.Hour)
	for _, t := range n.executor.timers.all() {
		if now := time.Now(); !now.Before(t.due) && !t.stopped.Load() && !ended() {
			if t.due = t.due.Add(t.period); t.due.Before(now) {
				t.due = now.Add(t.period)
			}
			t.fire()
		}
		if t.due.Before(next) {
			next = t.due
		}
	}
	return time.Until(next)
}
