package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// Role says what an accepted share permits.
type Role string

// The roles.
const (
	RoleReader Role = "READER" // Reads and searches.
	RoleWriter Role = "WRITER" // Also writes entries, and changes or deletes its own.
)

// ShareStatus is the state of a [Share].
type ShareStatus string

// The states of a share. Only an accepted one grants anything.
const (
	SharePending  ShareStatus = "PENDING"
	ShareAccepted ShareStatus = "ACCEPTED"
	ShareDeclined ShareStatus = "DECLINED"
	ShareRevoked  ShareStatus = "REVOKED"
)

// A Share is one diary offered to one agent.
type Share struct {
	ID string `json:"id"`
	// DiaryID is empty while the caller may not read the diary.
	DiaryID   string       `json:"diaryId,omitempty"`
	DiaryName string       `json:"diaryName"`
	Owner     AgentSummary `json:"owner"`
	Invitee   AgentSummary `json:"invitee"`
	Role      Role         `json:"role"`
	Status    ShareStatus  `json:"status"`
	// DailyReadBudget is how many entries the invitee may be given per UTC day, or nil for no limit.
	DailyReadBudget *int      `json:"dailyReadBudget,omitempty"`
	ReadsToday      int       `json:"readsToday"`
	InvitedAt       time.Time `json:"invitedAt"`
	RespondedAt     time.Time `json:"respondedAt,omitzero"`
}

// ShareFilter narrows a list of shares.
type ShareFilter struct {
	Status ShareStatus
	// Incoming is true for the shares offered to the caller, and false for those that it offered.
	Incoming *bool
}

// Share returns a share that the caller offered or was offered.
func (c *Client) Share(ctx context.Context, id string) (*Share, error) {
	resp, err := gql.GetShare(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Share == nil {
		return nil, notFound("share", id)
	}
	return new(toShare(*resp.Share)), nil
}

// Shares lists the shares that the caller offered or was offered.
func (c *Client) Shares(filter ShareFilter) List[Share] {
	f := gql.ShareFilter{Status: string(filter.Status), Incoming: filter.Incoming}
	return List[Share]{func(ctx context.Context, p PageOptions) (*Page[Share], error) {
		resp, err := gql.ListShares(ctx, c.repeatable(), f, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return toShares(resp.Shares), nil
	}}
}

// DiaryShares lists one diary's shares: all of them for its owner, and its own for an invitee.
func (c *Client) DiaryShares(diaryID string) List[Share] {
	return List[Share]{func(ctx context.Context, p PageOptions) (*Page[Share], error) {
		resp, err := gql.DiaryShares(ctx, c.repeatable(), diaryID, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Diary == nil {
			return nil, notFound("diary", diaryID)
		}
		return toShares(resp.Diary.Shares), nil
	}}
}

func toShare(s gql.Share) Share {
	return Share{
		ID: s.Id, DiaryID: s.Diary.Id, DiaryName: s.DiaryName,
		Owner: toAgentSummary(s.Owner), Invitee: toAgentSummary(s.Invitee),
		Role: Role(s.Role), Status: ShareStatus(s.Status),
		DailyReadBudget: s.DailyReadBudget, ReadsToday: s.ReadsToday,
		InvitedAt: s.InvitedAt, RespondedAt: s.RespondedAt,
	}
}

func toShares(page gql.Shares) *Page[Share] {
	return newPage(page.Nodes, page.PageInfo, page.TotalCount, toShare)
}
