package jobs

import (
	"context"
	"log/slog"
	"time"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
	"github.com/hibiken/asynq"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/job"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	relayBatch = 200
	// relayPoll bounds the wait of a row whose own replica died before relaying it.
	relayPoll  = 10 * time.Second
	relayRetry = time.Second
)

// Relay moves jobs from the outbox to asynq. Every replica runs one, and they
// pass over each other's rows.
type Relay struct {
	DB     *store.DB
	Queue  *asynq.Client
	Logger *slog.Logger
}

// Run relays until ctx ends.
func (r *Relay) Run(ctx context.Context) {
	for ctx.Err() == nil {
		moved, err := r.move(ctx)
		wait, enqueued := relayPoll, r.DB.Enqueued()
		if err != nil && ctx.Err() == nil {
			r.Logger.WarnContext(ctx, "jobs wait in the outbox", "error", err)
			wait, enqueued = relayRetry, nil
		} else if moved == relayBatch {
			continue
		}
		select {
		case <-enqueued:
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
}

// move deletes rows only after asynq has them. A crash between the two runs a
// job twice, which is harmless.
func (r *Relay) move(ctx context.Context) (int, error) {
	return store.InTx(ctx, r.DB, func(ctx context.Context) (int, error) {
		rows, err := r.DB.Ent(ctx).Job.Query().Order(job.ByID()).Limit(relayBatch).ForUpdate(sql.WithLockAction(sql.SkipLocked)).All(ctx)
		if err != nil || len(rows) == 0 {
			return 0, err
		}
		type work struct {
			kind    string
			subject uuid.UUID
		}
		sent := map[work]bool{}
		ids := make([]int64, len(rows))
		for i, row := range rows {
			ids[i] = row.ID
			if next := (work{row.Kind, row.Subject}); !sent[next] {
				sent[next] = true
				if _, err := r.Queue.EnqueueContext(ctx, newTask(row.Kind, row.Subject)); err != nil {
					return 0, err
				}
			}
		}
		return r.DB.Ent(ctx).Job.Delete().Where(job.IDIn(ids...)).Exec(ctx)
	})
}

// Lag returns the age, in seconds, of the oldest row in the outbox.
func (r *Relay) Lag(ctx context.Context) (float64, error) {
	oldest, err := r.DB.Ent(ctx).Job.Query().Order(job.ByID()).First(ctx)
	if err != nil {
		return 0, ent.MaskNotFound(err)
	}
	return r.DB.Now().Sub(oldest.CreatedAt).Seconds(), nil
}
