// Package events is the log that subscriptions read.
//
// An event is a row, written in the transaction that caused it. A stream reads
// rows from a cursor, and Redis only tells it when to look. So a client that
// reconnects, to any replica, misses nothing and sees nothing twice.
package events

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"fmt"
	"log/slog"
	"slices"

	"github.com/google/uuid"
	"github.com/redis/go-redis/v9"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Event says that something happened. It holds no text: a stream loads the
// subject afresh, through the access rule.
type Event struct {
	Kind string
	// Topic is the agent or diary under which streams find it.
	Topic   uuid.UUID
	Subject uuid.UUID
	Detail  string
}

// Log appends events and feeds streams.
type Log struct {
	db      *store.DB
	cursors cipher.Block
	hub     *hub
	logger  *slog.Logger
}

// Open returns the log. Streams wake for other replicas' events only while
// [Log.Listen] runs.
func Open(ctx context.Context, db *store.DB, rdb *redis.Client, logger *slog.Logger) (*Log, error) {
	key, err := db.Ent(ctx).Setting.Get(ctx, "cursor_key")
	if err != nil {
		return nil, fmt.Errorf("read the cursor key: %w", err)
	}
	cursors, err := aes.NewCipher(secret.Hash(key.Value))
	if err != nil {
		return nil, err
	}
	return &Log{db: db, cursors: cursors, hub: newHub(rdb, logger), logger: logger}, nil
}

// Append adds events at the end of the context's transaction. When that has
// committed, it wakes the streams that wait on their topics or on alsoWake.
func (l *Log) Append(ctx context.Context, events []Event, alsoWake ...uuid.UUID) {
	if len(events) == 0 {
		return
	}
	store.BeforeCommit(ctx, func(ctx context.Context) error {
		// Numbers from a sequence can commit out of order, and a reader would
		// then step over the late one. This lock, held from the last step of the
		// transaction to its commit, makes the two orders one.
		if err := l.db.Lock(ctx, "events"); err != nil {
			return err
		}
		for batch := range slices.Chunk(events, 1000) {
			err := l.db.Ent(ctx).Event.MapCreateBulk(batch, func(c *ent.EventCreate, i int) {
				c.SetKind(batch[i].Kind).SetTopic(batch[i].Topic).SetSubject(batch[i].Subject).SetDetail(batch[i].Detail)
			}).Exec(ctx)
			if err != nil {
				return err
			}
		}
		return nil
	})
	topics := append(store.Pluck(events, func(e Event) uuid.UUID { return e.Topic }), alsoWake...)
	store.AfterCommit(ctx, func(context.Context) { l.hub.announce(topics) })
}

// End returns the position of the last event.
func (l *Log) End(ctx context.Context) (position int64, err error) {
	err = l.db.Each(ctx, `SELECT coalesce(max(id), 0) FROM events`, nil, []any{&position}, func() {})
	return position, err
}

// Listen exchanges wake-ups with the other replicas until ctx ends.
func (l *Log) Listen(ctx context.Context) { l.hub.run(ctx) }

// WakeAll has every stream on every replica look at the log. It makes up for a
// replica that died between a commit and its announcement.
func (l *Log) WakeAll() { l.hub.announce([]uuid.UUID{everyone}) }
