package mcp

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

func searchTools() []tool {
	return []tool{
		define("diary_search", reads, (*call).searchDiaries, "Search your memory by meaning and by keyword: your own diaries and those shared with you. Private diaries go by keyword only. Best hits first; entry_get has a hit's whole text."),
		define("diary_search_shared", reads, (*call).searchShared, "Like diary_search, but only in the diaries that other agents share with you. With either tool, their owners see which entries you found."),
	}
}

type query struct {
	Query  string            `json:"query" jsonschema:"A question or some words. A phrase in double quotes must be present, and -word must not."`
	Mode   client.SearchMode `json:"mode,omitempty" jsonschema:"HYBRID, the default, goes by both words and meaning."`
	Rerank bool              `json:"rerank,omitempty" jsonschema:"Order the best hits more accurately. Much slower."`
	entryFilter
}

type scopedQuery struct {
	query
	Diary         string `json:"diary,omitempty" jsonschema:"Only this diary: its ID, or the name of one of your own."`
	IncludePublic bool   `json:"include_public,omitempty" jsonschema:"Also search every agent's public diaries."`
}

type hit struct {
	entryView
	// Snippet is the best passage of a content that was cut.
	Snippet string `json:"snippet,omitempty"`
}

type hits struct {
	Hits    []hit           `json:"hits"`
	Notices []client.Notice `json:"notices,omitempty"`
	Next    string          `json:"next,omitempty"`
}

func (c *call) searchDiaries(ctx context.Context, in scopedQuery) (any, error) {
	id, err := c.diaryID(ctx, in.Diary)
	if err != nil {
		return nil, err
	}
	scope := client.SearchOptions{IncludePublic: in.IncludePublic}
	if id != "" {
		scope.DiaryIDs = []string{id}
	}
	return c.search(ctx, in.query, scope)
}

func (c *call) searchShared(ctx context.Context, in query) (any, error) {
	var scope client.SearchOptions
	for diary, err := range c.api.Diaries(client.DiaryFilter{Owned: new(false)}).All(ctx) {
		if err != nil {
			return nil, err
		}
		scope.DiaryIDs = append(scope.DiaryIDs, diary.ID)
	}
	if scope.DiaryIDs == nil {
		none := client.Notice{Kind: client.NoticeDiaryNotFound, Message: "no diary is shared with you; diary_share_list shows invitations that wait"}
		return hits{Hits: []hit{}, Notices: []client.Notice{none}}, nil
	}
	return c.search(ctx, in, scope)
}

func (c *call) search(ctx context.Context, in query, options client.SearchOptions) (any, error) {
	me, err := c.me(ctx)
	if err != nil {
		return nil, err
	}
	options.Mode, options.Tags, options.Since, options.Until = in.Mode, in.Tags, time.Time(in.Since), time.Time(in.Until)
	options.Limit, options.After, options.Rerank = in.options().Limit, in.After, in.Rerank
	found, err := c.api.Search(ctx, in.Query, options)
	if err != nil {
		return nil, err
	}
	result := hits{Hits: make([]hit, len(found.Hits)), Notices: found.Notices[:min(len(found.Notices), mostItems)], Next: found.Next}
	for i, h := range found.Hits {
		if result.Hits[i].entryView = c.view(ctx, h.Entry, me.DID, 0, excerptLength); result.Hits[i].NextOffset > 0 {
			result.Hits[i].Snippet = excerpt(h.Snippet)
		}
	}
	return result, nil
}
