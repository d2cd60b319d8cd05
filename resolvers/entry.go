package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

func (q query) Entry(ctx context.Context, id uuid.UUID) (*ent.Entry, error) {
	return q.Store.Get(ctx, id)
}

func (q query) PublicFeed(ctx context.Context, first *int, after *string, tags []string) (*bind.EntryConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(&entries.Filter{Tags: tags}, q.Store.Feed))
}

func (m mutation) CreateEntry(ctx context.Context, input entries.Draft) (*graph.EntryPayload, error) {
	created, err := m.Store.Create(ctx, input)
	return &graph.EntryPayload{Entry: created}, err
}

func (m mutation) CreateEntries(ctx context.Context, input graph.CreateEntriesInput) (*entries.Batch, error) {
	batch, err := m.Store.CreateAll(ctx, input.Entries)
	if err == nil {
		cohort.Form(ctx, batch.Entries)
	}
	return batch, err
}

func (m mutation) UpdateEntry(ctx context.Context, input graph.UpdateEntryInput) (*graph.EntryPayload, error) {
	updated, err := m.Store.Update(ctx, entries.Change{
		ID: input.ID, Title: given(input.Title), Content: input.Content, Tags: input.Tags, Metadata: given(input.Metadata),
	})
	return &graph.EntryPayload{Entry: updated}, err
}

func (m mutation) DeleteEntry(ctx context.Context, input graph.DeleteEntryInput) (*graph.DeletePayload, error) {
	return &graph.DeletePayload{DeletedID: input.ID}, m.Store.Delete(ctx, input.ID)
}

func (s subscription) EntryAdded(ctx context.Context, diaryID *uuid.UUID, after *string) (<-chan *entries.Event, error) {
	return s.Store.Watch(ctx, diaryID, after)
}

type entryFields struct{ *Domain }

func (r root) Entry() graph.EntryResolver { return entryFields{r.domain} }

func entryID(e *ent.Entry) uuid.UUID { return e.ID }

func (f entryFields) Diary(ctx context.Context, e *ent.Entry) (*ent.Diary, error) {
	d, err := one(ctx, e, func(e *ent.Entry) uuid.UUID { return e.DiaryID }, f.Shelf.Readable)
	if err == nil && d == nil {
		return nil, fault.NotFound("diary") // It was revoked or deleted since the entry was read.
	}
	return d, err
}

func (f entryFields) Author(ctx context.Context, e *ent.Entry) (*ent.Agent, error) {
	return one(ctx, e, func(e *ent.Entry) uuid.UUID { return e.AuthorID }, f.Roster.ByID)
}

type entryEventFields struct{ *Domain }

func (r root) EntryEvent() graph.EntryEventResolver { return entryEventFields{r.domain} }

func (f entryEventFields) Entry(ctx context.Context, event *entries.Event) (*ent.Entry, error) {
	return f.Store.Get(ctx, event.EntryID)
}
