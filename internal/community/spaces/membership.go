package spaces

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// MembershipPage is a page of memberships.
type MembershipPage = page.Page[*ent.Membership]

var live = membership.StatusIn(membership.StatusPending, membership.StatusAccepted)

func isLive(m *ent.Membership) bool {
	return m.Status == membership.StatusPending || m.Status == membership.StatusAccepted
}

// SpaceID returns the id of a membership's space, or the nil id if that was deleted.
func SpaceID(m *ent.Membership) uuid.UUID { return *cmp.Or(m.SpaceID, &uuid.Nil) }

// party selects the caller's own memberships, and those of the spaces that it
// manages or has deleted. Keto is not asked, so that they can be ended in an outage.
func party(ctx context.Context) predicate.Membership {
	me := caller.From(ctx).AgentID
	return membership.Or(
		membership.AgentID(me),
		membership.HasSpaceWith(rule(ctx, access.Manage)),
		membership.And(membership.OwnerID(me), membership.SpaceIDIsNil()))
}

func (h *Host) findMembership(ctx context.Context, id uuid.UUID, where predicate.Membership) (*ent.Membership, error) {
	return store.Optional(h.DB.Ent(ctx).Membership.Query().Where(membership.ID(id), where).Only(ctx))
}

// Membership returns one that the caller is a party to or shares a space with, or nil.
func (h *Host) Membership(ctx context.Context, id uuid.UUID) (*ent.Membership, error) {
	if m, err := h.findMembership(ctx, id, party(ctx)); m != nil || err != nil {
		return m, err
	}
	m, err := h.findMembership(ctx, id, membership.HasSpaceWith(rule(ctx, access.Read)))
	if m == nil {
		return nil, err
	}
	if found, err := h.Readable(ctx, []uuid.UUID{*m.SpaceID}); len(found) == 0 {
		return nil, err
	}
	return m, nil
}

// Invitations returns a page of the caller's memberships of others' spaces.
func (h *Host) Invitations(ctx context.Context, status *membership.Status, request page.Request) (*MembershipPage, error) {
	me := caller.From(ctx).AgentID
	return h.memberships(membership.And(membership.AgentID(me), membership.OwnerIDNEQ(me)), status).Page(ctx, request)
}

// Memberships returns a page for each space.
func (h *Host) Memberships(ctx context.Context, spaces []uuid.UUID, status *membership.Status, request page.Request) (map[uuid.UUID]*MembershipPage, error) {
	readable, err := h.readable(ctx, spaces)
	if err != nil {
		return nil, err
	}
	return h.memberships(membership.HasSpaceWith(readable), status).Pages(ctx, membership.FieldSpaceID, spaces, request)
}

func (h *Host) memberships(where predicate.Membership, status *membership.Status) page.List[*ent.Membership] {
	if status != nil {
		where = membership.And(where, membership.StatusEQ(*status))
	}
	return page.List[*ent.Membership]{
		DB: h.DB, Table: membership.Table, Where: where,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Membership, error) {
			return h.DB.Ent(ctx).Membership.Query().Where(p).All(ctx)
		},
		Key: func(m *ent.Membership) page.Key {
			return page.Key{CreatedAt: m.CreatedAt, ID: m.ID, Parent: SpaceID(m)}
		},
	}
}
