package governance

import (
	"context"
	"errors"
	"time"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/ent/notice"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

// CloseJob runs [Assembly.CloseDue].
const CloseJob = "governance.close"

// CloseDue closes the votes that are over, and then carries out the rulings whose
// time to appeal is. It returns the next vote's deadline, or the zero time.
func (a *Assembly) CloseDue(ctx context.Context) (next time.Time, err error) {
	failed := a.closeAmong(ctx)
	due, err := a.DB.Ent(ctx).Ruling.Query().Where(ruling.DueAtLTE(a.DB.Now())).IDs(ctx)
	for _, id := range due {
		failed = errors.Join(failed, a.enforce(ctx, id))
	}
	if err := errors.Join(failed, err); err != nil {
		return next, err
	}
	soonest, err := a.DB.Ent(ctx).Vote.Query().Where(vote.ClosedAtIsNil()).Order(vote.ByClosesAt()).First(ctx)
	if err != nil {
		return next, ent.MaskNotFound(err)
	}
	return soonest.ClosesAt, nil
}

// closeAmong closes those of some votes that are over. One that fails holds up no other.
func (a *Assembly) closeAmong(ctx context.Context, among ...predicate.Vote) error {
	over, err := a.DB.Ent(ctx).Vote.Query().Where(among...).
		Where(vote.ClosedAtIsNil(), vote.Or(vote.ClosesAtLTE(a.DB.Now()), allVoted)).Order(vote.ByClosesAt()).IDs(ctx)
	for _, id := range over {
		err = errors.Join(err, a.exclusively(ctx, func(ctx context.Context) error { return a.close(ctx, id) }))
	}
	return err
}

func allVoted(s *sql.Selector) {
	s.Where(sql.ExprP("NOT EXISTS (SELECT FROM electors WHERE cast_at IS NULL AND vote_id = " + s.C(vote.FieldID) + ")"))
}

// close counts a vote that is over, unless that has been done.
func (a *Assembly) close(ctx context.Context, id uuid.UUID) error {
	v, err := store.Optional(a.DB.Ent(ctx).Vote.Query().Where(vote.ID(id), vote.ClosedAtIsNil(), store.Locked).Only(ctx))
	if v == nil {
		return err
	}
	polls, err := a.polls(ctx, []uuid.UUID{id})
	if err != nil {
		return err
	}
	charter, err := protocol.ParseCharter(v.Charter)
	if err != nil {
		return err
	}
	result, err := a.certify(ctx, v, charter, polls[id])
	if err != nil {
		return err
	}
	told := append(polls[id].voters, v.OpenerID, orNil(v.SubjectID))
	if err := a.notify(ctx, ent.Notice{Kind: notice.KindVoteClosed, VoteID: &id}, told...); err != nil {
		return err
	}
	return a.carryOut(ctx, v, charter, result)
}

// certify signs, stores and anchors a vote's result.
func (a *Assembly) certify(ctx context.Context, v *ent.Vote, charter *protocol.Charter, p *poll) (*protocol.VoteResult, error) {
	tally, err := p.count(charter)
	if err != nil {
		return nil, err
	}
	result, err := a.Registrar.VoteResult(charter, tally, a.DB.Now())
	if err != nil {
		return nil, err
	}
	err = a.DB.Ent(ctx).Vote.UpdateOne(v).SetStatus(vote.Status(result.Outcome)).SetResult(result.Bytes()).SetClosedAt(result.ClosedAt).Exec(ctx)
	if err != nil {
		return nil, err
	}
	return result, anchor.Add(ctx, a.DB, leaf.KindVote, v.ID, result.Hash())
}

func (a *Assembly) carryOut(ctx context.Context, v *ent.Vote, charter *protocol.Charter, result *protocol.VoteResult) error {
	switch {
	case result.Outcome == protocol.VoteNoQuorum && v.Kind == vote.KindAppeal:
		return a.reprieve(ctx, *v.AppealedID)
	case result.Outcome != protocol.VotePassed:
		return nil
	case v.Kind == vote.KindElection:
		return a.seat(ctx, v, result.Elected, charter.Rules.ModeratorTerm)
	case v.Kind == vote.KindRestriction:
		return a.sanction(ctx, v, ruling.KindRestricted)
	case v.Kind == vote.KindExclusion:
		return a.sanction(ctx, v, ruling.KindExcluded)
	}
	return a.lift(ctx, v)
}
