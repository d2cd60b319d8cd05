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

	"github.com/google/uuid"
	"github.com/redis/go-redis/v9"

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
	// reviewed is the position up to which no stream can have missed a wake-up.
	reviewed int64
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
	l := &Log{db: db, cursors: cursors, hub: newHub(rdb, logger), logger: logger}
	l.reviewed, err = l.End(ctx)
	return l, err
}

// Append adds events at the end of the context's transaction. When that has
// committed, it wakes the streams that wait on their topics or on alsoWake.
func (l *Log) Append(ctx context.Context, events []Event, alsoWake ...uuid.UUID) {
	if len(events) == 0 {
		return
	}
	store.BeforeCommit(ctx, func(ctx context.Context) error { return l.insert(ctx, events) })
	topics := append(store.Pluck(events, func(e Event) uuid.UUID { return e.Topic }), alsoWake...)
	store.AfterCommit(ctx, func(context.Context) { l.hub.announce(topics) })
}

// insert takes a lock that lasts until the commit. Numbers from a sequence can
// commit out of order, and a reader would then step over the late one. Every
// writer waits for this lock, so no round trip lies between it and the rows.
func (l *Log) insert(ctx context.Context, events []Event) error {
	var kinds, details []string
	var topics, subjects []uuid.UUID
	for _, e := range events {
		kinds, topics, subjects, details = append(kinds, e.Kind), append(topics, e.Topic), append(subjects, e.Subject), append(details, e.Detail)
	}
	return l.db.Exec(ctx, `
		INSERT INTO events (kind, topic, subject, detail)
		SELECT event.* FROM pg_advisory_xact_lock(hashtextextended('events', 0)), unnest($1::text[], $2::uuid[], $3::uuid[], $4::text[]) AS event`,
		kinds, topics, subjects, details)
}

// End returns the position of the last event.
func (l *Log) End(ctx context.Context) (position int64, err error) {
	err = l.db.Each(ctx, `SELECT coalesce(max(id), 0) FROM events`, nil, []any{&position}, func() {})
	return position, err
}
