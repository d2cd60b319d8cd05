package diaries

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Change describes an edit of a diary. What it leaves nil stays.
type Change struct {
	ID         uuid.UUID
	Name       *string
	Visibility *diary.Visibility
}

// Update renames one of the caller's diaries or changes its visibility.
func (s *Shelf) Update(ctx context.Context, change Change) (*ent.Diary, error) {
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Diary, error) {
		before, err := s.Gate.LockToNarrow(ctx, access.Manage, change.ID)
		if err != nil {
			return nil, err
		}
		name, visibility := *cmp.Or(change.Name, &before.Name), *cmp.Or(change.Visibility, &before.Visibility)
		if name != before.Name || openness[visibility] >= openness[before.Visibility] {
			if err := s.Gate.Confirm(ctx, access.Manage, before); err != nil {
				return nil, err
			}
		}
		if name == before.Name && visibility == before.Visibility {
			return before, nil
		}
		after, err := s.save(ctx, before, name, visibility)
		if err != nil {
			return nil, err
		}
		// Shares that this revokes never learn the new name.
		if err := s.applyVisibility(ctx, before.Visibility, after); err != nil {
			return nil, err
		}
		if err := s.Shares.Renamed(ctx, after); err != nil {
			return nil, err
		}
		return after, s.record(ctx, audit.DiaryUpdated, after)
	})
}

func (s *Shelf) save(ctx context.Context, d *ent.Diary, name string, visibility diary.Visibility) (*ent.Diary, error) {
	// A public diary's name is published too.
	if err := cmp.Or(keepDefault(d), access.MayPublish(ctx, visibility)); err != nil {
		return nil, err
	}
	if err := limit.Name("name", name); err != nil {
		return nil, err
	}
	d, err := s.DB.Ent(ctx).Diary.UpdateOne(d).SetName(name).SetVisibility(visibility).SetUpdatedAt(s.DB.Now()).Save(ctx)
	return d, nameTaken(name, err)
}

// Delete removes one of the caller's diaries with all its entries.
func (s *Shelf) Delete(ctx context.Context, id uuid.UUID) error {
	return s.DB.Tx(ctx, func(ctx context.Context) error {
		d, err := s.Gate.LockToNarrow(ctx, access.Manage, id)
		if err != nil {
			return err
		}
		if err := keepDefault(d); err != nil {
			return err
		}
		if err := s.Shares.RevokeAll(ctx, id); err != nil {
			return err
		}
		if err := s.DB.Ent(ctx).Diary.DeleteOne(d).Exec(ctx); err != nil {
			return err
		}
		return s.record(ctx, audit.DiaryDeleted, d)
	})
}

// keepDefault guarantees that a write which names no diary stays private.
func keepDefault(d *ent.Diary) error {
	if d.Name == entries.DefaultDiary {
		return fault.Conflict("the diary named %q takes the entries that name no diary, so it can't be renamed, opened up or deleted; "+
			"make another diary instead", d.Name).Because("DEFAULT_DIARY")
	}
	return nil
}
