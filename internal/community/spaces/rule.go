package spaces

import (
	"context"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/space"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// rule selects the spaces on which the caller has the permit. Members read and
// write, the owner manages, and an excluded agent does none of that.
func rule(ctx context.Context, permit access.Permit) predicate.Space {
	me := caller.From(ctx).AgentID // Nobody is a member under the nil id.
	joined := func(s *sql.Selector) {
		id := s.C(space.FieldID)
		s.Where(sql.P(func(b *sql.Builder) {
			b.Ident(id).WriteString(` = ANY(ARRAY(
				SELECT m.space_id FROM memberships m JOIN agents a ON a.id = m.agent_id
				WHERE m.status = 'ACCEPTED' AND NOT a.excluded AND m.agent_id = `).Arg(me).WriteString("))")
		}))
	}
	if permit == access.Read || permit == access.Write {
		return joined
	}
	return space.And(joined, space.OwnerID(me))
}

// permitted narrows a choice of spaces to those on which the rule and Keto both
// give the permit. The result still holds the rule, so a removal that lands
// before it is used takes effect.
func (h *Host) permitted(ctx context.Context, permit access.Permit, among ...predicate.Space) (predicate.Space, error) {
	allowed := space.And(append(among, rule(ctx, permit))...)
	if h.Gate.Keto == nil {
		return allowed, nil
	}
	candidates, err := h.DB.Ent(ctx).Space.Query().Where(allowed).IDs(ctx)
	if err != nil {
		return nil, err
	}
	ids, err := h.Gate.Confirmed(ctx, keto.SpaceNamespace, string(permit), candidates)
	return space.And(allowed, store.AnyOf(space.FieldID, ids)), err
}

// readable stands before what spaces hold.
func (h *Host) readable(ctx context.Context, ids []uuid.UUID) (predicate.Space, error) {
	return h.permitted(ctx, access.Read, store.AnyOf(space.FieldID, ids))
}

// Load returns those of the spaces on which the caller has the permit.
func (h *Host) Load(ctx context.Context, permit access.Permit, ids []uuid.UUID) (map[uuid.UUID]*ent.Space, error) {
	allowed, err := h.permitted(ctx, permit, store.AnyOf(space.FieldID, ids))
	if err != nil {
		return nil, err
	}
	rows, err := h.DB.Ent(ctx).Space.Query().Where(allowed).All(ctx)
	return store.Keyed(rows, func(s *ent.Space) uuid.UUID { return s.ID }), err
}

// Require returns the space, or the reason why the caller lacks the permit.
func (h *Host) Require(ctx context.Context, permit access.Permit, id uuid.UUID) (*ent.Space, error) {
	found, err := h.Load(ctx, permit, []uuid.UUID{id})
	if err == nil && found[id] == nil {
		err = h.refusal(ctx, id)
	}
	return found[id], err
}

// refusal admits that a space exists only to its members.
func (h *Host) refusal(ctx context.Context, id uuid.UUID) error {
	found, err := h.Readable(ctx, []uuid.UUID{id})
	if err != nil {
		return err
	}
	if found[id] == nil {
		return fault.NotFound("space")
	}
	return fault.Forbidden("only the space's owner may do that")
}

// lock holds a space until the transaction ends. Check what the caller may do
// afterwards, in a statement that sees what happened during the wait.
func (h *Host) lock(ctx context.Context, id uuid.UUID, where ...predicate.Space) (*ent.Space, error) {
	return store.Optional(h.DB.Ent(ctx).Space.Query().Where(space.ID(id), store.Locked).Where(where...).Only(ctx))
}

// lockFor is [Host.Require] for a change. No departure can come between this
// check and the transaction's end.
func (h *Host) lockFor(ctx context.Context, permit access.Permit, id uuid.UUID) (*ent.Space, error) {
	locked, err := h.lock(ctx, id, rule(ctx, permit))
	if err != nil {
		return nil, err
	}
	if locked == nil {
		return nil, h.refusal(ctx, id)
	}
	return h.Require(ctx, permit, id)
}
