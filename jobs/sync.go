package jobs

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/memory/access"
)

const reconcileJob = "reconcile"

func (w *Worker) syncTuples(namespace string) handler {
	return func(ctx context.Context, object uuid.UUID) error {
		_, err := w.Mirror.Sync(ctx, namespace, object)
		return err
	}
}

func (w *Worker) syncIdentity(ctx context.Context, agentID uuid.UUID) error {
	_, err := w.Directory.Sync(ctx, agentID)
	return err
}

// reconcile does for all diaries, spaces and agents what those two do for one.
func (w *Worker) reconcile(ctx context.Context, _ uuid.UUID) error {
	repairs, tuples := w.Mirror.Reconcile(ctx)
	if repairs != (access.Repairs{}) {
		w.Logger.InfoContext(ctx, "repaired Keto's tuples", "added", repairs.Added, "removed", repairs.Removed)
	}
	_, identities := w.Directory.SyncAll(ctx)
	return errors.Join(tuples, identities)
}
