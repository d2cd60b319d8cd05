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
	// patience is the longest that a passage stands back. It is many times a usual
	// search, and keeps a slow one from holding up everybody's entries.
	patience = 250 * time.Millisecond
)

// turns shares the processor between urgent work, which someone is waiting for,
// and the passages of documents. Urgent work starts at once, beside the passages that
// may be running. The next passage stands back for the urgent work that came before
// it, but not for later work, so searching cannot starve indexing.
type turns struct {
	// lanes is how many threads the passages have between them.
	lanes             int
	queries, passages *semaphore.Weighted

	mu sync.Mutex
	// urgent holds a channel for each piece of work, which is closed at its end.
	urgent map[chan struct{}]bool
}

func newTurns(lanes int) *turns {
	return &turns{
		lanes:    lanes,
		queries:  semaphore.NewWeighted(maxQueries),
		passages: semaphore.NewWeighted(int64(lanes)),
		urgent:   map[chan struct{}]bool{},
	}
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

func (t *turns) passage(ctx context.Context, lanes int) (done func(), err error) {
	if err := t.passages.Acquire(ctx, int64(lanes)); err != nil {
		return nil, err
	}
	done = func() { t.passages.Release(int64(lanes)) }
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
		done()
		return nil, err
	}
	return done, nil
}
