package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/internal/memory/search"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

func (q query) Search(ctx context.Context, text string, filter *search.Filter, mode *search.Mode, rerank *bool, first *int, after *string) (*search.Result, error) {
	p := q.paging(ctx, first, after)
	if p.err != nil {
		return nil, p.err
	}
	result, err := q.Searcher.Search(ctx, search.Request{
		Query: text, Filter: valueOr(filter, search.Filter{}), Mode: valueOr(mode, search.Hybrid), Rerank: valueOr(rerank, false), Request: p.request,
	})
	if err == nil {
		cohort.Form(ctx, result.Nodes())
	}
	return result, err
}
