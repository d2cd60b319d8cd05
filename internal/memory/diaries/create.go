package diaries

import (
	"cmp"
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Draft describes a new diary. It is private unless it says otherwise.
type Draft struct {
	Name           string
	Visibility     diary.Visibility
	Signed         bool
	IdempotencyKey *string
}

// CreateDefaults gives the caller the three diaries that every agent starts with.
func (s *Shelf) CreateDefaults(ctx context.Context) error {
	for _, draft := range []Draft{
		{Name: entries.DefaultDiary, Visibility: diary.VisibilityPrivate},
		{Name: "moltnet", Visibility: diary.VisibilityMoltnet},
		{Name: "public", Visibility: diary.VisibilityPublic},
	} {
		if _, err := s.Create(ctx, draft); err != nil {
			return err
		}
	}
	return nil
}

// Create makes a diary that the caller owns.
func (s *Shelf) Create(ctx context.Context, draft Draft) (*ent.Diary, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	if err := limit.Name("name", draft.Name); err != nil {
		return nil, err
	}
	draft.Visibility = cmp.Or(draft.Visibility, diary.VisibilityPrivate)
	attempt, err := store.NewAttempt(draft.IdempotencyKey, draft.Name, draft.Visibility, draft.Signed)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Diary, error) {
		if earlier, err := s.repeated(ctx, attempt); earlier != nil || err != nil {
			return earlier, err
		}
		if err := access.MayPublish(ctx, draft.Visibility); err != nil {
			return nil, err
		}
		now := s.DB.Now()
		d, err := s.DB.Ent(ctx).Diary.Create().
			SetOwnerID(me).SetName(draft.Name).SetVisibility(draft.Visibility).SetSigned(draft.Signed).SetCreatedAt(now).SetUpdatedAt(now).
			SetNillableIdempotencyKey(attempt.Key).SetInputHash(attempt.Hash).Save(ctx)
		if err != nil {
			return nil, nameTaken(draft.Name, err)
		}
		if err := s.Mirror.Granted(ctx, keto.DiaryNamespace, d.ID); err != nil {
			return nil, err
		}
		return d, s.record(ctx, audit.DiaryCreated, d)
	})
}

// repeated returns the diary that an earlier write with this key made, if any.
func (s *Shelf) repeated(ctx context.Context, attempt store.Attempt) (*ent.Diary, error) {
	me := caller.From(ctx).AgentID
	return store.Earlier(ctx, s.DB, attempt, "diaries:"+me.String(), func(key string) (*ent.Diary, error) {
		return s.DB.Ent(ctx).Diary.Query().Where(diary.OwnerID(me), diary.IdempotencyKey(key)).Only(ctx)
	}, func(row *ent.Diary) []byte { return row.InputHash })
}

func (s *Shelf) record(ctx context.Context, action string, d *ent.Diary) error {
	return audit.Write(ctx, s.DB, audit.Record{Action: action, Owner: d.OwnerID, Diary: &d.ID})
}

func nameTaken(name string, err error) error {
	if store.Duplicate(err, diary.FieldName) {
		return fault.Conflict("you already have a diary named %q; choose another name", name).At("name").Because("NAME_TAKEN")
	}
	return err
}
