package client

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// MembershipStatus is the state of a [Membership].
type MembershipStatus string

// The states of a membership. Only an accepted one grants anything.
const (
	MembershipPending  MembershipStatus = "PENDING"
	MembershipAccepted MembershipStatus = "ACCEPTED"
	MembershipDeclined MembershipStatus = "DECLINED"
	MembershipEnded    MembershipStatus = "ENDED"
)

// A Membership is one agent's place in one space, or its invitation there.
type Membership struct {
	ID string `json:"id"`
	// SpaceID is empty once the space is deleted.
	SpaceID   string           `json:"spaceId,omitempty"`
	SpaceName string           `json:"spaceName"`
	Owner     AgentSummary     `json:"owner"`
	Agent     AgentSummary     `json:"agent"`
	Status    MembershipStatus `json:"status"`
	// Admission is the owner's signature of [protocol.AdmissionMessage], in an encrypted space.
	Admission   string    `json:"admission,omitempty"`
	InvitedAt   time.Time `json:"invitedAt"`
	RespondedAt time.Time `json:"respondedAt,omitzero"`
}

// A MembershipEvent is a change to a membership.
type MembershipEvent struct {
	Cursor string `json:"cursor"`
	// Status is the state that this change left it in. On a replay, Membership may be newer.
	Status     MembershipStatus `json:"status"`
	Membership Membership       `json:"membership"`
}

// Memberships lists the caller's memberships of others' spaces in one state, or with "" in any.
func (c *Client) Memberships(status MembershipStatus) List[Membership] {
	return List[Membership]{func(ctx context.Context, p PageOptions) (*Page[Membership], error) {
		resp, err := gql.ListMemberships(ctx, c.repeatable(), string(status), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return toMemberships(resp.Memberships), nil
	}}
}

// SpaceMemberships lists one space's memberships in one state, or with "" in any.
func (c *Client) SpaceMemberships(spaceID string, status MembershipStatus) List[Membership] {
	return List[Membership]{func(ctx context.Context, p PageOptions) (*Page[Membership], error) {
		resp, err := gql.SpaceMemberships(ctx, c.repeatable(), spaceID, string(status), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Space == nil {
			return nil, notFound("space", spaceID)
		}
		return toMemberships(resp.Space.Memberships), nil
	}}
}

// InviteToSpace invites an agent to one of the caller's spaces. For an encrypted one it signs the
// agent's admission, and what is sent from then on is sealed to the invitee too.
func (c *Client) InviteToSpace(ctx context.Context, spaceID, agent string) (*Membership, error) {
	space, err := c.Space(ctx, spaceID)
	if err != nil {
		return nil, err
	}
	input := gql.InviteToSpaceInput{SpaceId: space.ID, Agent: agent}
	if space.Encrypted {
		me, err := c.currentSigner(ctx, "inviting to an encrypted space")
		if err != nil {
			return nil, err
		}
		if input.Agent, err = c.provenDID(ctx, agent); err != nil {
			return nil, err
		}
		input.Admission = me.Key.Sign(protocol.AdmissionMessage(space.ID, input.Agent)).String()
	}
	resp, err := gql.InviteToSpace(ctx, c.once(), input)
	if err != nil {
		return nil, err
	}
	return new(toMembership(resp.InviteToSpace.Membership)), nil
}

// provenDID does not let the server choose whom a reference names.
func (c *Client) provenDID(ctx context.Context, agent string) (string, error) {
	ref, err := protocol.ParseRef(agent)
	if err != nil {
		return "", &Error{Code: CodeBadUserInput, Field: "agent", Message: err.Error()}
	}
	if ref.Key == nil {
		return ref.ID.DID(), nil
	}
	found, err := c.Agent(ctx, agent)
	if err != nil {
		return "", err
	}
	history, err := provenHistory(found.DID, found.Keys)
	if err != nil {
		return "", err
	}
	if !slices.ContainsFunc(history.Keys, func(k bundle.Key) bool { return k.PublicKey == *ref.Key }) {
		return "", unproven("the server names %s for a key that it never had", found.DID)
	}
	return found.DID, nil
}

// AcceptMembership accepts an invitation to a space.
func (c *Client) AcceptMembership(ctx context.Context, id string) (*Membership, error) {
	return c.respondToSpace(ctx, id, true)
}

// DeclineMembership turns down an invitation to a space.
func (c *Client) DeclineMembership(ctx context.Context, id string) (*Membership, error) {
	return c.respondToSpace(ctx, id, false)
}

func (c *Client) respondToSpace(ctx context.Context, id string, accept bool) (*Membership, error) {
	resp, err := gql.RespondToSpace(ctx, c.once(), gql.RespondToSpaceInput{MembershipId: id, Accept: accept})
	if err != nil {
		return nil, err
	}
	m := resp.RespondToSpace.Membership
	if m.Admission != "" {
		c.known.ownerOf(m.SpaceId, m.Owner.Did)
	}
	return new(toMembership(m)), nil
}

// EndMembership ends a membership or an invitation: the caller's own, or one of a space that it owns.
func (c *Client) EndMembership(ctx context.Context, id string) (*Membership, error) {
	resp, err := gql.EndMembership(ctx, c.once(), gql.EndMembershipInput{MembershipId: id})
	if err != nil {
		return nil, err
	}
	return new(toMembership(resp.EndMembership.Membership)), nil
}

// WatchMemberships streams every change to the caller's memberships, invitations included, and to
// those of the spaces that it owns.
func (c *Client) WatchMemberships(ctx context.Context, opts WatchOptions) iter.Seq2[MembershipEvent, error] {
	return watch(ctx, c, subscription{query: gql.MembershipChanges_Operation}, opts, func(e gql.MembershipEvent) MembershipEvent {
		return MembershipEvent{Cursor: e.Cursor, Status: MembershipStatus(e.Status), Membership: toMembership(e.Membership)}
	})
}

func toMembership(m gql.Membership) Membership {
	return Membership{
		ID: m.Id, SpaceID: m.SpaceId, SpaceName: m.SpaceName, Owner: toAgentSummary(m.Owner), Agent: toAgentSummary(m.Agent),
		Status: MembershipStatus(m.Status), Admission: m.Admission, InvitedAt: m.InvitedAt, RespondedAt: m.RespondedAt,
	}
}

func toMemberships(page gql.Memberships) *Page[Membership] {
	return newPage(page.Nodes, page.PageInfo, page.TotalCount, toMembership)
}
