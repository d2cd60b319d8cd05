// Package cohort resolves a relation for a whole page of rows at once.
//
// Rows that were loaded together form a cohort. When the first of them is asked
// for a field, the field is loaded for them all, and the rows that this yields
// form a cohort in turn. So a query takes one load for each field that it
// names, however deep and wide it is. Unlike a dataloader, nothing waits for
// siblings to arrive, and the number of statements does not depend on timing.
package cohort

import (
	"context"
	"sync"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"
	"github.com/vektah/gqlparser/v2/ast"

	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

type registryKey struct{}

// A registry holds the cohorts of one reply, whose root fields may run side by side.
type registry struct {
	mu sync.Mutex
	// cohorts has a *cohort[T] for each *T.
	cohorts map[any]any
	// loads has what [sync.OnceValues] made of each fetch.
	loads map[loadKey]any
}

// Begin returns the context for one reply. Nothing loaded for it serves another.
func Begin(ctx context.Context) context.Context {
	return context.WithValue(ctx, registryKey{}, &registry{cohorts: map[any]any{}, loads: map[loadKey]any{}})
}

type cohort[T any] struct{ members []*T }

type loadKey struct {
	cohort  any
	field   *ast.Field
	variant any
}

// Form makes a cohort of the rows.
func Form[T any](ctx context.Context, rows []*T) {
	r, c := ctx.Value(registryKey{}).(*registry), &cohort[T]{rows}
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, row := range rows {
		r.cohorts[row] = c
	}
}

// Fetch loads something for each of the ids.
type Fetch[V any] func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]V, error)

// Load returns what fetch has for the row's key, having called it once for the
// keys of the row's whole cohort. The variant tells apart several loads that
// one field of the query makes.
func Load[T, V any](ctx context.Context, row *T, key func(*T) uuid.UUID, variant any, fetch Fetch[V]) (V, error) {
	values, err := shared(ctx, row, key, variant, fetch)()
	return values[key(row)], err
}

func shared[T, V any](ctx context.Context, row *T, key func(*T) uuid.UUID, variant any, fetch Fetch[V]) func() (map[uuid.UUID]V, error) {
	r := ctx.Value(registryKey{}).(*registry)
	r.mu.Lock()
	defer r.mu.Unlock()
	c, ok := r.cohorts[row].(*cohort[T])
	if !ok {
		c = &cohort[T]{[]*T{row}}
	}
	name := loadKey{c, graphql.GetFieldContext(ctx).Field.Field, variant}
	if r.loads[name] == nil {
		r.loads[name] = sync.OnceValues(func() (map[uuid.UUID]V, error) { return fetch(ctx, store.Pluck(c.members, key)) })
	}
	return r.loads[name].(func() (map[uuid.UUID]V, error))
}
