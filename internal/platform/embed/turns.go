package embed

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"
)

const (
	// maxQueries bounds the queries that run at once, and so their memory.
	maxQueries = 4
	// patience is the longest that a batch stands back. It is many times a usual
	// search, and keeps a slow one from holding up everybody's entries.
	patience = 250 * time.Millisecond
)

// turns shares the processor between urgent work, which someone is waiting for,
// and batches of documents. Urgent work starts at once, beside the one batch that
// may be running. The next batch stands back for the urgent work that came before
// it, but not for later work, so searching cannot starve indexing.
type turns struct {
	queries, batches *semaphore.Weighted

	mu sync.Mutex
	// urgent holds a channel for each piece of work, which is closed at its end.
	urgent map[chan struct{}]bool
}

func newTurns() *turns {
	return &turns{queries: semaphore.NewWeighted(maxQueries), batches: semaphore.NewWeighted(1), urgent: map[chan struct{}]bool{}}
}

func (t *turns) hurry() (done func()) {
	ended := make(chan struct{})
	t.mu.Lock()
	defer t.mu.Unlock()
	t.urgent[ended] = true
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		delete(t.urgent, ended)
		close(ended)
	}
}

func (t *turns) query(ctx context.Context) (done func(), err error) {
	if err := t.queries.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	end := t.hurry()
	return func() {
		end()
		t.queries.Release(1)
	}, nil
}

func (t *turns) batch(ctx context.Context) (done func(), err error) {
	if err := t.batches.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	t.mu.Lock()
	ahead := slices.Collect(maps.Keys(t.urgent))
	t.mu.Unlock()
	waiting, stop := context.WithTimeout(ctx, patience)
	defer stop()
	for _, ended := range ahead {
		select {
		case <-ended:
		case <-waiting.Done():
		}
	}
	if err := ctx.Err(); err != nil {
		t.batches.Release(1)
		return nil, err
	}
	return func() { t.batches.Release(1) }, nil
}
