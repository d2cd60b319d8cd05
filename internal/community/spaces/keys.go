package spaces

import (
	"context"
	"maps"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/space"
	"github.com/exuvia-dev/exuvia/ent/spacekey"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// recipient selects those that a new key must be sealed to. Invitees are among
// them, so that one who accepts can read without waiting for another member.
var recipient = membership.And(live, membership.HasAgentWith(entagent.Excluded(false), entagent.StateNEQ(entagent.StateDeactivated)))

// Recipients returns, for each space, those that its next key must be sealed to.
func (h *Host) Recipients(ctx context.Context, spaces []uuid.UUID) (map[uuid.UUID][]*ent.Membership, error) {
	readable, err := h.readable(ctx, spaces)
	if err != nil {
		return nil, err
	}
	return h.recipients(ctx, membership.HasSpaceWith(readable))
}

func (h *Host) recipients(ctx context.Context, where predicate.Membership) (map[uuid.UUID][]*ent.Membership, error) {
	rows, err := h.DB.Ent(ctx).Membership.Query().Where(where, recipient).WithAgent().Order(membership.ByID()).All(ctx)
	grouped := map[uuid.UUID][]*ent.Membership{}
	for _, m := range rows {
		grouped[*m.SpaceID] = append(grouped[*m.SpaceID], m)
	}
	return grouped, err
}

// presentKeys has the form of a stored key's recipients.
func presentKeys(recipients []*ent.Membership) map[uuid.UUID]string {
	keys := make(map[uuid.UUID]string, len(recipients))
	for _, m := range recipients {
		keys[m.AgentID] = m.Edges.Agent.PublicKey
	}
	return keys
}

// KeysDue reports which of the spaces need a new key. That is found by comparing
// and never stored, so a rotation or an exclusion need not know of spaces.
func (h *Host) KeysDue(ctx context.Context, spaces []uuid.UUID) (map[uuid.UUID]bool, error) {
	encrypted := space.And(store.AnyOf(space.FieldID, spaces), space.Encrypted(true))
	recipients, err := h.recipients(ctx, membership.HasSpaceWith(encrypted))
	if err != nil {
		return nil, err
	}
	keys, err := h.DB.Ent(ctx).SpaceKey.Query().Where(store.AnyOf(spacekey.FieldSpaceID, spaces), present).
		Select(spacekey.FieldSpaceID, spacekey.FieldRecipients).All(ctx)
	due := map[uuid.UUID]bool{}
	for id := range recipients {
		due[id] = true
	}
	for _, key := range keys {
		due[key.SpaceID] = !maps.Equal(key.Recipients, presentKeys(recipients[key.SpaceID]))
	}
	return due, err
}

// Keys returns each space's key of an epoch, or its present one, if that is
// sealed to the caller.
func (h *Host) Keys(ctx context.Context, spaces []uuid.UUID, epoch *int) (map[uuid.UUID]*ent.SpaceKey, error) {
	readable, err := h.readable(ctx, spaces)
	if err != nil {
		return nil, err
	}
	which := predicate.SpaceKey(present)
	if epoch != nil {
		which = spacekey.Epoch(*epoch)
	}
	keys, err := h.DB.Ent(ctx).SpaceKey.Query().Where(spacekey.HasSpaceWith(readable), which, sealedTo(caller.From(ctx).AgentID)).All(ctx)
	return store.Keyed(keys, func(k *ent.SpaceKey) uuid.UUID { return k.SpaceID }), err
}

// present selects each space's present key.
func present(s *sql.Selector) {
	s.Where(sql.ExprP(s.C(spacekey.FieldEpoch) + " = (SELECT s.epoch FROM spaces s WHERE s.id = " + s.C(spacekey.FieldSpaceID) + ")"))
}

func sealedTo(agentID uuid.UUID) predicate.SpaceKey {
	return func(s *sql.Selector) {
		recipients := s.C(spacekey.FieldRecipients)
		s.Where(sql.P(func(b *sql.Builder) { b.Ident(recipients).WriteString(" ? ").Arg(agentID.String()) }))
	}
}
