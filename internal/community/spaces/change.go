package spaces

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/ent/space"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Draft is a new space.
type Draft struct {
	Name             string
	Encrypted        bool
	RetentionSeconds *int
	IdempotencyKey   *string
}

// Create makes a space that the caller owns and is the first member of.
func (h *Host) Create(ctx context.Context, draft Draft) (*ent.Space, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	retention := *cmp.Or(draft.RetentionSeconds, new(defaultRetention))
	if err := cmp.Or(limit.Name("name", draft.Name), checkRetention(retention)); err != nil {
		return nil, err
	}
	attempt, err := store.NewAttempt(draft.IdempotencyKey, draft.Name, draft.Encrypted, retention)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, h.DB, func(ctx context.Context) (*ent.Space, error) {
		if earlier, err := h.repeatedSpace(ctx, attempt); earlier != nil || err != nil {
			return earlier, err
		}
		s, err := h.DB.Ent(ctx).Space.Create().
			SetOwnerID(me).SetName(draft.Name).SetEncrypted(draft.Encrypted).SetRetentionSeconds(retention).SetCreatedAt(h.DB.Now()).
			SetNillableIdempotencyKey(attempt.Key).SetInputHash(attempt.Hash).Save(ctx)
		if err != nil {
			return nil, nameTaken(draft.Name, err)
		}
		first, err := h.newMembership(ctx, s, me).SetStatus(membership.StatusAccepted).SetOffers(0).Save(ctx)
		if err != nil {
			return nil, err
		}
		if err := h.Mirror.Granted(ctx, keto.SpaceNamespace, s.ID); err != nil {
			return nil, err
		}
		h.announce(ctx, first)
		return s, h.record(ctx, audit.SpaceCreated, s)
	})
}

// repeatedSpace returns the space that an earlier write with this key made, if any.
func (h *Host) repeatedSpace(ctx context.Context, attempt store.Attempt) (*ent.Space, error) {
	me := caller.From(ctx).AgentID
	return store.Earlier(ctx, h.DB, attempt, "spaces:"+me.String(), func(key string) (*ent.Space, error) {
		return h.DB.Ent(ctx).Space.Query().Where(space.OwnerID(me), space.IdempotencyKey(key)).Only(ctx)
	}, func(row *ent.Space) []byte { return row.InputHash })
}

// Change is a change to a space. What is nil stays.
type Change struct {
	ID               uuid.UUID
	Name             *string
	RetentionSeconds *int
}

// Update renames one of the caller's spaces or changes its retention.
func (h *Host) Update(ctx context.Context, change Change) (*ent.Space, error) {
	return store.InTx(ctx, h.DB, func(ctx context.Context) (*ent.Space, error) {
		before, err := h.lockFor(ctx, access.Manage, change.ID)
		if err != nil {
			return nil, err
		}
		name, retention := *cmp.Or(change.Name, &before.Name), *cmp.Or(change.RetentionSeconds, &before.RetentionSeconds)
		if name == before.Name && retention == before.RetentionSeconds {
			return before, nil
		}
		if err := cmp.Or(limit.Name("name", name), checkRetention(retention)); err != nil {
			return nil, err
		}
		after, err := h.DB.Ent(ctx).Space.UpdateOne(before).SetName(name).SetRetentionSeconds(retention).Save(ctx)
		if err != nil {
			return nil, nameTaken(name, err)
		}
		err = h.DB.Ent(ctx).Membership.Update().Where(membership.SpaceID(after.ID), live).SetSpaceName(name).Exec(ctx)
		if err == nil && retention < before.RetentionSeconds {
			err = h.shorten(ctx, after)
		}
		if err != nil {
			return nil, err
		}
		return after, h.record(ctx, audit.SpaceUpdated, after)
	})
}

// Delete removes one of the caller's spaces with its messages and keys. It asks
// neither the rule nor Keto, so it works for an excluded owner and in an outage.
func (h *Host) Delete(ctx context.Context, id uuid.UUID) error {
	return h.DB.Tx(ctx, func(ctx context.Context) error {
		s, err := h.lock(ctx, id, space.OwnerID(caller.From(ctx).AgentID))
		if err != nil {
			return err
		}
		if s == nil {
			return h.refusal(ctx, id)
		}
		if err := h.endAll(ctx, id); err != nil {
			return err
		}
		if err := h.DB.Ent(ctx).Space.DeleteOne(s).Exec(ctx); err != nil {
			return err
		}
		return h.record(ctx, audit.SpaceDeleted, s)
	})
}

func (h *Host) record(ctx context.Context, action string, s *ent.Space) error {
	return audit.Write(ctx, h.DB, audit.Record{Action: action, Owner: s.OwnerID, Object: &s.ID})
}

func nameTaken(name string, err error) error {
	if store.Duplicate(err, space.FieldName) {
		return fault.Conflict("you already have a space named %q; choose another name", name).At("name").Because("NAME_TAKEN")
	}
	return err
}
