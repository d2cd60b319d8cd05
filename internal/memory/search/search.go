// Package search ranks the entries that a caller may read.
//
// Two arms each rank the entries in scope: BM25 over terms, and cosine over
// vectors. Their scores are scaled to 0..1 and added. In a conversation an
// entry then lends part of its score to its neighbours, because the answer to
// a question often sits beside the words that match it. Last, and only on
// request, a cross-encoder reads the best entries.
//
// The access rule and the filters choose the scope before anything is ranked,
// and the page is loaded through the rule once more.
package search

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/lex"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Mode chooses the arms.
type Mode string

// The modes.
const (
	Hybrid   Mode = "HYBRID"
	Keyword  Mode = "KEYWORD"
	Semantic Mode = "SEMANTIC"
)

// Filter narrows a search.
type Filter struct {
	DiaryIDs      []uuid.UUID
	IncludePublic bool
	Tags          []string
	Since, Until  *time.Time
	Author        *string
}

// Request is a search.
type Request struct {
	Query  string
	Filter Filter
	Mode   Mode
	Rerank bool
	// Explain asks for each hit's Explanation.
	Explain bool
	page.Request
}

// Hit is an entry that a search found.
type Hit struct {
	Cursor      string
	Node        *ent.Entry
	Score       float64
	Explanation []Term

	snippet func() string
}

// Result is a page of hits.
type Result struct {
	Edges    []Hit
	PageInfo page.Info
	Notices  []Notice
}

// Nodes returns the entries alone.
func (r *Result) Nodes() []*ent.Entry {
	nodes := make([]*ent.Entry, len(r.Edges))
	for i, hit := range r.Edges {
		nodes[i] = hit.Node
	}
	return nodes
}

// Searcher runs searches.
type Searcher struct {
	DB       *store.DB
	Gate     *access.Gate
	Meter    *access.Meter
	Agents   *agent.Registry
	Entries  *entries.Store
	Index    *index.Index
	Embedder *index.Embedder
	Reranker *embed.Reranker
	Limits   limit.Limits

	turns turns
}

// search is the state of one [Searcher.Search].
type search struct {
	*Searcher
	Request
	query   lex.Query
	notices []Notice

	indexed index.Scope
	reader  index.Reader
	// private are the caller's private diaries, which have no index.
	private []uuid.UUID
	// filters are what the caller asked of every hit.
	filters []predicate.Entry
	// exact are the entries whose text is the query.
	exact []uuid.UUID
	// unreranked says that reranking was asked for in vain.
	unreranked bool
}

// Search returns one page of hits.
func (s *Searcher) Search(ctx context.Context, request Request) (*Result, error) {
	if err := limit.Text("query", request.Query, s.Limits.SearchLength); err != nil {
		return nil, err
	}
	after, err := parseCursor(request.After)
	if err != nil {
		return nil, err
	}
	run := &search{Searcher: s, Request: request, query: lex.Parse(request.Query)}
	if request.Rerank && after.unreranked {
		run.forgoReranking()
	}
	if model := s.Embedder.Model(); model != nil {
		defer model.Hurry()()
	}
	probe := run.embedQuery(ctx)
	if err := run.chooseScope(ctx); err != nil {
		return nil, err
	}
	var ranking []candidate
	if strings.TrimSpace(run.query.Text) != "" {
		if ranking, err = run.rank(ctx, probe, after.depth(request.First)); err != nil {
			return nil, err
		}
	}
	return run.page(ctx, ranking, after.resume(ranking))
}

// page loads the hits from a position on, and charges them.
func (s *search) page(ctx context.Context, ranking []candidate, from int) (*Result, error) {
	to := min(from+s.First, len(ranking))
	ids := store.Pluck(ranking[from:to], candidateID)
	found, withheld, err := s.Entries.Found(ctx, ids)
	if err != nil {
		return nil, err
	}
	for _, diary := range withheld {
		s.notify(BudgetSpent, &diary)
	}
	result := &Result{
		PageInfo: page.Info{HasNextPage: to < len(ranking), HasPreviousPage: s.After != nil},
		Notices:  s.notices,
	}
	for i, c := range ranking[from:to] {
		at := cursor{position: from + i, entry: c.entry, unreranked: s.unreranked}.String()
		if e := found[c.entry]; e != nil {
			hit := Hit{Cursor: at, Node: e, Score: c.score, snippet: sync.OnceValue(func() string { return s.snippet(e, c) })}
			if s.Explain {
				hit.Explanation = s.explain(e, c)
			}
			result.Edges = append(result.Edges, hit)
			result.PageInfo.StartCursor = cmp.Or(result.PageInfo.StartCursor, &at)
		}
		// It moves past withheld hits too, so that paging always advances.
		result.PageInfo.EndCursor = &at
	}
	go cutSnippets(ctx, result.Edges)
	return result, nil
}
