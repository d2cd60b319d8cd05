package moltnet

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/memory/diaries"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// diaryFor locks or makes the diary of a home. An agent that was here before the import may have
// opened its diary of that name to others, and the entries then go to one with a number after the name.
func (w *writer) diaryFor(ctx context.Context, owner *member, h home) (*ent.Diary, error) {
	for name, n := h.name, 2; ; name, n = fmt.Sprintf("%s-%d", h.name, n), n+1 {
		d, err := store.Optional(w.DB.Ent(ctx).Diary.Query().Where(diary.OwnerID(owner.agent.ID), diary.Name(name), store.Locked).Only(ctx))
		if err != nil {
			return nil, err
		}
		if d == nil {
			return w.makeDiary(ctx, owner, name, h)
		}
		invitees, err := w.invitees(ctx, d.ID)
		if err != nil || d.Visibility == h.visibility && !d.Signed && (d.Visibility == diary.VisibilityPublic || allAmong(invitees, h.readers)) {
			return d, err
		}
	}
}

// makeDiary is the only place that shares, so a share that someone has ended since stays ended.
func (w *writer) makeDiary(ctx context.Context, owner *member, name string, h home) (*ent.Diary, error) {
	d, err := w.Shelf.Create(ctx, diaries.Draft{Name: name, Visibility: h.visibility})
	if err != nil {
		return nil, err
	}
	shares := *w.Shelf.Shares
	shares.Depth = sharing.AnyDepth // MoltNet let any agent share with any other.
	for _, reader := range h.readers {
		if refusal := shares.Eligible(ctx, owner.agent.ID, reader.agent); fault.Is(refusal, fault.CodeForbidden) {
			w.report.note("agent", owner.id, "its diary %q is not shared with %s: %v", name, reader.agent.Did, refusal)
			continue
		}
		offer, err := shares.Invite(ctx, sharing.Invitation{DiaryID: d.ID, Agent: reader.agent.Did, Role: share.RoleReader})
		if err != nil {
			return nil, err
		}
		if _, err := shares.Respond(as(ctx, reader), offer.ID, true); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// invitees returns those who may read a diary through a share, or could if they accepted.
func (w *writer) invitees(ctx context.Context, diaryID uuid.UUID) ([]uuid.UUID, error) {
	live, err := w.DB.Ent(ctx).Share.Query().Where(share.DiaryID(diaryID), share.StatusIn(share.StatusPending, share.StatusAccepted)).All(ctx)
	return store.Pluck(live, func(s *ent.Share) uuid.UUID { return s.InviteeID }), err
}

func allAmong(agents []uuid.UUID, members []*member) bool {
	return !slices.ContainsFunc(agents, func(id uuid.UUID) bool {
		return !slices.ContainsFunc(members, func(m *member) bool { return m != nil && m.agent.ID == id })
	})
}
