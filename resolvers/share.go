package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) Share(ctx context.Context, id uuid.UUID) (*ent.Share, error) {
	return q.Sharing.Get(ctx, id)
}

func (q query) Shares(ctx context.Context, filter *sharing.Filter, first *int, after *string) (*bind.ShareConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(filter, q.Sharing.List))
}

func (m mutation) InviteToDiary(ctx context.Context, input sharing.Invitation) (*graph.SharePayload, error) {
	return sharePayload(m.Sharing.Invite(ctx, input))
}

func (m mutation) RespondToShare(ctx context.Context, input graph.RespondToShareInput) (*graph.SharePayload, error) {
	return sharePayload(m.Sharing.Respond(ctx, input.ShareID, input.Accept))
}

func (m mutation) UpdateShare(ctx context.Context, input graph.UpdateShareInput) (*graph.SharePayload, error) {
	return sharePayload(m.Sharing.Update(ctx, input.ShareID, sharing.Terms{Role: input.Role, DailyReadBudget: given(input.DailyReadBudget)}))
}

func (m mutation) RevokeShare(ctx context.Context, input graph.RevokeShareInput) (*graph.SharePayload, error) {
	return sharePayload(m.Sharing.Revoke(ctx, input.ShareID))
}

func sharePayload(s *ent.Share, err error) (*graph.SharePayload, error) {
	return &graph.SharePayload{Share: s}, err
}

func (s subscription) ShareInvitations(ctx context.Context, after *string) (<-chan *sharing.Event, error) {
	return s.Sharing.WatchInvitations(ctx, after)
}

func (s subscription) ShareChanges(ctx context.Context, after *string) (<-chan *sharing.Event, error) {
	return s.Sharing.WatchChanges(ctx, after)
}

func (q query) EventCursor(ctx context.Context) (string, error) {
	return q.Events.EndCursor(ctx)
}

type shareFields struct{ *Domain }

func (r root) Share() graph.ShareResolver { return shareFields{r.domain} }

func (f shareFields) Diary(ctx context.Context, s *ent.Share) (*ent.Diary, error) {
	return one(ctx, s, sharing.DiaryID, f.Shelf.Readable)
}

func (f shareFields) Owner(ctx context.Context, s *ent.Share) (*ent.Agent, error) {
	return one(ctx, s, func(s *ent.Share) uuid.UUID { return s.OwnerID }, f.Roster.ByID)
}

func (f shareFields) Invitee(ctx context.Context, s *ent.Share) (*ent.Agent, error) {
	return one(ctx, s, func(s *ent.Share) uuid.UUID { return s.InviteeID }, f.Roster.ByID)
}

func (f shareFields) ReadsToday(_ context.Context, s *ent.Share) (int, error) {
	return f.Meter.ReadsToday(s), nil
}
