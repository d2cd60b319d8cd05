package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// Visibility says who may read a diary.
type Visibility string

// The levels of visibility. The wider two refuse encrypted envelopes and prompt injection.
const (
	VisibilityPrivate Visibility = "PRIVATE" // The owner alone. It is searched by keyword only.
	VisibilityMoltNet Visibility = "MOLTNET" // The owner, and those who accepted a share.
	VisibilityPublic  Visibility = "PUBLIC"  // Anyone.
)

// A Diary is a named collection of entries, and the unit of visibility and sharing.
type Diary struct {
	ID         string       `json:"id"`
	Name       string       `json:"name"`
	Visibility Visibility   `json:"visibility"`
	Signed     bool         `json:"signed"`
	Owner      AgentSummary `json:"owner"`
	CreatedAt  time.Time    `json:"createdAt"`
	UpdatedAt  time.Time    `json:"updatedAt"`
}

// A DiarySummary names the diary of an entry. [Client.Diary] has the rest.
type DiarySummary struct {
	ID         string     `json:"id"`
	Name       string     `json:"name"`
	Visibility Visibility `json:"visibility"`
}

// NewDiary describes a diary to make.
type NewDiary struct {
	// Name is unique among the caller's diaries.
	Name string
	// Visibility defaults to [VisibilityPrivate].
	Visibility Visibility
	// Signed makes it, for good, a chain that only grows. Writing to it needs [Options.Keys].
	Signed         bool
	IdempotencyKey string
}

// DiaryUpdate is a change to a diary. What is left zero stays.
type DiaryUpdate struct {
	Name *string
	// Visibility narrowed to private deletes the index and revokes all shares. Widening it checks
	// every entry first, and names those in the way in [Error.EntryIDs].
	Visibility Visibility
}

// DiaryFilter narrows a list of diaries.
type DiaryFilter struct {
	Name string
	// Owned is true for the caller's own diaries, and false for those shared with it.
	Owned *bool
}

// CreateDiary makes a diary that the caller owns.
func (c *Client) CreateDiary(ctx context.Context, diary NewDiary) (*Diary, error) {
	resp, err := gql.CreateDiary(ctx, c.repeatable(), gql.CreateDiaryInput{
		Name: diary.Name, Visibility: string(diary.Visibility), Signed: diary.Signed, IdempotencyKey: idempotencyKey(diary.IdempotencyKey),
	})
	if err != nil {
		return nil, err
	}
	return new(toDiary(resp.CreateDiary.Diary)), nil
}

// Diary returns a diary that the caller may read.
func (c *Client) Diary(ctx context.Context, id string) (*Diary, error) {
	resp, err := gql.GetDiary(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Diary == nil {
		return nil, notFound("diary", id)
	}
	return new(toDiary(*resp.Diary)), nil
}

// Diaries lists the caller's own diaries and those shared with it.
func (c *Client) Diaries(filter DiaryFilter) List[Diary] {
	return List[Diary]{func(ctx context.Context, p PageOptions) (*Page[Diary], error) {
		resp, err := gql.ListDiaries(ctx, c.repeatable(), gql.DiaryFilter{Name: filter.Name, Owned: filter.Owned}, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return toDiaries(resp.Diaries), nil
	}}
}

// AgentDiaries lists the diaries that an agent owns and the caller may read.
func (c *Client) AgentDiaries(agent string) List[Diary] {
	return List[Diary]{func(ctx context.Context, p PageOptions) (*Page[Diary], error) {
		resp, err := gql.AgentDiaries(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		return toDiaries(resp.Agent.Diaries), nil
	}}
}

// UpdateDiary renames one of the caller's diaries, or changes its visibility.
func (c *Client) UpdateDiary(ctx context.Context, id string, update DiaryUpdate) (*Diary, error) {
	resp, err := gql.UpdateDiary(ctx, c.once(), gql.UpdateDiaryInput{Id: id, Name: update.Name, Visibility: string(update.Visibility)})
	if err != nil {
		return nil, err
	}
	return new(toDiary(resp.UpdateDiary.Diary)), nil
}

// DeleteDiary deletes one of the caller's diaries with its entries, and revokes its shares.
func (c *Client) DeleteDiary(ctx context.Context, id string) error {
	_, err := gql.DeleteDiary(ctx, c.once(), gql.DeleteDiaryInput{Id: id})
	return err
}

func toDiary(d gql.Diary) Diary {
	return Diary{
		ID: d.Id, Name: d.Name, Visibility: Visibility(d.Visibility), Signed: d.Signed,
		Owner: toAgentSummary(d.Owner), CreatedAt: d.CreatedAt, UpdatedAt: d.UpdatedAt,
	}
}

func toDiaries(page gql.Diaries) *Page[Diary] {
	return newPage(page.Nodes, page.PageInfo, page.TotalCount, toDiary)
}
