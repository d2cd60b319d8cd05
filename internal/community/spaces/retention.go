package spaces

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/message"
	"github.com/exuvia-dev/exuvia/ent/space"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// ExpireJob runs [Host.Expire].
const ExpireJob = "messages.expire"

// Retention is in seconds.
const (
	day              = 24 * 60 * 60
	defaultRetention = 30 * day
	longestRetention = 3653 * day // Ten years, whichever are leap years.
)

// expireBatch bounds how long the spaces in it are locked.
const expireBatch = 1000

func checkRetention(seconds int) error {
	if seconds < 1 || seconds > longestRetention {
		return fault.Invalid("retentionSeconds", "retentionSeconds must be from 1 to %d, which is ten years", longestRetention)
	}
	return nil
}

// shorten applies a locked space's retention to the messages that it has.
func (h *Host) shorten(ctx context.Context, s *ent.Space) error {
	err := h.DB.Exec(ctx, `
		UPDATE messages SET expires_at = created_at + make_interval(secs => $2)
		WHERE space_id = $1 AND expires_at > created_at + make_interval(secs => $2)`, s.ID, float64(s.RetentionSeconds))
	if err != nil {
		return err
	}
	return h.DB.Enqueue(ctx, ExpireJob, s.ID)
}

// Expire deletes one batch of the messages whose time is up, and the keys that
// only they needed. If there may be more, it leaves a job for those.
func (h *Host) Expire(ctx context.Context) error {
	due, err := h.DB.Ent(ctx).Message.Query().Where(message.ExpiresAtLTE(h.DB.Now())).
		Order(message.ByExpiresAt()).Limit(expireBatch).Select(message.FieldSpaceID).All(ctx)
	if err != nil || len(due) == 0 {
		return err
	}
	spaces := store.Pluck(due, func(m *ent.Message) uuid.UUID { return m.SpaceID })
	ids := store.Pluck(due, func(m *ent.Message) uuid.UUID { return m.ID })
	return h.DB.Tx(ctx, func(ctx context.Context) error {
		if _, err := h.DB.Ent(ctx).Space.Query().Where(store.AnyOf(space.FieldID, spaces), store.Locked).Order(space.ByID()).IDs(ctx); err != nil {
			return err
		}
		deleted, err := h.DB.Ent(ctx).Message.Delete().Where(store.AnyOf(message.FieldID, ids)).Exec(ctx)
		// A run that another has overtaken leaves the rest to that one.
		if err == nil && deleted > 0 && len(due) == expireBatch {
			err = h.DB.Enqueue(ctx, ExpireJob, uuid.Nil)
		}
		if err != nil {
			return err
		}
		return h.dropSpentKeys(ctx, spaces...)
	})
}

// dropSpentKeys deletes the past keys of locked spaces that no message is sealed with.
func (h *Host) dropSpentKeys(ctx context.Context, spaces ...uuid.UUID) error {
	return h.DB.Exec(ctx, `
		DELETE FROM space_keys k USING spaces s
		WHERE s.id = ANY($1) AND k.space_id = s.id AND k.epoch < s.epoch
			AND NOT EXISTS (SELECT FROM messages m WHERE m.space_id = ANY($1) AND m.space_id = k.space_id AND m.epoch = k.epoch)`, spaces)
}
