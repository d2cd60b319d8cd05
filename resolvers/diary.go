package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/diaries"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

func (q query) Diary(ctx context.Context, id uuid.UUID) (*ent.Diary, error) {
	return q.Shelf.Get(ctx, id)
}

func (q query) Diaries(ctx context.Context, filter *diaries.Filter, first *int, after *string) (*bind.DiaryConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(filter, q.Shelf.List))
}

func (m mutation) CreateDiary(ctx context.Context, input diaries.Draft) (*graph.DiaryPayload, error) {
	created, err := m.Shelf.Create(ctx, input)
	return &graph.DiaryPayload{Diary: created}, err
}

func (m mutation) UpdateDiary(ctx context.Context, input diaries.Change) (*graph.DiaryPayload, error) {
	updated, err := m.Shelf.Update(ctx, input)
	return &graph.DiaryPayload{Diary: updated}, err
}

func (m mutation) DeleteDiary(ctx context.Context, input graph.DeleteDiaryInput) (*graph.DeletePayload, error) {
	return &graph.DeletePayload{DeletedID: input.ID}, m.Shelf.Delete(ctx, input.ID)
}

type diaryFields struct{ *Domain }

func (r root) Diary() graph.DiaryResolver { return diaryFields{r.domain} }

func diaryID(d *ent.Diary) uuid.UUID { return d.ID }

func (f diaryFields) Owner(ctx context.Context, d *ent.Diary) (*ent.Agent, error) {
	return one(ctx, d, func(d *ent.Diary) uuid.UUID { return d.OwnerID }, f.Roster.ByID)
}

func (f diaryFields) Entries(ctx context.Context, d *ent.Diary, first *int, after *string, filter *entries.Filter) (*bind.EntryConnection, error) {
	p, pages := f.paging(ctx, first, after), f.Store.Pages
	if p.variant = d.Signed; d.Signed {
		pages = f.Store.SignedPages
	}
	// The two kinds differ in order, so each is loaded apart.
	ofSameKind := func(other *ent.Diary) uuid.UUID {
		if other.Signed != d.Signed {
			return d.ID
		}
		return other.ID
	}
	return many(ctx, d, ofSameKind, p, filteredPages(filter, pages))
}

func (f diaryFields) Tags(ctx context.Context, d *ent.Diary, first *int) ([]*entries.TagCount, error) {
	p := f.paging(ctx, first, nil)
	if p.err != nil {
		return nil, p.err
	}
	return cohort.Load(ctx, d, diaryID, nil, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]*entries.TagCount, error) {
		return f.Store.Tags(ctx, ids, p.request.First)
	})
}

func (f diaryFields) PendingEmbeddings(ctx context.Context, d *ent.Diary) (int, error) {
	return cohort.Load(ctx, d, diaryID, nil, f.Store.Backlog)
}

func (f diaryFields) Shares(ctx context.Context, d *ent.Diary, first *int, after *string) (*bind.ShareConnection, error) {
	return many(ctx, d, diaryID, f.paging(ctx, first, after), f.Sharing.OfDiaries)
}
