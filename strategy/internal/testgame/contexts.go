package testgame

import (
	"context"
	"sync/atomic"
	"time"
)

type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// EndingAfter returns a context that ends when it has been asked often enough, so a test can cut a solve off at any point.
func EndingAfter(asks int64) context.Context {
	c := &countdown{Context: context.Background()}
	c.left.Store(asks)
	return c
}

type hurried struct{ context.Context }

func (hurried) Deadline() (time.Time, bool) { return time.Unix(0, 0), true }

// Hurried returns a context that leaves no time for listing, but ends only when ctx does.
func Hurried(ctx context.Context) context.Context { return hurried{ctx} }

// Listings holds contexts that never end, by what they make a solve do with a small game.
// The second leaves no time for listing, as if the game were too large.
var Listings = map[string]context.Context{"listed": context.Background(), "unlisted": Hurried(context.Background())}
