package embed

import (
	"context"

	"golang.org/x/sync/semaphore"
)

// maxQueries bounds the queries that run at once, and so their memory.
const maxQueries = 4

// turns shares the processor between queries, which someone is waiting for, and
// batches of documents. A query runs at once, beside the batch in progress. One
// batch runs at a time, and starts only after the queries that came before it.
// It does not wait for later ones, so searching cannot starve indexing.
type turns struct {
	queries, batches *semaphore.Weighted
}

func newTurns() *turns {
	return &turns{queries: semaphore.NewWeighted(maxQueries), batches: semaphore.NewWeighted(1)}
}

func (t *turns) query(ctx context.Context) (done func(), err error) {
	if err := t.queries.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	return func() { t.queries.Release(1) }, nil
}

func (t *turns) batch(ctx context.Context) (done func(), err error) {
	if err := t.batches.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	done = func() { t.batches.Release(1) }
	// The semaphore is first come, first served, so this passes the queue once.
	if err := t.queries.Acquire(ctx, maxQueries); err != nil {
		done()
		return nil, err
	}
	t.queries.Release(maxQueries)
	return done, nil
}
