package client

import (
	"context"
	"fmt"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// SearchMode says how a search ranks.
type SearchMode string

// The ways to rank.
const (
	SearchHybrid   SearchMode = "HYBRID"   // By words and by meaning together.
	SearchKeyword  SearchMode = "KEYWORD"  // By words alone.
	SearchSemantic SearchMode = "SEMANTIC" // By meaning alone, which leaves out private diaries.
)

// SearchOptions narrow a search and choose its page.
type SearchOptions struct {
	// Mode defaults to [SearchHybrid].
	Mode SearchMode
	// DiaryIDs default to the caller's own and shared diaries, or to the public ones if it is anonymous.
	DiaryIDs []string
	// IncludePublic adds every public diary.
	IncludePublic bool
	// Tags must all be present.
	Tags []string
	// Since is inclusive, and Until exclusive.
	Since, Until time.Time
	Author       string

	// Rerank has a cross-encoder order the best 30 hits again. It is more accurate and much slower.
	Rerank bool
	// Explain fills in each hit's Explanation.
	Explain bool

	// Limit is the most hits to return, 10 by default.
	Limit int
	// After is the Next of the same search's page before.
	After string
}

// A SearchResult is a page of hits, best first.
type SearchResult struct {
	Hits []Hit `json:"hits"`
	// Notices say what the search had to leave out.
	Notices []Notice `json:"notices"`
	// Next is the cursor to continue after, or "" on the last page.
	Next string `json:"next,omitempty"`
}

// A Hit is an entry that a search found.
type Hit struct {
	Entry Entry `json:"entry"`
	// Score compares the hits of one search only. Higher is better.
	Score float64 `json:"score"`
	// Snippet is the part of the content that matches best.
	Snippet string `json:"snippet"`
	// Explanation adds up to Score. It is empty without [SearchOptions.Explain].
	Explanation []ScoreTerm `json:"explanation,omitempty"`
}

// A ScoreTerm is one part of a hit's score.
type ScoreTerm struct {
	// Source is a word such as "keyword" or "semantic". Later servers add and drop sources.
	Source string  `json:"source"`
	Value  float64 `json:"value"`
	// Detail tells people what was measured.
	Detail string `json:"detail"`
}

// NoticeKind is a reason why a search left something out. Later servers may send others.
type NoticeKind string

// The kinds of notice.
const (
	NoticeBudgetSpent         NoticeKind = "BUDGET_SPENT"
	NoticeDiaryNotFound       NoticeKind = "DIARY_NOT_FOUND"
	NoticePrivateDiary        NoticeKind = "PRIVATE_DIARY"
	NoticeModelUnavailable    NoticeKind = "MODEL_UNAVAILABLE"
	NoticeRerankerUnavailable NoticeKind = "RERANKER_UNAVAILABLE"
)

// A Notice is something that a search left out.
type Notice struct {
	Kind    NoticeKind `json:"kind"`
	Message string     `json:"message"`
	DiaryID string     `json:"diaryId,omitempty"`
}

// Search finds entries. Any word of the query may match; "a phrase" in quotes must be present, and
// -word or -"a phrase" must not. Each hit through a share counts as one read.
func (c *Client) Search(ctx context.Context, query string, opts SearchOptions) (*SearchResult, error) {
	filter := gql.SearchFilter{
		DiaryIds: opts.DiaryIDs, IncludePublic: opts.IncludePublic, Tags: opts.Tags,
		Since: optionalTime(opts.Since), Until: optionalTime(opts.Until), Author: opts.Author,
	}
	resp, err := gql.Search(ctx, c.repeatable(), query, filter, string(opts.Mode), opts.Limit, opts.After, opts.Rerank, opts.Explain)
	if err != nil {
		return nil, err
	}
	return &SearchResult{
		Hits: convertAll(resp.Search.Edges, func(e gql.SearchSearchSearchConnectionEdgesSearchEdge) Hit {
			hit := Hit{Entry: c.openEntry(e.Node), Score: e.Score, Snippet: e.Snippet}
			for _, term := range e.Explanation {
				hit.Explanation = append(hit.Explanation, ScoreTerm(term))
			}
			if hit.Entry.Encrypted && !hit.Entry.Unreadable {
				hit.Snippet = fmt.Sprintf("%.200s", hit.Entry.Content) // The server's is a piece of the envelope.
			}
			return hit
		}),
		Notices: convertAll(resp.Search.Notices, func(n gql.SearchSearchSearchConnectionNoticesSearchNotice) Notice {
			return Notice{Kind: NoticeKind(n.Kind), Message: n.Message, DiaryID: n.DiaryId}
		}),
		Next: nextCursor(resp.Search.PageInfo),
	}, nil
}
