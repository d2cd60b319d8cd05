package entries

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Page is a page of entries.
type Page = page.Page[*ent.Entry]

func entryID(e *ent.Entry) uuid.UUID { return e.ID }

// Get returns an entry that the caller may read, or nil.
func (s *Store) Get(ctx context.Context, id uuid.UUID) (*ent.Entry, error) {
	found, err := s.Read(ctx, []uuid.UUID{id})
	return found[id].Entry, cmp.Or(err, found[id].Err)
}

// Reading is an entry, or the reason why the caller's budget withholds it.
type Reading struct {
	Entry *ent.Entry
	Err   error
}

// Read returns those of the entries that the caller may read.
func (s *Store) Read(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]Reading, error) {
	found, withheld, err := s.load(ctx, ids, audit.EntryRead)
	readings := make(map[uuid.UUID]Reading, len(ids))
	for id, e := range found {
		readings[id] = Reading{Entry: e}
	}
	for _, e := range withheld {
		readings[e.ID] = Reading{Err: s.Meter.Refusal()}
	}
	return readings, err
}

// Found returns the entries that a search ranked, where the caller may still
// read them, and the diaries whose budgets ran out on the way.
func (s *Store) Found(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Entry, []uuid.UUID, error) {
	found, withheld, err := s.load(ctx, ids, audit.EntryFound)
	return found, store.Pluck(withheld, func(e *ent.Entry) uuid.UUID { return e.DiaryID }), err
}

// load charges in the order of the ids, so that a budget goes to the best hits.
func (s *Store) load(ctx context.Context, ids []uuid.UUID, action string) (found map[uuid.UUID]*ent.Entry, withheld []*ent.Entry, err error) {
	if len(ids) == 0 {
		return nil, nil, nil
	}
	readable, err := s.Gate.EntriesByID(ctx, ids)
	if err != nil {
		return nil, nil, err
	}
	rows, err := s.DB.Ent(ctx).Entry.Query().Where(readable).All(ctx)
	if err != nil {
		return nil, nil, err
	}
	slices.SortFunc(rows, func(a, b *ent.Entry) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	admitted, err := s.Meter.Admit(ctx, rows, action)
	if err != nil {
		return nil, nil, err
	}
	found = store.Keyed(admitted, entryID)
	return found, slices.DeleteFunc(rows, func(e *ent.Entry) bool { return found[e.ID] != nil }), nil
}

// Pages returns a page of each unsigned diary's entries, newest first. A page is
// cut where its share's budget ends, and has Err set if that leaves nothing.
func (s *Store) Pages(ctx context.Context, diaries []uuid.UUID, filter Filter, request page.Request) (map[uuid.UUID]*Page, error) {
	return s.pages(ctx, diaries, filter, request, nil)
}

// SignedPages is [Store.Pages] for signed diaries, in which the newest entry is
// the last in the chain, whatever time it claims.
func (s *Store) SignedPages(ctx context.Context, diaries []uuid.UUID, filter Filter, request page.Request) (map[uuid.UUID]*Page, error) {
	return s.pages(ctx, diaries, filter, request, page.Serial{Column: entry.FieldSequence})
}

func (s *Store) pages(ctx context.Context, diaries []uuid.UUID, filter Filter, request page.Request, order page.Order) (map[uuid.UUID]*Page, error) {
	readable, err := s.Gate.EntriesOf(ctx, diaries)
	if err != nil {
		return nil, err
	}
	if order != nil {
		readable = entry.And(readable, entry.SequenceNotNil()) // The index holds only those.
	}
	list := s.list(readable, filter)
	list.Order = order
	pages, err := list.Pages(ctx, entry.FieldDiaryID, diaries, request)
	if err != nil {
		return nil, err
	}
	var rows []*ent.Entry
	for _, p := range pages {
		rows = append(rows, p.Nodes()...)
	}
	admitted, err := s.Meter.Admit(ctx, rows, audit.EntryRead)
	if err != nil {
		return nil, err
	}
	covered := map[uuid.UUID]int{}
	for _, e := range admitted {
		covered[e.DiaryID]++
	}
	for id, p := range pages {
		if len(p.Edges) > 0 && covered[id] == 0 {
			p.Err = s.Meter.Refusal()
		}
		if len(p.Edges) > covered[id] {
			p.Cut(covered[id])
		}
	}
	return pages, nil
}

// Feed returns a page of the entries of all public diaries.
func (s *Store) Feed(ctx context.Context, filter Filter, request page.Request) (*Page, error) {
	readable, err := s.Gate.EntriesIn(ctx, access.Public)
	if err != nil {
		return nil, err
	}
	return s.list(entry.And(readable, entry.Redacted(false)), filter).Page(ctx, request)
}

func (s *Store) list(readable predicate.Entry, filter Filter) page.List[*ent.Entry] {
	return page.List[*ent.Entry]{
		DB: s.DB, Table: entry.Table, Where: entry.And(append(filter.Predicates(), readable)...),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Entry, error) {
			return s.DB.Ent(ctx).Entry.Query().Where(p).All(ctx)
		},
		Key: func(e *ent.Entry) page.Key {
			return page.Key{CreatedAt: e.CreatedAt, ID: e.ID, Serial: *cmp.Or(e.Sequence, new(0)), Parent: e.DiaryID}
		},
	}
}
