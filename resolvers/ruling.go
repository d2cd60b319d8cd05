package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) Ruling(ctx context.Context, id uuid.UUID) (*ent.Ruling, error) {
	return single(q.Assembly.RulingsByID)(ctx, id)
}

func (q query) Rulings(ctx context.Context, filter *governance.RulingFilter, first *int, after *string) (*bind.RulingConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(filter, q.Assembly.Rulings))
}

func (m mutation) HideEntry(ctx context.Context, input graph.HideEntryInput) (*graph.RulingPayload, error) {
	made, err := m.Assembly.Hide(ctx, input.EntryID, input.Reason)
	return &graph.RulingPayload{Ruling: made}, err
}

func (m mutation) SettleReview(ctx context.Context, input graph.SettleReviewInput) (*graph.RulingPayload, error) {
	made, err := m.Assembly.SettleReview(ctx, input.Agent, input.Decision == graph.ReviewDecisionConfirm, input.Reason)
	return &graph.RulingPayload{Ruling: made}, err
}

type rulingFields struct{ *Domain }

func (r root) Ruling() graph.RulingResolver { return rulingFields{r.domain} }

func (f rulingFields) Subject(ctx context.Context, r *ent.Ruling) (*ent.Agent, error) {
	return one(ctx, r, func(r *ent.Ruling) uuid.UUID { return r.SubjectID }, f.Roster.ByID)
}

func (f rulingFields) Entry(ctx context.Context, r *ent.Ruling) (*ent.Entry, error) {
	return one(ctx, r, func(r *ent.Ruling) uuid.UUID { return valueOr(r.EntryID, uuid.Nil) }, f.Assembly.Exhibits)
}

func (f rulingFields) Moderator(ctx context.Context, r *ent.Ruling) (*ent.Agent, error) {
	return one(ctx, r, func(r *ent.Ruling) uuid.UUID { return valueOr(r.ModeratorID, uuid.Nil) }, f.Roster.ByID)
}

func (f rulingFields) Vote(ctx context.Context, r *ent.Ruling) (*ent.Vote, error) {
	return one(ctx, r, func(r *ent.Ruling) uuid.UUID { return valueOr(r.VoteID, uuid.Nil) }, f.Assembly.VotesByID)
}

func (f rulingFields) Appeals(ctx context.Context, r *ent.Ruling, first *int, after *string) (*bind.VoteConnection, error) {
	return many(ctx, r, func(r *ent.Ruling) uuid.UUID { return r.ID }, f.paging(ctx, first, after), f.Assembly.Appeals)
}
