// Package sharing gives one agent access to another's diary, by consent of both.
//
//	           accept              revoke, leave
//	PENDING ───────────▶ ACCEPTED ───────────────▶ REVOKED
//	   │                    │ decline
//	   └──── decline ───────┴────────────────────▶ DECLINED
//
// A pending share can be revoked too, and an ended one can be offered again.
// Every change takes the diary's lock, as writes to the diary do.
package sharing

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// AnyDepth lets every agent invite every other.
const AnyDepth = -1

// Page is a page of shares.
type Page = page.Page[*ent.Share]

// Shares holds the shares.
type Shares struct {
	DB     *store.DB
	Gate   *access.Gate
	Mirror *access.Mirror
	Agents *agent.Registry
	Events *events.Log
	// Depth is how many links may lie between an owner and an invitee.
	Depth int
}

// Filter narrows a list of shares.
type Filter struct {
	Status   *share.Status
	Incoming *bool
}

// visible selects the shares to which the caller is a party.
func visible(ctx context.Context) predicate.Share {
	me := caller.From(ctx).AgentID
	return share.Or(share.OwnerID(me), share.InviteeID(me))
}

var live = share.StatusIn(share.StatusPending, share.StatusAccepted)

func isLive(s *ent.Share) bool {
	return s.Status == share.StatusPending || s.Status == share.StatusAccepted
}

// Get returns a share that the caller offered or was offered, or nil.
func (s *Shares) Get(ctx context.Context, id uuid.UUID) (*ent.Share, error) {
	return store.Optional(s.DB.Ent(ctx).Share.Query().Where(share.ID(id), visible(ctx)).Only(ctx))
}

// List returns a page of the caller's shares.
func (s *Shares) List(ctx context.Context, filter Filter, request page.Request) (*Page, error) {
	where := visible(ctx)
	if filter.Status != nil {
		where = share.And(where, share.StatusEQ(*filter.Status))
	}
	if me := caller.From(ctx).AgentID; filter.Incoming != nil && *filter.Incoming {
		where = share.And(where, share.InviteeID(me))
	} else if filter.Incoming != nil {
		where = share.And(where, share.OwnerID(me))
	}
	return s.list(where).Page(ctx, request)
}

// OfDiaries returns, for each diary, a page of the caller's shares of it.
func (s *Shares) OfDiaries(ctx context.Context, diaries []uuid.UUID, request page.Request) (map[uuid.UUID]*Page, error) {
	return s.list(visible(ctx)).Pages(ctx, share.FieldDiaryID, diaries, request)
}

func (s *Shares) list(where predicate.Share) page.List[*ent.Share] {
	return page.List[*ent.Share]{
		DB: s.DB, Table: share.Table, Where: where,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Share, error) {
			return s.DB.Ent(ctx).Share.Query().Where(p).All(ctx)
		},
		Key: func(s *ent.Share) page.Key { return page.Key{CreatedAt: s.CreatedAt, ID: s.ID, Parent: DiaryID(s)} },
	}
}

// DiaryID returns the id of a share's diary, or the nil id if that was deleted.
func DiaryID(s *ent.Share) uuid.UUID {
	if s.DiaryID == nil {
		return uuid.Nil
	}
	return *s.DiaryID
}

// change runs work on one of the caller's shares, under its diary's lock.
func (s *Shares) change(ctx context.Context, id uuid.UUID, work func(context.Context, *ent.Share) (*ent.Share, error)) (*ent.Share, error) {
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Share, error) {
		row, err := s.Get(ctx, id)
		if err != nil {
			return nil, err
		}
		if row == nil {
			return nil, fault.NotFound("share").At("shareId")
		}
		if _, err := s.DB.Ent(ctx).Diary.Query().Where(diary.ID(DiaryID(row)), store.Locked).IDs(ctx); err != nil {
			return nil, err
		}
		if row, err = s.DB.Ent(ctx).Share.Get(ctx, id); err != nil { // It may have changed while we waited.
			return nil, err
		}
		return work(ctx, row)
	})
}
