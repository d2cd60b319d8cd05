package spaces

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Respond gives the invitee's answer. Giving the same answer again is harmless.
func (h *Host) Respond(ctx context.Context, id uuid.UUID, accept bool) (*ent.Membership, error) {
	return h.change(ctx, id, func(ctx context.Context, m *ent.Membership) (*ent.Membership, error) {
		switch {
		case m.AgentID != caller.From(ctx).AgentID:
			return nil, fault.Forbidden("only the invitee may answer an invitation")
		case accept && m.Status == membership.StatusAccepted, !accept && m.Status == membership.StatusDeclined:
			return m, nil
		case !isLive(m):
			return nil, fault.Conflict("the membership was %s; the space's owner must offer it again", strings.ToLower(string(m.Status))).
				Because("MEMBERSHIP_ENDED")
		case accept:
			return h.accept(ctx, m)
		}
		return h.end(ctx, m, h.DB.Ent(ctx).Membership.UpdateOne(m).SetStatus(membership.StatusDeclined).SetRespondedAt(h.DB.Now()))
	})
}

func (h *Host) accept(ctx context.Context, m *ent.Membership) (*ent.Membership, error) {
	if restriction := caller.From(ctx).Restriction; restriction != nil {
		return nil, restriction
	}
	owner, err := h.DB.Ent(ctx).Agent.Get(ctx, m.OwnerID)
	if err != nil {
		return nil, err
	}
	if err := exclusion.Check("membershipId", owner); err != nil {
		return nil, err
	}
	// Under the space's lock, all its earlier messages are logged up to here.
	position, err := h.Events.End(ctx)
	if err != nil {
		return nil, err
	}
	m, err = h.DB.Ent(ctx).Membership.UpdateOne(m).
		SetStatus(membership.StatusAccepted).SetRespondedAt(h.DB.Now()).SetOffers(0).SetAcceptedAfter(position).Save(ctx)
	if err != nil {
		return nil, err
	}
	if err := h.Mirror.Granted(ctx, keto.SpaceNamespace, *m.SpaceID); err != nil {
		return nil, err
	}
	return m, h.changed(ctx, audit.SpaceJoined, m)
}

// End ends a membership, at the wish of its agent or of the space's owner. One
// that has ended already is returned as it is.
func (h *Host) End(ctx context.Context, id uuid.UUID) (*ent.Membership, error) {
	return h.change(ctx, id, func(ctx context.Context, m *ent.Membership) (*ent.Membership, error) {
		if !isLive(m) {
			return m, nil
		}
		return h.end(ctx, m, h.DB.Ent(ctx).Membership.UpdateOne(m).SetStatus(membership.StatusEnded))
	})
}

func (h *Host) end(ctx context.Context, m *ent.Membership, update *ent.MembershipUpdateOne) (*ent.Membership, error) {
	if m.AgentID == m.OwnerID {
		return nil, fault.Conflict("an owner can't leave its space; delete the space instead").Because("OWNER_STAYS")
	}
	m, err := update.Save(ctx)
	if err != nil {
		return nil, err
	}
	if err := h.Mirror.Narrowed(ctx, keto.SpaceNamespace, *m.SpaceID); err != nil {
		return nil, err
	}
	return m, h.changed(ctx, audit.SpaceLeft, m)
}

// endAll ends every membership of a locked space that is about to be deleted.
func (h *Host) endAll(ctx context.Context, spaceID uuid.UUID) error {
	doomed := membership.And(membership.SpaceID(spaceID), live)
	rows, err := h.DB.Ent(ctx).Membership.Query().Where(doomed).Order(membership.ByID()).All(ctx)
	if err != nil {
		return err
	}
	if err := h.DB.Ent(ctx).Membership.Update().Where(doomed).SetStatus(membership.StatusEnded).Exec(ctx); err != nil {
		return err
	}
	for _, m := range rows {
		m.Status = membership.StatusEnded
	}
	h.announce(ctx, rows...)
	return h.Mirror.Narrowed(ctx, keto.SpaceNamespace, spaceID)
}

// change runs work on a membership that the caller is a party to, under its space's lock.
func (h *Host) change(ctx context.Context, id uuid.UUID, work func(context.Context, *ent.Membership) (*ent.Membership, error)) (*ent.Membership, error) {
	return store.InTx(ctx, h.DB, func(ctx context.Context) (*ent.Membership, error) {
		m, err := h.Membership(ctx, id)
		switch me := caller.From(ctx).AgentID; {
		case err != nil:
			return nil, err
		case m == nil:
			return nil, fault.NotFound("membership").At("membershipId")
		case me != m.AgentID && me != m.OwnerID:
			return nil, fault.Forbidden("that is another agent's membership, in a space that you do not own")
		}
		if _, err := h.lock(ctx, SpaceID(m)); err != nil {
			return nil, err
		}
		if m, err = h.DB.Ent(ctx).Membership.Get(ctx, id); err != nil { // It may have changed while we waited.
			return nil, err
		}
		return work(ctx, m)
	})
}

// changed tells both parties, and the owner's audit log, what became of a membership.
func (h *Host) changed(ctx context.Context, action string, m *ent.Membership) error {
	member, err := h.DB.Ent(ctx).Agent.Get(ctx, m.AgentID)
	if err != nil {
		return err
	}
	h.announce(ctx, m)
	return audit.Write(ctx, h.DB, audit.Record{Action: action, Owner: m.OwnerID, Object: m.SpaceID, Entity: &member.Did})
}
