package entries

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Change describes an edit. What it leaves nil stays.
type Change struct {
	ID uuid.UUID
	// Title and Metadata point to nil to remove theirs.
	Title    **string
	Metadata *json.RawMessage
	Content  *string
	Tags     []string
}

func (c Change) apply(e *ent.Entry) text {
	t := text{e.Title, e.Content, e.Tags, e.Metadata}
	if c.Title != nil {
		t.title = *c.Title
	}
	if c.Content != nil {
		t.content = *c.Content
	}
	if c.Tags != nil {
		t.tags = c.Tags
	}
	if c.Metadata != nil {
		t.metadata = *c.Metadata
	}
	return t
}

// Update edits an entry. The result shows text that the caller did not send, so
// it takes the scope to read as well.
func (s *Store) Update(ctx context.Context, change Change) (*ent.Entry, error) {
	if err := caller.From(ctx).Require(caller.DiaryRead); err != nil {
		return nil, err
	}
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Entry, error) {
		d, before, err := s.lock(ctx, change.ID, s.Gate.Lock)
		if err != nil {
			return nil, err
		}
		if readable, err := s.Gate.Reads(ctx, before.ID); err != nil || !readable {
			return nil, cmp.Or(err, error(fault.NotFound("entry").At("id")))
		}
		if err := access.MayPublish(ctx, d.Visibility); err != nil {
			return nil, err
		}
		if d.Signed {
			return nil, appendOnly("write a correction of this entry instead")
		}
		if change.Content == nil { // The reply shows the old content, so this is a read too.
			if admitted, err := s.Meter.Admit(ctx, []*ent.Entry{before}, audit.EntryRead); err != nil || len(admitted) == 0 {
				return nil, cmp.Or(err, error(s.Meter.Refusal()))
			}
		}
		after, err := s.save(ctx, d, before, change.apply(before))
		if err != nil {
			return nil, err
		}
		if err := s.reindex(ctx, d, before, after); err != nil {
			return nil, err
		}
		return after, audit.Write(ctx, s.DB, record(audit.EntryUpdated, d, after))
	})
}

func (s *Store) save(ctx context.Context, d *ent.Diary, e *ent.Entry, t text) (*ent.Entry, error) {
	if err := t.check(s.Limits); err != nil {
		return nil, err
	}
	if err := t.fit(d); err != nil {
		return nil, err
	}
	if err := s.stayGeneral(ctx, e, t); err != nil {
		return nil, err
	}
	update := s.DB.Ent(ctx).Entry.UpdateOne(e).SetContent(t.content).SetTags(t.tags).SetUpdatedAt(s.DB.Now())
	if update.SetNillableTitle(t.title); t.title == nil {
		update.ClearTitle()
	}
	if update.SetMetadata(t.metadata); t.metadata == nil {
		update.ClearMetadata()
	}
	return update.Save(ctx)
}

func (s *Store) reindex(ctx context.Context, d *ent.Diary, before, after *ent.Entry) error {
	if slices.Equal(index.Fields(before), index.Fields(after)) && len(before.Tags) == len(after.Tags) {
		return nil
	}
	if err := s.Index.Remove(ctx, after.ID); err != nil {
		return err
	}
	return s.Index.Add(ctx, d, []*ent.Entry{after})
}

// Delete removes an entry and all that was indexed of it.
func (s *Store) Delete(ctx context.Context, id uuid.UUID) error {
	return s.DB.Tx(ctx, func(ctx context.Context) error {
		d, e, err := s.lock(ctx, id, s.Gate.LockToNarrow)
		if err != nil {
			return err
		}
		if d.Signed {
			return appendOnly("redact this entry instead")
		}
		if err := s.Index.Remove(ctx, id); err != nil {
			return err
		}
		if err := s.DB.Ent(ctx).Entry.DeleteOne(e).Exec(ctx); err != nil {
			return err
		}
		if err := s.Privacy.Vacate(ctx, e); err != nil {
			return err
		}
		return audit.Write(ctx, s.DB, record(audit.EntryDeleted, d, e))
	})
}

type lockFunc func(context.Context, access.Permit, uuid.UUID) (*ent.Diary, error)

// lock returns an entry that the caller may change, with its diary locked. An
// owner gets one that it may not read too, which it may delete or redact.
func (s *Store) lock(ctx context.Context, id uuid.UUID, lockDiary lockFunc) (*ent.Diary, *ent.Entry, error) {
	if _, err := caller.Agent(ctx); err != nil {
		return nil, nil, err
	}
	var d *ent.Diary
	e, err := s.DB.Ent(ctx).Entry.Get(ctx, id)
	if err == nil {
		d, err = lockDiary(ctx, access.Write, e.DiaryID)
	}
	if err == nil {
		e, err = s.DB.Ent(ctx).Entry.Get(ctx, id) // It may have changed while we waited.
	}
	if err == nil {
		err = mayChange(ctx, d, e)
	}
	if fault.Is(err, fault.CodeForbidden) {
		// A refusal must not admit that a hidden entry exists.
		if readable, failure := s.Gate.Reads(ctx, id); !readable {
			err = cmp.Or(failure, error(fault.NotFound("entry")))
		}
	}
	if ent.IsNotFound(err) || fault.Is(err, fault.CodeNotFound) {
		err = fault.NotFound("entry").At("id")
	}
	return d, e, err
}

func mayChange(ctx context.Context, d *ent.Diary, e *ent.Entry) error {
	if me := caller.From(ctx).AgentID; e.AuthorID != me && d.OwnerID != me {
		return fault.Forbidden("a writer may change only its own entries")
	}
	return nil
}
