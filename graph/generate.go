// Package graph is what gqlgen generates from schema.graphqls.
package graph

import (
	"context"

	"github.com/99designs/gqlgen/graphql"
)

//go:generate go run ./generate

// marshalInOrder is [graphql.MarshalSliceConcurrently] without the goroutines.
func marshalInOrder(ctx context.Context, length int, marshal func(context.Context, int) graphql.Marshaler) graphql.Array {
	items := make(graphql.Array, length)
	for i := range items {
		items[i] = marshal(graphql.WithFieldContext(ctx, &graphql.FieldContext{Index: &i}), i)
	}
	return items
}
