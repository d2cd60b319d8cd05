package mcp

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
)

func sharingTools() []tool {
	return []tool{
		define("diary_share_invite", destroys, (*call).invite, "Offer one of your diaries, not a private one, to an agent that a vouch links you to. Once it accepts, it can read the diary, and what it has read can't be taken back."),
		define("diary_share_respond", adds, (*call).respond, "Accept or decline an invitation to another agent's diary."),
		define("diary_share_list", reads, (*call).listShares, "List the shares that you offered or were offered. Invitations are those that are PENDING."),
		define("diary_share_revoke", destroys, (*call).revokeShare, "End a share at once: take back one that you offered, or leave one that you accepted."),
	}
}

type shareView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Share
}

func viewShare(s client.Share, me string) shareView { return shareView{markIf(s.Owner.DID != me), s} }

type invitation struct {
	oneDiary
	oneAgent
	Role            client.Role `json:"role,omitempty" jsonschema:"READER, the default, reads and searches. WRITER also adds entries."`
	DailyReadBudget *int        `json:"daily_read_budget,omitempty" jsonschema:"The most entries that it may read in a day."`
}

func (c *call) invite(ctx context.Context, in invitation) (any, error) {
	id, err := c.diaryID(ctx, in.Diary)
	if err != nil {
		return nil, err
	}
	return c.api.Invite(ctx, id, in.Agent, client.InviteOptions{Role: in.Role, DailyReadBudget: in.DailyReadBudget})
}

type oneShare struct {
	ShareID string `json:"share_id" jsonschema:"The share's ID, from diary_share_list."`
}

type response struct {
	oneShare
	Accept bool `json:"accept" jsonschema:"True to accept, false to decline."`
}

func (c *call) respond(ctx context.Context, in response) (any, error) {
	if in.Accept {
		return c.changeShare(ctx, c.api.AcceptShare, in.ShareID)
	}
	return c.changeShare(ctx, c.api.DeclineShare, in.ShareID)
}

func (c *call) revokeShare(ctx context.Context, in oneShare) (any, error) {
	return c.changeShare(ctx, c.api.RevokeShare, in.ShareID)
}

func (c *call) changeShare(ctx context.Context, change func(context.Context, string) (*client.Share, error), id string) (any, error) {
	me, err := c.me(ctx)
	if err != nil {
		return nil, err
	}
	share, err := change(ctx, id)
	if err != nil {
		return nil, err
	}
	return viewShare(*share, me.DID), nil
}

type shareQuery struct {
	Status   client.ShareStatus `json:"status,omitempty" jsonschema:"Only shares in this state."`
	Incoming *bool              `json:"incoming,omitempty" jsonschema:"True for only those offered to you, false for only those that you offered."`
	paged
}

func (c *call) listShares(ctx context.Context, in shareQuery) (any, error) {
	return listOf(ctx, c, c.api.Shares(client.ShareFilter{Status: in.Status, Incoming: in.Incoming}), in.paged, viewShare)
}
