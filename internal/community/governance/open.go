package governance

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/notice"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// preparation checks and completes a question as its own kind requires, once
// nothing can change under it.
type preparation func(ctx context.Context, opener *ent.Agent, closesAt time.Time) error

// put opens a vote on a question, in the caller's name.
func (a *Assembly) put(ctx context.Context, q *question, key *string, prepare preparation) (*ent.Vote, error) {
	if err := checkReason(q.reason); err != nil {
		return nil, err
	}
	attempt, err := store.NewAttempt(key, q.kind, q.subjectID(), q.appealedID(), q.reason)
	if err != nil {
		return nil, err
	}
	return inSession(ctx, a, func(ctx context.Context, me *ent.Agent) (*ent.Vote, error) {
		if earlier, err := a.repeated(ctx, me.ID, attempt); earlier != nil || err != nil {
			return earlier, err
		}
		now := a.DB.Now()
		if err := prepare(ctx, me, a.deadline(now)); err != nil {
			return nil, err
		}
		members, err := a.convene(ctx, q, me)
		if err != nil {
			return nil, err
		}
		id := uuid.Must(uuid.NewV7())
		charter, err := a.charter(id, q, me, now, members)
		if err != nil {
			return nil, err
		}
		v, err := a.DB.Ent(ctx).Vote.Create().
			SetID(id).SetKind(q.kind).SetStatus(vote.StatusOpen).SetOpenerID(me.ID).SetReason(q.reason).SetSeats(q.seats).
			SetNillableSubjectID(q.subjectID()).SetNillableAppealedID(q.appealedID()).
			SetCharter(charter.Bytes()).SetCreatedAt(now).SetClosesAt(charter.ClosesAt).
			SetNillableIdempotencyKey(attempt.Key).SetInputHash(attempt.Hash).Save(ctx)
		if err != nil {
			return nil, err
		}
		return v, a.summon(ctx, v, members)
	})
}

func (a *Assembly) deadline(openedAt time.Time) time.Time { return openedAt.Add(a.Rules.VotePeriod) }

func (a *Assembly) repeated(ctx context.Context, opener uuid.UUID, attempt store.Attempt) (*ent.Vote, error) {
	return store.Earlier(ctx, a.DB, attempt, "votes:"+opener.String(), func(key string) (*ent.Vote, error) {
		return a.DB.Ent(ctx).Vote.Query().Where(vote.OpenerID(opener), vote.IdempotencyKey(key)).Only(ctx)
	}, func(row *ent.Vote) []byte { return row.InputHash })
}

// convene returns the electorate of a question, if the opener may put it now.
func (a *Assembly) convene(ctx context.Context, q *question, opener *ent.Agent) ([]member, error) {
	members, err := a.electorate(ctx, q.parties()...)
	if err != nil {
		return nil, err
	}
	if !q.isDefence() && !slices.ContainsFunc(members, func(m member) bool { return m.id == opener.ID }) {
		return nil, fault.Forbidden("only an elector may open this vote: an ACTIVE agent that a seed reaches, and that is no party to the case").
			Because("NOT_ELECTOR")
	}
	if len(members) < a.Rules.QuorumVoters {
		return nil, fault.Conflict("a vote needs %d voters, and this one's electorate would be %d; seeds must reach more agents, or the operator lower --vote-quorum-voters",
			a.Rules.QuorumVoters, len(members)).Because("ELECTORATE_TOO_SMALL")
	}
	if err := a.checkFresh(ctx, q); err != nil {
		return nil, err
	}
	return members, a.checkQuota(ctx, q, opener.ID)
}

func (a *Assembly) charter(id uuid.UUID, q *question, opener *ent.Agent, now time.Time, members []member) (*protocol.Charter, error) {
	draft := protocol.Charter{
		VoteID: id.String(), Kind: protocol.VoteKind(q.kind), Opener: opener.Did, Reason: q.reason, Seats: q.seats,
		OpenedAt: now, ClosesAt: a.deadline(now), Rules: a.Rules.ofCharter(),
	}
	if q.subject != nil {
		draft.Subject = q.subject.Did
	}
	if q.appealed != nil {
		draft.Appealed = q.appealed.ID.String()
	}
	return a.Registrar.Charter(draft, rollOf(members))
}

// summon fixes a new vote's electorate and tells it.
func (a *Assembly) summon(ctx context.Context, v *ent.Vote, members []member) error {
	if err := a.enrol(ctx, v, members); err != nil {
		return err
	}
	told := append(store.Pluck(members, memberID), orNil(v.SubjectID))
	if err := a.notify(ctx, ent.Notice{Kind: notice.KindVoteOpened, VoteID: &v.ID}, told...); err != nil {
		return err
	}
	if err := audit.Write(ctx, a.DB, audit.Record{Action: audit.VoteOpened, Owner: v.OpenerID, Object: &v.ID}); err != nil {
		return err
	}
	return a.DB.Enqueue(ctx, CloseJob, uuid.Nil)
}
