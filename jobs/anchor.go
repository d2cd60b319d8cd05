package jobs

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/hibiken/asynq"

	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
)

// gather makes the batches that are due, and comes back for the next.
func (w *Worker) gather(ctx context.Context, _ uuid.UUID) error {
	next, err := w.Anchors.Gather(ctx)
	if err != nil {
		return err
	}
	return w.runWhenDue(ctx, anchor.GatherJob, next)
}

// sendBatches comes back for as long as any batch is pending.
func (w *Worker) sendBatches(ctx context.Context, _ uuid.UUID) error {
	began := time.Now()
	pause, err := w.Anchors.Send(ctx)
	// Behind a node that hangs, runs would pile up, so the next is left to the sweep.
	if err != nil || pause == 0 || time.Since(began) > w.SweepInterval/4 {
		return err
	}
	// Runs that end close together agree on the time, so their successors are one.
	due := time.Now().Truncate(pause).Add(pause)
	return w.runOnce(ctx, anchor.SendJob, due, asynq.ProcessAt(due))
}

func (w *Worker) watchAnchors(ctx context.Context, _ uuid.UUID) error { return w.Anchors.Watch(ctx) }
