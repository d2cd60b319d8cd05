package governance

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
)

// SettleReview clears an agent that is under review, or confirms the case
// against it. Deactivation can't be undone, so that waits for an appeal.
func (a *Assembly) SettleReview(ctx context.Context, reference string, confirmed bool, reason string) (*ent.Ruling, error) {
	return a.moderate(ctx, reason, func(ctx context.Context, me *ent.Agent) (*ent.Ruling, error) {
		named, err := a.Agents.Require(ctx, "agent", reference)
		if err != nil {
			return nil, err
		}
		subject, err := a.DB.Ent(ctx).Agent.Query().Where(agent.ID(named.ID), store.Locked).Only(ctx)
		if err != nil {
			return nil, err
		}
		if err := a.checkUnsettled(ctx, me, subject); err != nil {
			return nil, err
		}
		draft := a.DB.Ent(ctx).Ruling.Create().SetSubjectID(named.ID).SetModeratorID(me.ID).SetReason(reason)
		if confirmed {
			return a.rule(ctx, draft.SetKind(ruling.KindReviewConfirmed).SetDueAt(a.DB.Now().Add(a.Rules.VotePeriod)))
		}
		if _, err := a.Lifecycle.Review(ctx, lifecycle.Request{Agent: named.Did, Note: &reason}, false); err != nil {
			return nil, err
		}
		return a.rule(ctx, draft.SetKind(ruling.KindReviewCleared))
	})
}

func (a *Assembly) checkUnsettled(ctx context.Context, moderator, subject *ent.Agent) error {
	if subject.ID == moderator.ID {
		return ownCase()
	}
	if !lifecycle.UnderReviewAt(subject, a.DB.Now()) {
		return fault.Conflict("this agent is %s, so there is no review to settle", subject.State).At("agent").Because("NOT_UNDER_REVIEW")
	}
	earlier, err := a.DB.Ent(ctx).Ruling.Query().
		Where(ruling.SubjectID(subject.ID), ruling.KindIn(ruling.KindReviewCleared, ruling.KindReviewConfirmed)).All(ctx)
	for _, r := range earlier {
		switch {
		case r.DueAt != nil && lifecycle.UnderReviewAt(subject, r.CreatedAt):
			return fault.Conflict("ruling %s has confirmed this review; only an appeal or the operator can clear the agent now", r.ID).
				At("agent").Because("REVIEW_SETTLED")
		case r.LiftedAt != nil && *r.ModeratorID == moderator.ID && lifecycle.UnderReviewAt(subject, *r.LiftedAt):
			return fault.Forbidden("an appeal overturned your ruling in this review; leave it to another moderator or the operator").Because("OWN_CASE")
		}
	}
	return err
}

// enforce deactivates the subject of a confirmed review whose time to appeal has
// run out.
func (a *Assembly) enforce(ctx context.Context, id uuid.UUID) error {
	return a.exclusively(ctx, func(ctx context.Context) error {
		db := a.DB.Ent(ctx)
		r, err := store.Optional(db.Ruling.Query().Where(ruling.ID(id), ruling.DueAtLTE(a.DB.Now())).Only(ctx))
		if r == nil {
			return err
		}
		if appealed, err := db.Vote.Query().Where(vote.AppealedID(id), vote.ClosedAtIsNil()).Exist(ctx); err != nil || appealed {
			return err
		}
		electors, err := a.electorate(ctx, r.SubjectID, *r.ModeratorID)
		if err != nil {
			return err
		}
		if len(electors) < a.Rules.QuorumVoters {
			return a.reprieve(ctx, id)
		}
		if err := a.Lifecycle.ConcludeReview(ctx, r.SubjectID, r.CreatedAt, true, r.Reason); err != nil {
			return err
		}
		return db.Ruling.UpdateOne(r).ClearDueAt().Exec(ctx)
	})
}

// reprieve gives an agent whose appeal could not be heard another period to make one.
func (a *Assembly) reprieve(ctx context.Context, id uuid.UUID) error {
	return a.DB.Ent(ctx).Ruling.Update().Where(ruling.ID(id), ruling.DueAtNotNil()).SetDueAt(a.DB.Now().Add(a.Rules.VotePeriod)).Exec(ctx)
}
