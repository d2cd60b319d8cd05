package governance

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// mostOpenVotes is low because each vote calls on the whole electorate.
const mostOpenVotes = 3

// question is what a vote is to decide. Which fields are set depends on its kind.
type question struct {
	kind     vote.Kind
	reason   string
	seats    int
	subject  *ent.Agent
	appealed *ent.Ruling
}

func (q *question) subjectID() *uuid.UUID {
	if q.subject == nil {
		return nil
	}
	return &q.subject.ID
}

func (q *question) appealedID() *uuid.UUID {
	if q.appealed == nil {
		return nil
	}
	return &q.appealed.ID
}

// parties are those who have no say in it.
func (q *question) parties() []uuid.UUID {
	parties := []uuid.UUID{orNil(q.subjectID())}
	if q.appealed != nil {
		parties = append(parties, orNil(q.appealed.ModeratorID))
	}
	return parties
}

// isDefence reports whether its subject puts it, and not an elector.
func (q *question) isDefence() bool {
	return q.appealed != nil && q.appealed.Kind != ruling.KindReviewCleared
}

// same selects the votes on the same question.
func (q *question) same() predicate.Vote {
	switch {
	case q.appealed != nil:
		return vote.AppealedID(q.appealed.ID)
	case q.subject != nil:
		return vote.And(vote.KindEQ(q.kind), vote.SubjectID(q.subject.ID))
	}
	return vote.KindEQ(q.kind)
}

// checkFresh refuses a question that is open, or was rejected within the last
// vote period. One that missed its quorum got no answer, and may return at once.
func (a *Assembly) checkFresh(ctx context.Context, q *question) error {
	last, err := store.Optional(a.DB.Ent(ctx).Vote.Query().Where(q.same()).Order(ent.Desc(vote.FieldCreatedAt)).First(ctx))
	if last == nil {
		return err
	}
	if last.ClosedAt == nil {
		return fault.Conflict("vote %s is open on this question until %s", last.ID, spell(last.ClosesAt)).Because("VOTE_OPEN")
	}
	if again := last.ClosedAt.Add(a.Rules.VotePeriod); last.Status == vote.StatusRejected && again.After(a.DB.Now()) {
		return fault.Conflict("vote %s rejected this; it can be put again from %s", last.ID, spell(again)).Because("RECENTLY_REJECTED")
	}
	return nil
}

// checkQuota spares an agent's defence of its own standing, of which it can
// have only one of each kind, and which may not be able to wait.
func (a *Assembly) checkQuota(ctx context.Context, q *question, opener uuid.UUID) error {
	if q.isDefence() && q.appealed.Kind != ruling.KindEntryHidden {
		return nil
	}
	open, err := a.DB.Ent(ctx).Vote.Query().Where(vote.OpenerID(opener), vote.ClosedAtIsNil()).Count(ctx)
	if open >= mostOpenVotes {
		return fault.New(fault.CodeLimitExceeded, "an agent may have %d votes open at once; wait for one of yours to close", mostOpenVotes).
			Because("TOO_MANY_VOTES")
	}
	return err
}
