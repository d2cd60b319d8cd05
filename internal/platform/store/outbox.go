package store

import (
	"context"

	"github.com/google/uuid"
)

// Enqueue asks for background work on subject, as part of the context's
// transaction: the job exists if and only if that commits.
func (db *DB) Enqueue(ctx context.Context, kind string, subject uuid.UUID) error {
	return db.Tx(ctx, func(ctx context.Context) error {
		AfterCommit(ctx, func(context.Context) {
			select {
			case db.enqueued <- struct{}{}:
			default:
			}
		})
		return db.Ent(ctx).Job.Create().SetKind(kind).SetSubject(subject).SetCreatedAt(db.Now()).Exec(ctx)
	})
}

// Enqueued signals that this process has added to the outbox.
func (db *DB) Enqueued() <-chan struct{} { return db.enqueued }
