package lifecycle

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

// Review settles the case of an agent that is under review or flagged.
func (k *Keeper) Review(ctx context.Context, request Request, confirmed bool) (*ent.Agent, error) {
	return k.decide(ctx, request, func(ctx context.Context, a *ent.Agent, f Facts) (*step, error) {
		if f.State != agent.StateUnderReview && !f.Flagged {
			return nil, fault.Conflict("this agent is %s and has no sybil flag, so there is nothing to review", f.State).Because("NOT_UNDER_REVIEW")
		}
		return k.review(ctx, a, f, confirmed)
	})
}

// UnderReviewAt reports whether an agent is under a review that had begun by a
// certain moment.
func UnderReviewAt(a *ent.Agent, moment time.Time) bool {
	return a.State == agent.StateUnderReview && (a.StateSince == nil || !a.StateSince.After(moment))
}

// ConcludeReview is [Keeper.Review] for a decision that took time. It does
// nothing if the review that was under way at that moment has ended since.
func (k *Keeper) ConcludeReview(ctx context.Context, id uuid.UUID, moment time.Time, confirmed bool, note string) error {
	_, err := k.change(ctx, id, &note, func(ctx context.Context, a *ent.Agent, f Facts) (*step, error) {
		if !UnderReviewAt(a, moment) {
			return nil, nil
		}
		return k.review(ctx, a, f, confirmed)
	})
	return err
}

// ReopenReview takes back what a review forgave, and puts the agent under review again.
func (k *Keeper) ReopenReview(ctx context.Context, id uuid.UUID, note string) error {
	_, err := k.change(ctx, id, &note, func(ctx context.Context, a *ent.Agent, f Facts) (*step, error) {
		if f.State == agent.StateDeactivated {
			return nil, nil
		}
		if err := k.DB.Ent(ctx).Agent.UpdateOne(a).SetClearedCluster("").ClearClearedAt().Exec(ctx); err != nil {
			return nil, err
		}
		if err := recount.Request(ctx, k.DB); err != nil || f.State == agent.StateUnderReview {
			return nil, err
		}
		return &step{agent.StateUnderReview, "review_reopened"}, nil
	})
	return err
}

func (k *Keeper) review(ctx context.Context, a *ent.Agent, f Facts, confirmed bool) (*step, error) {
	if confirmed {
		return &step{agent.StateDeactivated, "review_confirmed"}, nil
	}
	if err := k.clear(ctx, a); err != nil || f.State != agent.StateUnderReview {
		return nil, err
	}
	return &step{f.free(), "review_cleared"}, nil
}

// clear forgives the agent's present cluster and the violations so far.
func (k *Keeper) clear(ctx context.Context, a *ent.Agent) error {
	present, err := k.Board.Get(ctx, a.ID)
	if err != nil {
		return err
	}
	if err := k.DB.Ent(ctx).Agent.UpdateOne(a).SetNillableClearedCluster(present.Cluster).SetClearedAt(k.DB.Now()).Exec(ctx); err != nil {
		return err
	}
	return recount.Request(ctx, k.DB)
}
