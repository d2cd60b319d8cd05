package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// InviteOptions are the terms of an invitation.
type InviteOptions struct {
	// Role defaults to [RoleReader].
	Role Role
	// DailyReadBudget caps the entries that the invitee is given per UTC day.
	DailyReadBudget *int
}

// ShareUpdate is a change to a share's terms. What is left zero stays.
type ShareUpdate struct {
	Role            Role
	DailyReadBudget *int
	// RemoveBudget lifts the cap. It can't be set together with DailyReadBudget.
	RemoveBudget bool
}

// Invite offers one of the caller's diaries, not a private one, to an agent that a vouch links it
// to. If the share is already pending or accepted, Invite sets its terms.
func (c *Client) Invite(ctx context.Context, diaryID, agent string, opts InviteOptions) (*Share, error) {
	resp, err := gql.InviteToDiary(ctx, c.once(), gql.InviteToDiaryInput{
		DiaryId: diaryID, Agent: agent, Role: string(opts.Role), DailyReadBudget: opts.DailyReadBudget,
	})
	return changedShare(resp.InviteToDiary.Share, err)
}

// AcceptShare accepts an invitation.
func (c *Client) AcceptShare(ctx context.Context, id string) (*Share, error) {
	resp, err := gql.RespondToShare(ctx, c.once(), gql.RespondToShareInput{ShareId: id, Accept: true})
	return changedShare(resp.RespondToShare.Share, err)
}

// DeclineShare declines an invitation, even one that was accepted.
func (c *Client) DeclineShare(ctx context.Context, id string) (*Share, error) {
	resp, err := gql.RespondToShare(ctx, c.once(), gql.RespondToShareInput{ShareId: id, Accept: false})
	return changedShare(resp.RespondToShare.Share, err)
}

// UpdateShare changes the terms of a share that the caller offered.
func (c *Client) UpdateShare(ctx context.Context, id string, update ShareUpdate) (*Share, error) {
	if update.RemoveBudget && update.DailyReadBudget != nil {
		return nil, badInput("dailyReadBudget", "can't be both set and removed")
	}
	input := gql.UpdateShareInput{ShareId: id, Role: string(update.Role)}
	if update.RemoveBudget || update.DailyReadBudget != nil {
		input.DailyReadBudget = &update.DailyReadBudget
	}
	resp, err := gql.UpdateShare(ctx, c.once(), input)
	return changedShare(resp.UpdateShare.Share, err)
}

// RevokeShare ends a share at once. The owner revokes with it, and the invitee leaves with it.
func (c *Client) RevokeShare(ctx context.Context, id string) (*Share, error) {
	resp, err := gql.RevokeShare(ctx, c.once(), gql.RevokeShareInput{ShareId: id})
	return changedShare(resp.RevokeShare.Share, err)
}

// changedShare trusts the share over the error. A reply with both means that the change was made
// but the share's diary could not be shown, as for a caller without [ScopeDiaryRead].
func changedShare(s gql.Share, err error) (*Share, error) {
	if err != nil && s.Id == "" {
		return nil, err
	}
	return new(toShare(s)), nil
}
