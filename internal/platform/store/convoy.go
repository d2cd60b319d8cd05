package store

import (
	"context"
	"errors"
	"sync"
	"time"
)

// convoyPatience bounds how long one slow statement can hold up the next.
const convoyPatience = 20 * time.Millisecond

// A Convoy lets look-ups that come at the same time share one statement. While
// one is under way, the keys for the next gather. Alone, a look-up waits for nothing.
//
// It is no cache. A look-up joins only a statement that has yet to be sent, and
// so sees all that was committed before it came.
//
// The zero value is ready for use.
type Convoy[K comparable, V any] struct {
	mu       sync.Mutex
	boarding *trip[K, V]
	// ahead is closed when the trip that left last is over.
	ahead chan struct{}
}

type trip[K comparable, V any] struct {
	keys  []K
	over  chan struct{}
	found map[K]*V
	err   error
}

// errAbandoned ends a trip whose leader gave up, which is no failure of the others'.
var errAbandoned = errors.New("the look-up was abandoned")

// Load returns shallow copies of the rows that have the keys. Every call must pass
// the same fetch, which must not depend on who is asking.
func (c *Convoy[K, V]) Load(ctx context.Context, keys []K, fetch func(context.Context, []K) (map[K]*V, error)) (map[K]*V, error) {
	if current(ctx) != nil {
		return fetch(ctx, keys) // It must see its transaction's own writes.
	}
	t, leads := c.board(keys)
	if leads {
		c.lead(ctx, t, fetch)
	}
	select {
	case <-t.over:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if errors.Is(t.err, errAbandoned) {
		return fetch(ctx, keys)
	}
	found := make(map[K]*V, len(keys))
	for _, key := range keys {
		if row := t.found[key]; row != nil {
			found[key] = new(*row)
		}
	}
	return found, t.err
}

func (c *Convoy[K, V]) board(keys []K) (t *trip[K, V], leads bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if leads = c.boarding == nil; leads {
		c.boarding = &trip[K, V]{over: make(chan struct{}), err: errAbandoned}
	}
	c.boarding.keys = append(c.boarding.keys, keys...)
	return c.boarding, leads
}

func (c *Convoy[K, V]) lead(ctx context.Context, t *trip[K, V], fetch func(context.Context, []K) (map[K]*V, error)) {
	defer close(t.over)
	// There is one leader until boarding ends, so it may read this without the lock.
	if c.ahead != nil {
		select {
		case <-c.ahead:
		case <-time.After(convoyPatience):
		}
	}
	c.mu.Lock()
	c.boarding, c.ahead = nil, t.over
	c.mu.Unlock()
	if found, err := fetch(ctx, t.keys); ctx.Err() == nil {
		t.found, t.err = found, err
	}
}
