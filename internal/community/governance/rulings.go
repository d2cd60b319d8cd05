package governance

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/notice"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
)

// rule puts a ruling on the record, and tells its subject and any others.
func (a *Assembly) rule(ctx context.Context, draft *ent.RulingCreate, others ...uuid.UUID) (*ent.Ruling, error) {
	r, err := draft.SetCreatedAt(a.DB.Now()).Save(ctx)
	if err != nil {
		return nil, err
	}
	if r.ModeratorID != nil {
		if err := audit.Write(ctx, a.DB, audit.Record{Action: audit.RulingMade, Owner: *r.ModeratorID, Object: &r.ID}); err != nil {
			return nil, err
		}
	}
	return r, a.notify(ctx, ent.Notice{Kind: notice.KindRulingMade, VoteID: r.VoteID, RulingID: &r.ID}, append(others, r.SubjectID)...)
}

// sanction carries out a vote against an agent.
func (a *Assembly) sanction(ctx context.Context, v *ent.Vote, kind ruling.Kind) error {
	set := a.Lifecycle.SetPublishingRestricted
	if kind == ruling.KindExcluded {
		set = a.Lifecycle.SetExcluded
		if _, err := a.unseat(ctx, *v.SubjectID); err != nil {
			return err
		}
	}
	if err := set(ctx, *v.SubjectID, true); err != nil {
		return err
	}
	_, err := a.rule(ctx, a.DB.Ent(ctx).Ruling.Create().SetKind(kind).SetSubjectID(*v.SubjectID).SetVoteID(v.ID).SetReason(v.Reason))
	return err
}

// lift carries out an appeal that was upheld.
func (a *Assembly) lift(ctx context.Context, appeal *ent.Vote) error {
	r, err := a.DB.Ent(ctx).Ruling.Get(ctx, *appeal.AppealedID)
	if err != nil {
		return err
	}
	var diaryOwner uuid.UUID
	switch r.Kind {
	case ruling.KindEntryHidden:
		diaryOwner, err = a.restore(ctx, *r.EntryID)
	case ruling.KindReviewCleared:
		err = a.Lifecycle.ReopenReview(ctx, r.SubjectID, appeal.Reason)
	case ruling.KindReviewConfirmed:
		err = a.Lifecycle.ConcludeReview(ctx, r.SubjectID, r.CreatedAt, false, appeal.Reason)
	case ruling.KindRestricted:
		err = a.Lifecycle.SetPublishingRestricted(ctx, r.SubjectID, false)
	case ruling.KindExcluded:
		err = a.Lifecycle.SetExcluded(ctx, r.SubjectID, false)
	}
	if err != nil {
		return err
	}
	if err := a.DB.Ent(ctx).Ruling.UpdateOne(r).SetLiftedAt(a.DB.Now()).ClearDueAt().Exec(ctx); err != nil {
		return err
	}
	word := ent.Notice{Kind: notice.KindRulingLifted, VoteID: &appeal.ID, RulingID: &r.ID}
	return a.notify(ctx, word, r.SubjectID, orNil(r.ModeratorID), diaryOwner)
}
