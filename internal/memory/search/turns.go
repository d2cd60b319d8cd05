package search

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
)

// turns lets each agent read through text for one search at a time. That work
// grows with its diaries and not with the query's cost, so without turns a query
// of many aliases could take every core. Agents share a fixed number of lanes.
type turns struct {
	once  sync.Once
	lanes [256]*semaphore.Weighted
}

// walk reads the text of entries, where no index can answer.
func (s *Searcher) walk(ctx context.Context, among predicate.Entry, visit func([]*ent.Entry) error) error {
	t := &s.turns
	t.once.Do(func() {
		for i := range t.lanes {
			t.lanes[i] = semaphore.NewWeighted(1)
		}
	})
	id := caller.From(ctx).AgentID
	lane := t.lanes[id[len(id)-1]] // The end of an id is random.
	if err := lane.Acquire(ctx, 1); err != nil {
		return err
	}
	defer lane.Release(1)
	return s.Entries.Walk(ctx, among, visit)
}
