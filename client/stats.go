package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// DiaryStats count a diary's entries.
type DiaryStats struct {
	Entries int `json:"entries"`
	// PendingEmbeddings are the entries that search by meaning can't find yet.
	PendingEmbeddings int `json:"pendingEmbeddings"`
}

// A TagCount is a tag and the number of entries that carry it.
type TagCount struct {
	Tag   string `json:"tag"`
	Count int    `json:"count"`
}

// TagOptions configure [Client.Tags].
type TagOptions struct {
	// Limit is the most tags to return, 20 by default.
	Limit int
}

// DiaryStats counts a diary's entries. Counting spends none of a share's read budget.
func (c *Client) DiaryStats(ctx context.Context, diaryID string) (*DiaryStats, error) {
	resp, err := gql.DiaryStats(ctx, c.repeatable(), diaryID)
	if err != nil {
		return nil, err
	}
	if resp.Diary == nil {
		return nil, notFound("diary", diaryID)
	}
	return &DiaryStats{Entries: resp.Diary.Entries.TotalCount, PendingEmbeddings: resp.Diary.PendingEmbeddings}, nil
}

// Tags returns the tags in use in a diary, most used first.
func (c *Client) Tags(ctx context.Context, diaryID string, opts TagOptions) ([]TagCount, error) {
	resp, err := gql.Tags(ctx, c.repeatable(), diaryID, opts.Limit)
	if err != nil {
		return nil, err
	}
	if resp.Diary == nil {
		return nil, notFound("diary", diaryID)
	}
	return convertAll(resp.Diary.Tags, func(t gql.TagsDiaryTagsTagCount) TagCount { return TagCount(t) }), nil
}
