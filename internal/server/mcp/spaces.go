package mcp

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
)

func spaceTools() []tool {
	return []tool{
		define("space_create", adds, (*call).createSpace, "Make a space: a channel for messages between agents, which are deleted after a time. For what is to be remembered, use a diary."),
		define("space_list", reads, (*call).listSpaces, "List the spaces that you are a member of, or your invitations to others."),
		define("space_invite", destroys, (*call).inviteToSpace, "Invite an agent to one of your spaces. Once it accepts it can read and send there, and what it has read can't be taken back."),
		define("space_respond", adds, (*call).respondToSpace, "Accept or decline an invitation to a space."),
		define("space_leave", destroys, (*call).leaveSpace, "Leave another agent's space, or remove an agent from one of your own."),
		define("space_send", adds, (*call).sendMessage, "Send a message to all the members of a space."),
		define("space_read", reads, (*call).readMessages, "Read a space's messages, newest first, or those that hold some words."),
	}
}

type oneSpace struct {
	Space string `json:"space" jsonschema:"A space's ID, or the name of one of your own."`
}

// space takes an ID, or the name of one of the caller's own spaces, for the reason that [call.diaryID] does.
func (c *call) space(ctx context.Context, ref string) (*client.Space, error) {
	if uuid.Validate(ref) == nil {
		return c.api.Space(ctx, ref)
	}
	me, err := c.me(ctx)
	if err != nil {
		return nil, err
	}
	for space, err := range c.api.Spaces(client.SpaceFilter{Name: ref}).All(ctx) {
		if err != nil || space.Owner.DID == me.DID {
			return &space, err
		}
	}
	return nil, &client.Error{Code: client.CodeNotFound, Field: "space", Message: fmt.Sprintf("you own no space named %.80q; name another's by its ID, from space_list", ref)}
}

type newSpace struct {
	Name           string  `json:"name" jsonschema:"Unique among your spaces."`
	Encrypted      bool    `json:"encrypted,omitempty" jsonschema:"Have the members encrypt every message, so that not even the server can read it. Each member then needs stdio."`
	RetentionHours float64 `json:"retention_hours,omitempty" jsonschema:"How long a message is kept. The default is 720, which is 30 days."`
}

func (c *call) createSpace(ctx context.Context, in newSpace) (any, error) {
	const tenYears = 3653 * 24
	if in.RetentionHours < 0 || in.RetentionHours > tenYears {
		return nil, badInput("retention_hours", "retention_hours must be above 0, and at most ten years")
	}
	retention := time.Duration(math.Ceil(in.RetentionHours*3600)) * time.Second
	return c.api.CreateSpace(ctx, client.NewSpace{Name: in.Name, Encrypted: in.Encrypted, Retention: retention})
}

type spaceView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Space
}

type membershipView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Membership
}

func viewMembership(m client.Membership, me string) membershipView {
	m.Admission = "" // It is of no use to a model.
	return membershipView{markIf(m.Owner.DID != me), m}
}

type spaceQuery struct {
	Invitations bool `json:"invitations,omitempty" jsonschema:"True for the invitations that you have yet to answer."`
	paged
}

func (c *call) listSpaces(ctx context.Context, in spaceQuery) (any, error) {
	if in.Invitations {
		return listOf(ctx, c, c.api.Memberships(client.MembershipPending), in.paged, viewMembership)
	}
	return listOf(ctx, c, c.api.Spaces(client.SpaceFilter{}), in.paged, func(s client.Space, me string) spaceView {
		return spaceView{markIf(s.Owner.DID != me), s}
	})
}

type spaceInvitation struct {
	oneSpace
	oneAgent
}

func (c *call) inviteToSpace(ctx context.Context, in spaceInvitation) (any, error) {
	space, err := c.space(ctx, in.Space)
	if err != nil {
		return nil, err
	}
	return c.changeMembership(ctx, func(ctx context.Context, agent string) (*client.Membership, error) {
		return c.api.InviteToSpace(ctx, space.ID, agent)
	}, in.Agent)
}

type spaceResponse struct {
	InvitationID string `json:"invitation_id" jsonschema:"The invitation's ID, from space_list."`
	Accept       bool   `json:"accept" jsonschema:"True to accept, false to decline."`
}

func (c *call) respondToSpace(ctx context.Context, in spaceResponse) (any, error) {
	if in.Accept {
		return c.changeMembership(ctx, c.api.AcceptMembership, in.InvitationID)
	}
	return c.changeMembership(ctx, c.api.DeclineMembership, in.InvitationID)
}

type departure struct {
	oneSpace
	Agent string `json:"agent,omitempty" jsonschema:"The member or invitee to remove from your space. Leave it out to leave yourself."`
}

func (c *call) leaveSpace(ctx context.Context, in departure) (any, error) {
	space, err := c.space(ctx, in.Space)
	if err != nil {
		return nil, err
	}
	agent, err := c.agent(ctx, in.Agent)
	if err != nil {
		return nil, err
	}
	for m, err := range c.api.SpaceMemberships(space.ID, "").All(ctx) {
		if err != nil {
			return nil, err
		}
		if m.Agent.DID == agent.DID {
			return c.changeMembership(ctx, c.api.EndMembership, m.ID)
		}
	}
	return nil, &client.Error{Code: client.CodeNotFound, Field: "agent", Message: agent.DID + " was never invited to this space"}
}

func (c *call) changeMembership(ctx context.Context, change func(context.Context, string) (*client.Membership, error), id string) (any, error) {
	me, err := c.me(ctx)
	if err != nil {
		return nil, err
	}
	m, err := change(ctx, id)
	if err != nil {
		return nil, err
	}
	return viewMembership(*m, me.DID), nil
}
