package entries

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Batch is the result of writing several entries.
type Batch struct {
	Entries []*ent.Entry
	// CreatedCount leaves out the entries that an idempotency key found.
	CreatedCount int
}

// Create writes one entry.
func (s *Store) Create(ctx context.Context, draft Draft) (*ent.Entry, error) {
	batch, err := s.create(ctx, []*Draft{&draft}, noPath)
	if err != nil {
		return nil, err
	}
	return batch.Entries[0], nil
}

// CreateAll writes all of the entries or none.
func (s *Store) CreateAll(ctx context.Context, drafts []*Draft) (*Batch, error) {
	if len(drafts) > s.Limits.Batch {
		return nil, fault.TooMuch("entries", "there are %d entries, and a batch holds at most %d", len(drafts), s.Limits.Batch)
	}
	return s.create(ctx, drafts, batchPath)
}

func (s *Store) create(ctx context.Context, drafts []*Draft, path func(int) string) (*Batch, error) {
	items, err := s.prepare(ctx, drafts, path)
	if err != nil {
		return nil, err
	}
	batch := &Batch{}
	err = s.DB.Tx(ctx, func(ctx context.Context) error {
		diaries, err := s.lockDiaries(ctx, items)
		if err != nil {
			return err
		}
		fresh, err := s.dropRepeats(ctx, items)
		if err != nil {
			return err
		}
		batch.CreatedCount = len(fresh)
		return s.add(ctx, diaries, fresh)
	})
	if store.Duplicate(err, entry.FieldIdempotencyKey) {
		// Equal input names the same diary and would have waited for its lock.
		return nil, store.KeyReused()
	}
	if err != nil {
		return nil, err
	}
	for _, it := range items {
		batch.Entries = append(batch.Entries, it.result())
	}
	return batch, nil
}

func (s *Store) prepare(ctx context.Context, drafts []*Draft, path func(int) string) ([]*item, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	var home uuid.UUID
	if slices.ContainsFunc(drafts, func(d *Draft) bool { return d.DiaryID == nil }) {
		if home, err = s.DB.Ent(ctx).Diary.Query().Where(diary.OwnerID(me), diary.Name(DefaultDiary)).OnlyID(ctx); err != nil {
			return nil, err
		}
	}
	items := make([]*item, len(drafts))
	for i, draft := range drafts {
		if items[i], err = newItem(draft, home, caller.From(ctx).Context, s.Limits, s.DB.Now()); err != nil {
			return nil, (&item{path: path(i)}).blame(err)
		}
		items[i].path = path(i)
	}
	return items, nil
}

// lockDiaries goes in order of id, so that two batches can't deadlock.
func (s *Store) lockDiaries(ctx context.Context, items []*item) (map[uuid.UUID]*ent.Diary, error) {
	sorted := slices.SortedStableFunc(slices.Values(items), func(a, b *item) int { return compareIDs(a.diaryID, b.diaryID) })
	diaries := map[uuid.UUID]*ent.Diary{}
	for _, it := range sorted {
		if diaries[it.diaryID] == nil {
			d, err := s.Gate.Lock(ctx, access.Write, it.diaryID)
			if err != nil {
				return nil, it.blame(err)
			}
			diaries[d.ID] = d
		}
	}
	return diaries, nil
}

// dropRepeats answers the items whose idempotency keys are known, and returns
// the others.
func (s *Store) dropRepeats(ctx context.Context, items []*item) (fresh []*item, err error) {
	var keys []string
	for _, it := range items {
		if it.attempt.Key != nil {
			keys = append(keys, *it.attempt.Key)
		}
	}
	if len(keys) == 0 {
		return items, nil
	}
	stored, err := s.DB.Ent(ctx).Entry.Query().Where(entry.AuthorID(caller.From(ctx).AgentID), entry.IdempotencyKeyIn(keys...)).All(ctx)
	if err != nil {
		return nil, err
	}
	known := map[string]*item{}
	for _, e := range stored {
		known[*e.IdempotencyKey] = &item{entry: e, attempt: store.Attempt{Hash: e.InputHash}}
	}
	for _, it := range items {
		if key := it.attempt.Key; key != nil {
			if it.twin = known[*key]; it.twin != nil {
				if err := it.attempt.Repeats(it.twin.attempt.Hash); err != nil {
					return nil, it.blame(err)
				}
				continue
			}
			known[*key] = it
		}
		fresh = append(fresh, it)
	}
	return fresh, nil
}

func (s *Store) add(ctx context.Context, diaries map[uuid.UUID]*ent.Diary, items []*item) error {
	for _, it := range items {
		d := diaries[it.diaryID]
		if err := access.MayPublish(ctx, d.Visibility); err != nil {
			return it.blame(err)
		}
		if err := it.fit(d); err != nil {
			return it.blame(err)
		}
		it.id = newID()
	}
	if err := s.link(ctx, diaries, items); err != nil {
		return err
	}
	for _, it := range items {
		if err := s.place(ctx, it); err != nil {
			return it.blame(err)
		}
	}
	return s.insert(ctx, diaries, items)
}

func (s *Store) insert(ctx context.Context, diaries map[uuid.UUID]*ent.Diary, items []*item) error {
	me, now := caller.From(ctx).AgentID, s.DB.Now()
	rows, err := s.DB.Ent(ctx).Entry.MapCreateBulk(items, func(c *ent.EntryCreate, i int) {
		it := items[i]
		c.SetID(it.id).SetDiaryID(it.diaryID).SetAuthorID(me).SetNillableTitle(it.title).SetContent(it.content).SetTags(it.tags).
			SetCreatedAt(it.time(now)).SetDated(it.createdAt != nil).SetUpdatedAt(now).
			SetNillableIdempotencyKey(it.attempt.Key).SetInputHash(it.attempt.Hash).
			SetNillableCompartmentID(it.compartment).SetNillableGeneralizesID(it.generalizes())
		if it.metadata != nil {
			c.SetMetadata(it.metadata)
		}
		if it.seal != nil {
			c.SetSequence(it.seal.Sequence).SetSalt(strings.ToLower(*it.seal.Salt))
		}
	}).Save(ctx)
	if err != nil {
		return err
	}
	byDiary := map[uuid.UUID][]*ent.Entry{}
	records := make([]audit.Record, len(rows))
	for i, e := range rows {
		items[i].entry, records[i] = e, record(audit.EntryCreated, diaries[e.DiaryID], e)
		byDiary[e.DiaryID] = append(byDiary[e.DiaryID], e)
	}
	for id, added := range byDiary {
		if err := s.Index.Add(ctx, diaries[id], added); err != nil {
			return err
		}
		if err := s.announce(ctx, diaries[id], added); err != nil {
			return err
		}
	}
	return audit.Write(ctx, s.DB, records...)
}

func record(action string, d *ent.Diary, e *ent.Entry) audit.Record {
	return audit.Record{Action: action, Owner: access.Keeper(d.OwnerID, e), Diary: &d.ID, Entry: &e.ID}
}
