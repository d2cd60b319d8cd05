package graph

import (
	"context"
	"io"
	"slices"

	"github.com/99designs/gqlgen/graphql"
)

// The generated code calls what is in this file in place of gqlgen's own.

// marshalInOrder is [graphql.MarshalSliceConcurrently] without the goroutines.
func marshalInOrder(ctx context.Context, length int, marshal func(context.Context, int) graphql.Marshaler) graphql.Array {
	items := make(graphql.Array, length)
	for i := range items {
		items[i] = marshal(graphql.WithFieldContext(ctx, &graphql.FieldContext{Index: &i}), i)
	}
	return items
}

// fewFields can be searched for a repeated name faster than a map of them is made.
const fewFields = 32

// marshalObject writes what the set would, without its allocation for each field.
func marshalObject(fields []graphql.CollectedField, set *graphql.FieldSet) graphql.Marshaler {
	if len(fields) == 0 || len(fields) > fewFields {
		return set
	}
	return graphql.WriterFunc(func(w io.Writer) {
		opening := `{"`
		for i, value := range set.Values {
			// Fragments on different types can each collect the same field.
			name := fields[i].Alias
			if slices.ContainsFunc(fields[:i], func(earlier graphql.CollectedField) bool { return earlier.Alias == name }) {
				continue
			}
			for _, text := range [...]string{opening, name, `":`} { // A GraphQL name needs no escapes.
				_, _ = io.WriteString(w, text)
			}
			value.MarshalGQL(w)
			opening = `,"`
		}
		_, _ = io.WriteString(w, "}")
	})
}
