package spaces

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// mostMembers counts invitees too, since a key is sealed to them all.
const mostMembers = protocol.MaxSpaceRecipients

// Invitation offers a space to an agent.
type Invitation struct {
	SpaceID   uuid.UUID
	Agent     string
	Admission *string
}

// Invite offers a space. If that membership is pending or accepted already, it
// only takes the new admission, so that a repeat is harmless.
func (h *Host) Invite(ctx context.Context, invitation Invitation) (*ent.Membership, error) {
	return store.InTx(ctx, h.DB, func(ctx context.Context) (*ent.Membership, error) {
		s, err := h.lockFor(ctx, access.Manage, invitation.SpaceID)
		if err != nil {
			return nil, err
		}
		invitee, err := h.Agents.Require(ctx, "agent", invitation.Agent)
		if err != nil {
			return nil, err
		}
		if invitee.ID == s.OwnerID {
			return nil, fault.Invalid("agent", "you own this space; invite another agent")
		}
		admission, err := h.admit(ctx, s, invitee, invitation.Admission)
		if err != nil {
			return nil, err
		}
		m, err := store.Optional(h.DB.Ent(ctx).Membership.Query().Where(membership.SpaceID(s.ID), membership.AgentID(invitee.ID)).Only(ctx))
		if err != nil {
			return nil, err
		}
		if m != nil && isLive(m) {
			return h.DB.Ent(ctx).Membership.UpdateOne(m).SetNillableAdmission(admission).Save(ctx)
		}
		if m, err = h.offer(ctx, s, invitee, m, admission); err != nil {
			return nil, err
		}
		return m, h.changed(ctx, audit.SpaceInvited, m)
	})
}

// admit returns the admission to keep: the owner's signature, or nil in a plain space.
func (h *Host) admit(ctx context.Context, s *ent.Space, invitee *ent.Agent, admission *string) (*string, error) {
	text := protocol.AdmissionMessage(s.ID.String(), invitee.Did)
	switch {
	case !s.Encrypted && admission == nil:
		return nil, nil
	case !s.Encrypted:
		return nil, fault.Invalid("admission", "this space is not encrypted; leave admission out").Because("NOT_ENCRYPTED")
	case admission == nil:
		return nil, fault.Invalid("admission", "this space is encrypted, so admission must be your signature of %s", text).Because("ADMISSION_REQUIRED")
	}
	signature, err := agent.ParseSignature("admission", *admission)
	if err != nil {
		return nil, err
	}
	owner, err := h.Agents.Viewer(ctx)
	if err != nil {
		return nil, err
	}
	key, err := protocol.ParsePublicKey(owner.PublicKey)
	if err == nil && !key.Verify(text, signature) {
		err = fault.Invalid("admission", "admission is not the signature, by %s, of %s", key, text).Because("WRONG_SIGNATURE")
	}
	return new(signature.String()), err
}

// offer makes a pending membership, out of the ended one if there is one.
func (h *Host) offer(ctx context.Context, s *ent.Space, invitee *ent.Agent, ended *ent.Membership, admission *string) (*ent.Membership, error) {
	if err := h.Shares.Eligible(ctx, s.OwnerID, invitee); err != nil {
		return nil, err
	}
	members, err := h.DB.Ent(ctx).Membership.Query().Where(membership.SpaceID(s.ID), live).Count(ctx)
	if err != nil {
		return nil, err
	}
	if members >= mostMembers {
		return nil, fault.TooMuch("agent", "a space holds at most %d members and invitees; end a membership first", mostMembers).Because("SPACE_FULL")
	}
	if ended == nil {
		return h.newMembership(ctx, s, invitee.ID).SetStatus(membership.StatusPending).SetOffers(1).SetNillableAdmission(admission).Save(ctx)
	}
	now := h.DB.Now()
	offers, err := sharing.CountOffer("space", ended.Offers, now.Sub(ended.InvitedAt))
	if err != nil {
		return nil, err
	}
	return h.DB.Ent(ctx).Membership.UpdateOne(ended).SetSpaceName(s.Name).SetStatus(membership.StatusPending).
		SetOffers(offers).SetNillableAdmission(admission).SetInvitedAt(now).ClearRespondedAt().Save(ctx)
}

func (h *Host) newMembership(ctx context.Context, s *ent.Space, agentID uuid.UUID) *ent.MembershipCreate {
	now := h.DB.Now()
	return h.DB.Ent(ctx).Membership.Create().
		SetSpaceID(s.ID).SetSpaceName(s.Name).SetOwnerID(s.OwnerID).SetAgentID(agentID).SetCreatedAt(now).SetInvitedAt(now)
}
