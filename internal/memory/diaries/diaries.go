// Package diaries makes, lists, changes and deletes diaries.
package diaries

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Page is a page of diaries.
type Page = page.Page[*ent.Diary]

// Shelf holds the diaries.
type Shelf struct {
	DB      *store.DB
	Gate    *access.Gate
	Mirror  *access.Mirror
	Entries *entries.Store
	Shares  *sharing.Shares
	Index   *index.Index
}

// Filter narrows a list of diaries.
type Filter struct {
	Name  *string
	Owned *bool
}

// Readable returns those of the diaries that the caller may read.
func (s *Shelf) Readable(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Diary, error) {
	return s.Gate.Load(ctx, access.Read, ids)
}

// Get returns a diary that the caller may read, or nil.
func (s *Shelf) Get(ctx context.Context, id uuid.UUID) (*ent.Diary, error) {
	found, err := s.Readable(ctx, []uuid.UUID{id})
	return found[id], err
}

// List returns a page of the caller's own and shared diaries.
func (s *Shelf) List(ctx context.Context, filter Filter, request page.Request) (*Page, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	among := access.Joined(me)
	if filter.Name != nil {
		among = diary.And(among, diary.Name(*filter.Name))
	}
	if filter.Owned != nil && *filter.Owned {
		among = diary.And(among, diary.OwnerID(me))
	} else if filter.Owned != nil {
		among = diary.And(among, diary.OwnerIDNEQ(me))
	}
	list, err := s.list(ctx, among)
	if err != nil {
		return nil, err
	}
	return list.Page(ctx, request)
}

// OwnedBy returns, for each agent, a page of its diaries that the caller may read.
func (s *Shelf) OwnedBy(ctx context.Context, agents []uuid.UUID, request page.Request) (map[uuid.UUID]*Page, error) {
	list, err := s.list(ctx, store.AnyOf(diary.FieldOwnerID, agents))
	if err != nil {
		return nil, err
	}
	return list.Pages(ctx, diary.FieldOwnerID, agents, request)
}

func (s *Shelf) list(ctx context.Context, among predicate.Diary) (page.List[*ent.Diary], error) {
	readable, err := s.Gate.Diaries(ctx, access.Read, among)
	return page.List[*ent.Diary]{
		DB: s.DB, Table: diary.Table, Where: readable,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Diary, error) {
			return s.DB.Ent(ctx).Diary.Query().Where(p).All(ctx)
		},
		Key: func(d *ent.Diary) page.Key { return page.Key{CreatedAt: d.CreatedAt, ID: d.ID, Parent: d.OwnerID} },
	}, err
}
