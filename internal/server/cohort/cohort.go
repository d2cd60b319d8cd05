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

// Begin returns the context for one reply. Nothing loaded for it serves another.
func Begin(ctx context.Context) context.Context {
	return context.WithValue(ctx, registryKey{}, &sync.Map{})
}

type cohort[T any] struct {
	members []*T
	loads   sync.Map
}

type loadKey struct {
	field   *ast.Field
	variant any
}

// Form makes a cohort of the rows.
func Form[T any](ctx context.Context, rows []*T) {
	registry := ctx.Value(registryKey{}).(*sync.Map)
	c := &cohort[T]{members: rows}
	for _, row := range rows {
		registry.Store(row, c)
	}
}

// Fetch loads something for each of the ids.
type Fetch[V any] func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]V, error)

// Load returns what fetch has for the row's key, having called it once for the
// keys of the row's whole cohort. The variant tells apart several loads that
// one field of the query makes.
func Load[T, V any](ctx context.Context, row *T, key func(*T) uuid.UUID, variant any, fetch Fetch[V]) (V, error) {
	member, ok := ctx.Value(registryKey{}).(*sync.Map).Load(row)
	if !ok {
		member = &cohort[T]{members: []*T{row}}
	}
	c, name := member.(*cohort[T]), loadKey{graphql.GetFieldContext(ctx).Field.Field, variant}
	load, ok := c.loads.Load(name)
	if !ok {
		load, _ = c.loads.LoadOrStore(name, sync.OnceValues(func() (map[uuid.UUID]V, error) { return fetch(ctx, store.Pluck(c.members, key)) }))
	}
	values, err := load.(func() (map[uuid.UUID]V, error))()
	return values[key(row)], err
}
