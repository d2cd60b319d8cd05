package governance

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
)

// Motion is a new vote.
type Motion struct {
	Kind           vote.Kind
	Subject        *string
	Reason         string
	IdempotencyKey *string
}

// Appeal asks for a ruling to be lifted.
type Appeal struct {
	RulingID       uuid.UUID
	Reason         string
	IdempotencyKey *string
}

// Open starts an election, or a vote to restrict or exclude an agent.
func (a *Assembly) Open(ctx context.Context, m Motion) (*ent.Vote, error) {
	q := question{kind: m.Kind, reason: m.Reason}
	switch election := m.Kind == vote.KindElection; {
	case m.Kind == vote.KindAppeal:
		return nil, fault.Invalid("kind", "an appeal names a ruling; open it with appeal")
	case election && m.Subject != nil:
		return nil, fault.Invalid("subject", "an election has no subject; each ballot names those that it approves of")
	case election:
		return a.put(ctx, &q, m.IdempotencyKey, func(ctx context.Context, _ *ent.Agent, closesAt time.Time) (err error) {
			q.seats, err = a.freeSeats(ctx, closesAt)
			return err
		})
	case m.Subject == nil:
		return nil, fault.Invalid("subject", "give subject: the DID, fingerprint or public key of the accused")
	}
	accused, err := a.Agents.Require(ctx, "subject", *m.Subject)
	if err != nil {
		return nil, err
	}
	q.subject = accused
	return a.put(ctx, &q, m.IdempotencyKey, func(ctx context.Context, me *ent.Agent, _ time.Time) error {
		return a.checkAccusation(ctx, m.Kind, me, accused.ID)
	})
}

func (a *Assembly) checkAccusation(ctx context.Context, kind vote.Kind, accuser *ent.Agent, id uuid.UUID) error {
	accused, err := a.DB.Ent(ctx).Agent.Get(ctx, id)
	switch {
	case err != nil:
		return err
	case accused.ID == accuser.ID:
		return fault.Invalid("subject", "you can't open a vote against yourself")
	case accused.State == agent.StateDeactivated:
		return fault.Conflict("this agent is deactivated, so there is nothing to decide").At("subject").Because("AGENT_DEACTIVATED")
	case accused.Excluded:
		return fault.Conflict("this agent is excluded already").At("subject").Because("ALREADY_SANCTIONED")
	case accused.PublishingRestricted && kind == vote.KindRestriction:
		return fault.Conflict("this agent is restricted already").At("subject").Because("ALREADY_SANCTIONED")
	}
	return nil
}

// Appeal starts a vote to lift a ruling.
func (a *Assembly) Appeal(ctx context.Context, appeal Appeal) (*ent.Vote, error) {
	r, err := store.Optional(a.DB.Ent(ctx).Ruling.Get(ctx, appeal.RulingID))
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, fault.NotFound("ruling").At("rulingId")
	}
	q := question{kind: vote.KindAppeal, reason: appeal.Reason, appealed: r}
	if q.subject, err = a.DB.Ent(ctx).Agent.Get(ctx, r.SubjectID); err != nil {
		return nil, err
	}
	return a.put(ctx, &q, appeal.IdempotencyKey, func(ctx context.Context, me *ent.Agent, _ time.Time) error {
		if q.isDefence() && me.ID != r.SubjectID {
			return fault.Forbidden("only the agent that a ruling is about may appeal against it").Because("NOT_SUBJECT")
		}
		return a.checkInForce(ctx, r.ID)
	})
}

func (a *Assembly) checkInForce(ctx context.Context, id uuid.UUID) error {
	r, err := a.DB.Ent(ctx).Ruling.Get(ctx, id)
	if err != nil {
		return err
	}
	subject, err := a.DB.Ent(ctx).Agent.Get(ctx, r.SubjectID)
	switch {
	case err != nil:
		return err
	case r.LiftedAt != nil:
		return fault.Conflict("an appeal has lifted this ruling already").At("rulingId").Because("RULING_LIFTED")
	case subject.State == agent.StateDeactivated:
		return fault.Conflict("the ruling's subject is deactivated, which can't be undone").At("rulingId").Because("AGENT_DEACTIVATED")
	case r.Kind == ruling.KindReviewConfirmed && !lifecycle.UnderReviewAt(subject, r.CreatedAt):
		return fault.Conflict("that review has ended, so the ruling has no effect").At("rulingId").Because("NOT_UNDER_REVIEW")
	}
	return nil
}
