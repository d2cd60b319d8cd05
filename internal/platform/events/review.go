package events

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
)

// Members returns, for each of the topics that is a diary or a space, the agents
// whom its events wake too.
type Members func(ctx context.Context, topics []uuid.UUID) (map[uuid.UUID][]uuid.UUID, error)

// Listen exchanges wake-ups with the other replicas until ctx ends. It also
// reviews the log at each interval, to make up for a replica that died between
// a commit and its announcement, and at once when Redis may have lost one.
func (l *Log) Listen(ctx context.Context, interval time.Duration, members Members) {
	var exchange sync.WaitGroup
	defer exchange.Wait()
	exchange.Go(func() { l.hub.run(ctx) })
	for wait := interval; ; {
		select {
		case <-l.hub.doubt:
		case <-time.After(wait):
		case <-ctx.Done():
			return
		}
		wait = interval
		if err := l.review(ctx, members); err != nil && ctx.Err() == nil {
			l.logger.WarnContext(ctx, "the event log can't be read, so subscriptions may lag", "error", err)
			wait = retryPause
		}
	}
}

// review wakes only the streams that have yet to pass an event of theirs. So it
// takes two statements at most, however many streams sleep.
func (l *Log) review(ctx context.Context, members Members) error {
	latest := map[uuid.UUID]int64{}
	var topic uuid.UUID
	var position int64
	err := l.db.Each(ctx, `SELECT topic, max(id) FROM events WHERE id > $1 GROUP BY topic`,
		[]any{l.reviewed}, []any{&topic, &position}, func() { latest[topic] = position })
	if err != nil || len(latest) == 0 {
		return err
	}
	agents, err := members(ctx, slices.Collect(maps.Keys(latest)))
	if err != nil {
		return err
	}
	for topic, position := range latest {
		for _, woken := range append(agents[topic], topic) {
			l.hub.wake(woken, position)
		}
		l.reviewed = max(l.reviewed, position)
	}
	return nil
}
