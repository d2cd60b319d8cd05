package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

// recount computes the scores if anything has changed them, and then acts on
// what follows: first the envelopes' policies, then the agents' states.
func (w *Worker) recount(ctx context.Context, _ uuid.UUID) error {
	defer rest(ctx, time.Now())
	next, err := recount.Serve(ctx, w.DB, func(ctx context.Context) error {
		if err := w.Lifecycle.Board.Recompute(ctx); err != nil {
			return err
		}
		return errors.Join(w.Lifecycle.Vault.EnforcePolicies(ctx), w.Lifecycle.SettleAll(ctx))
	})
	if err != nil {
		return err
	}
	return w.runWhenDue(ctx, recount.Job, next)
}

// rest waits for as long as a run took. Changes gather meanwhile, and however
// busy the network is, scoring takes half of one core at most.
func rest(ctx context.Context, began time.Time) {
	const longest = 5 * time.Second
	select {
	case <-time.After(min(time.Since(began), longest)):
	case <-ctx.Done():
	}
}

// tendTrust is the sweep's part in the trust network.
func (w *Worker) tendTrust(ctx context.Context) error {
	return errors.Join(w.DB.Enqueue(ctx, recount.Job, uuid.Nil), w.Lifecycle.RenewTiers(ctx), w.Lifecycle.Vault.SendNotices(ctx))
}
