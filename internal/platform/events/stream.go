package events

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync/atomic"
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
// if there is none, until ctx ends. An outage makes the stream wait. The channel
// is never closed.
func Follow[T any](ctx context.Context, log *Log, after *string, stream Stream[T]) (<-chan *T, error) {
	f := &follower[T]{Stream: stream, ctx: ctx, log: log, out: make(chan *T)}
	f.wakeUps.Store(1) // This holds back those that come before the position is known.
	leave := log.hub.join(stream.Wake, f)
	position, err := log.start(ctx, after)
	if err != nil {
		leave()
		return nil, err
	}
	context.AfterFunc(ctx, leave)
	f.position.Store(position)
	if after != nil || f.wakeUps.Add(-1) > 0 {
		go f.run()
	}
	return f.out, nil
}

// A follower has a goroutine only while it has wake-ups to answer, since most
// streams sleep most of the time.
type follower[T any] struct {
	Stream[T]
	ctx      context.Context
	log      *Log
	position atomic.Int64
	wakeUps  atomic.Int64
	out      chan *T
}

func (f *follower[T]) wake(position int64) {
	if position > f.position.Load() && f.wakeUps.Add(1) == 1 {
		go f.run()
	}
}

func (f *follower[T]) run() {
	for f.ctx.Err() == nil {
		answered := f.wakeUps.Load()
		err := f.catchUp(f.ctx)
		if err == nil && f.wakeUps.Add(-answered) == 0 {
			return
		}
		if err != nil {
			if fault.From(err).Code == fault.CodeInternal && f.ctx.Err() == nil {
				f.log.logger.ErrorContext(f.ctx, "a stream failed and will try again", "error", err)
			}
			pause(f.ctx, retryPause)
		}
	}
}

func (f *follower[T]) catchUp(ctx context.Context) (err error) {
	// No handler stands above this goroutine, so a panic here would end the server.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	// The end is read before the topics, so that a topic gained meanwhile has
	// no event at or before it.
	end, err := f.log.End(ctx)
	if err != nil {
		return err
	}
	for f.position.Load() < end {
		batch, err := f.read(ctx, end)
		if err != nil {
			return err
		}
		for _, row := range batch {
			if err := f.send(ctx, row); err != nil {
				return err
			}
			f.position.Store(row.position)
		}
		if len(batch) < readBatch {
			f.position.Store(end)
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
		topics, starts = append(topics, topic), append(starts, max(start, f.position.Load()))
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
