package resolvers

import (
	"context"
	"slices"

	"github.com/99designs/gqlgen/graphql"

	"github.com/exuvia-dev/exuvia/internal/memory/search"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

func (q query) Search(ctx context.Context, text string, filter *search.Filter, mode *search.Mode, rerank *bool, first *int, after *string) (*search.Result, error) {
	p := q.paging(ctx, first, after)
	if p.err != nil {
		return nil, p.err
	}
	result, err := q.Searcher.Search(ctx, search.Request{
		Query: text, Filter: valueOr(filter, search.Filter{}), Mode: valueOr(mode, search.Hybrid), Request: p.request,
		Rerank: valueOr(rerank, false), Explain: asksForExplanation(ctx),
	})
	if err == nil {
		cohort.Form(ctx, result.Nodes())
	}
	return result, err
}

func asksForExplanation(ctx context.Context) bool {
	return slices.ContainsFunc(graphql.CollectFieldsCtx(ctx, nil), func(edges graphql.CollectedField) bool {
		inside := graphql.CollectFields(graphql.GetOperationContext(ctx), edges.Selections, nil)
		return slices.ContainsFunc(inside, func(field graphql.CollectedField) bool { return field.Name == "explanation" })
	})
}
