package events

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

const (
	readBatch  = 100
	retryPause = time.Second
)

// Stream describes what one subscriber gets.
type Stream[T any] struct {
	Kinds []string
	// Wake is the topic whose announcements make the stream look at the log.
	Wake uuid.UUID
	// Topics says where to look, and after which position each topic's events
	// concern the subscriber. If it is nil, the stream looks under Wake.
	Topics func(context.Context) (map[uuid.UUID]int64, error)
	// Open loads what the subscriber may see of an event at this moment. It
	// returns nil to pass over the event, and an error to be asked again later.
	Open func(ctx context.Context, event Event, cursor string) (*T, error)
}

// Follow sends the stream's events that came after the cursor, or from now on
// if there is none. The channel closes when ctx ends, and only then: an outage
// makes the stream wait.
func Follow[T any](ctx context.Context, log *Log, after *string, stream Stream[T]) (<-chan *T, error) {
	woken, leave := log.hub.join(stream.Wake)
	position, err := log.start(ctx, after)
	if err != nil {
		leave()
		return nil, err
	}
	f := &follower[T]{Stream: stream, log: log, position: position, out: make(chan *T)}
	go func() {
		defer close(f.out)
		defer leave()
		f.run(ctx, woken, after != nil)
	}()
	return f.out, nil
}

type follower[T any] struct {
	Stream[T]
	log      *Log
	position int64
	out      chan *T
}

func (f *follower[T]) run(ctx context.Context, woken <-chan struct{}, behind bool) {
	for ctx.Err() == nil {
		var retry <-chan time.Time
		if behind {
			if err := f.catchUp(ctx); err != nil {
				if fault.From(err).Code == fault.CodeInternal && ctx.Err() == nil {
					f.log.logger.ErrorContext(ctx, "a stream failed and will try again", "error", err)
				}
				retry = time.After(retryPause)
			}
		}
		select {
		case <-woken:
		case <-retry:
		case <-ctx.Done():
		}
		behind = true
	}
}

func (f *follower[T]) catchUp(ctx context.Context) error {
	// The end is read before the topics, so that a topic gained meanwhile has
	// no event at or before it.
	end, err := f.log.End(ctx)
	if err != nil {
		return err
	}
	for f.position < end {
		batch, err := f.read(ctx, end)
		if err != nil {
			return err
		}
		for _, row := range batch {
			if err := f.send(ctx, row); err != nil {
				return err
			}
			f.position = row.position
		}
		if len(batch) < readBatch {
			f.position = end
		}
	}
	return nil
}

func (f *follower[T]) send(ctx context.Context, row logged) error {
	item, err := f.Open(ctx, row.Event, f.log.cursor(row.position))
	if err != nil || item == nil {
		return err
	}
	select {
	case f.out <- item:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

type logged struct {
	Event
	position int64
}

func (f *follower[T]) read(ctx context.Context, end int64) (batch []logged, err error) {
	sources := map[uuid.UUID]int64{f.Wake: 0}
	if f.Topics != nil {
		if sources, err = f.Topics(ctx); err != nil {
			return nil, err
		}
	}
	var topics []uuid.UUID
	var starts []int64
	for topic, start := range sources {
		topics, starts = append(topics, topic), append(starts, max(start, f.position))
	}
	var row logged
	err = f.log.db.Each(ctx, `
		SELECT e.id, e.kind, e.topic, e.subject, e.detail
		FROM unnest($1::uuid[], $2::bigint[]) AS source(topic, start), LATERAL (
			SELECT * FROM events
			WHERE topic = source.topic AND id > source.start AND id <= $3 AND kind = ANY($4)
			ORDER BY id LIMIT $5
		) AS e
		ORDER BY e.id LIMIT $5`,
		[]any{topics, starts, end, f.Kinds, readBatch},
		[]any{&row.position, &row.Kind, &row.Topic, &row.Subject, &row.Detail},
		func() { batch = append(batch, row) })
	return batch, err
}
