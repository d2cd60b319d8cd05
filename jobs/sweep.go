package jobs

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/x402"
)

const sweepJob = "sweep"

// sweep picks up what a crash or a loss of Redis left unfinished, and deletes
// what has expired.
func (w *Worker) sweep(ctx context.Context, _ uuid.UUID) error {
	_, leftovers := w.Directory.ClearDue(ctx)
	return errors.Join(
		leftovers,
		w.Index.ResumeEmbedding(ctx),
		w.tendTrust(ctx),
		w.closeVotes(ctx, uuid.Nil),
		w.Anchors.Resume(ctx),
		w.Authority.ForgetExpired(ctx),
		w.Registry.ForgetExpired(ctx),
		w.Spaces.Expire(ctx),
		x402.ForgetOld(ctx, w.DB),
	)
}

// expireMessages goes on where a sweep's batch was not enough.
func (w *Worker) expireMessages(ctx context.Context, _ uuid.UUID) error { return w.Spaces.Expire(ctx) }
