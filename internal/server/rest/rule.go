package rest

import (
	"context"
	"strconv"

	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
)

// rule is what the directives of a root field say.
type rule struct {
	callers  []graph.Caller
	scope    *string
	mutation bool
	open     lifecycle.OpenTo
	cost     int
}

// like returns the rule of a field of Query or Mutation. It panics, when the
// program starts, if there is none or it has a guard that routes don't apply.
func like(name string) rule {
	schema := graph.NewExecutableSchema(graph.Config{}).Schema()
	r, field := rule{cost: 1}, schema.Query.Fields.ForName(name)
	if field == nil {
		r.mutation, field = true, schema.Mutation.Fields.ForName(name)
	}
	if field == nil || field.Directives.ForName("keto") != nil {
		panic("no route can take the rule of " + name)
	}
	for _, argument := range field.Directives.ForName("allow").Arguments {
		switch argument.Name {
		case "callers":
			for _, child := range argument.Value.Children {
				r.callers = append(r.callers, graph.Caller(child.Value.Raw))
			}
		case "scope":
			r.scope = &argument.Value.Raw
		case "restricted":
			r.open.Restricted = argument.Value.Raw == "true"
		case "excluded":
			r.open.Excluded = argument.Value.Raw == "true"
		}
	}
	if cost := field.Directives.ForName("cost"); cost != nil {
		weight, _ := strconv.Atoi(cost.Arguments.ForName("weight").Value.Raw) // The schema makes it an Int.
		r.cost += weight
	}
	return r
}

// admit does what @allow does.
func (s *Server) admit(ctx context.Context, r rule) (context.Context, error) {
	if err := door.Allow(ctx, r.callers, r.scope); err != nil || !r.mutation {
		return ctx, err
	}
	return s.Lifecycle.Admit(ctx, r.open)
}
