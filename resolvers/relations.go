package resolvers

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

// one resolves a relation to a single row.
func one[T, R any](ctx context.Context, row *T, key func(*T) uuid.UUID, fetch cohort.Fetch[*R]) (*R, error) {
	return oneOf(ctx, row, key, "", fetch)
}

// oneOf is [one] for a field that follows several relations.
func oneOf[T, R any](ctx context.Context, row *T, key func(*T) uuid.UUID, relation string, fetch cohort.Fetch[*R]) (*R, error) {
	return cohort.Load(ctx, row, key, relation, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*R, error) {
		related, err := fetch(ctx, ids)
		cohort.Form(ctx, slices.Collect(maps.Values(related)))
		return related, err
	})
}

// single makes a read of one row out of a read of many.
func single[R any](fetch cohort.Fetch[*R]) func(context.Context, uuid.UUID) (*R, error) {
	return func(ctx context.Context, id uuid.UUID) (*R, error) {
		found, err := fetch(ctx, []uuid.UUID{id})
		return found[id], err
	}
}

// paging is a connection's arguments.
type paging struct {
	request page.Request
	err     error
	// variant tells apart the loads of a field whose parents are of several kinds.
	variant any
}

func (d *Domain) paging(ctx context.Context, first *int, after *string) paging {
	// Null stands for the schema's default, which a server with smaller pages lowers.
	connection := graphql.GetFieldContext(ctx).Field
	standard, _ := strconv.Atoi(connection.Definition.Arguments.ForName("first").DefaultValue.Raw)
	request := page.Request{First: valueOr(first, standard), After: after, Peek: true}
	if first == nil || connection.Arguments.ForName("first") == nil {
		request.First = min(standard, d.Limits.Page)
	}
	for _, field := range graphql.CollectFieldsCtx(ctx, nil) {
		request.Peek = request.Peek && field.Name != "edges" && field.Name != "nodes"
	}
	return paging{request: request, err: d.Limits.First(request.First)}
}

// list resolves a connection at the root of a query.
func list[R any](ctx context.Context, p paging, fetch func(context.Context, page.Request) (*page.Page[*R], error)) (*page.Page[*R], error) {
	if p.err != nil {
		return nil, p.err
	}
	found, err := fetch(ctx, p.request)
	if err != nil {
		return nil, err
	}
	cohort.Form(ctx, found.Nodes())
	return found, nil
}

type fetchPages[R any] func(context.Context, []uuid.UUID, page.Request) (map[uuid.UUID]*page.Page[*R], error)

// many resolves a relation to a connection.
func many[T, R any](ctx context.Context, row *T, key func(*T) uuid.UUID, p paging, fetch fetchPages[R]) (*page.Page[*R], error) {
	if p.err != nil {
		return nil, p.err
	}
	found, err := cohort.Load(ctx, row, key, [2]any{p.request.Peek, p.variant}, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*page.Page[*R], error) {
		pages, err := fetch(ctx, ids, p.request)
		var all []*R
		for _, found := range pages {
			all = append(all, found.Nodes()...)
		}
		cohort.Form(ctx, all)
		return pages, err
	})
	if err != nil {
		return nil, err
	}
	// Failing a non-null field would lose the other parents' pages, which are paid for.
	if found.Err != nil {
		graphql.AddError(ctx, found.Err)
	}
	return found, nil
}

// filtered gives a list its filter, which the caller may have left out.
func filtered[F, R any](filter *F, fetch func(context.Context, F, page.Request) (R, error)) func(context.Context, page.Request) (R, error) {
	return func(ctx context.Context, request page.Request) (R, error) {
		return fetch(ctx, valueOr(filter, *new(F)), request)
	}
}

// filteredPages is [filtered] for a relation.
func filteredPages[F, R any](filter *F, fetch func(context.Context, []uuid.UUID, F, page.Request) (map[uuid.UUID]*page.Page[*R], error)) fetchPages[R] {
	return func(ctx context.Context, ids []uuid.UUID, request page.Request) (map[uuid.UUID]*page.Page[*R], error) {
		return fetch(ctx, ids, valueOr(filter, *new(F)), request)
	}
}

func valueOr[T any](value *T, otherwise T) T {
	if value == nil {
		return otherwise
	}
	return *value
}

// given returns nil for an input field that was left out.
func given[T any](field graphql.Omittable[T]) *T {
	if value, ok := field.ValueOK(); ok {
		return &value
	}
	return nil
}
