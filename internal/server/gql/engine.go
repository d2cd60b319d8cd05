// Package gql serves the GraphQL API over HTTP and websockets.
//
// gqlgen parses and executes. The transports are this package's own, so that
// both put every operation through the same steps: bound its shape, validate
// it, check its input, price it, charge it, and only then run it.
package gql

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/executor"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"go.opentelemetry.io/otel/trace"

	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
)

// contextHeader names the context that a caller speaks in. So does "context" in
// one operation's extensions.
const contextHeader = "X-Exuvia-Context"

// Config is what a [Server] needs.
type Config struct {
	Resolvers graph.ResolverRoot
	Gate      *access.Gate
	Spaces    *spaces.Host
	Lifecycle *lifecycle.Keeper
	Door      *door.Door
	Limits    limit.Limits
	Now       func() time.Time
	Metrics   *telemetry.Metrics
	Tracer    trace.Tracer
}

// Server is the handler of /graphql.
type Server struct {
	Config
	schema   *ast.Schema
	executor *executor.Executor
	queries  *queryCache
	sockets  socketSet
}

// New returns a server, or an error if a root field declares no rule.
func New(config Config) (*Server, error) {
	s := &Server{Config: config, queries: newQueryCache()}
	executable := graph.NewExecutableSchema(graph.Config{
		Schema:     withoutDefer(graph.NewExecutableSchema(graph.Config{}).Schema()),
		Resolvers:  config.Resolvers,
		Directives: graph.DirectiveRoot{Allow: s.allow, Keto: s.keto, Bulky: s.bulky},
	})
	s.schema, s.executor = executable.Schema(), executor.New(executable)
	s.executor.SetQueryCache(s.queries)
	s.executor.SetErrorPresenter(s.present)
	s.executor.SetRecoverFunc(func(_ context.Context, cause any) error {
		return panicked(cause)
	})
	return s, checkRules(s.schema)
}

// withoutDefer takes out the @defer that gqlparser adds to every schema. Here a
// query has one reply, so its deferred fields would stay null for good.
func withoutDefer(generated *ast.Schema) *ast.Schema {
	schema := *generated
	schema.Directives = maps.Clone(schema.Directives)
	delete(schema.Directives, "defer")
	return &schema
}

// operation is a request that may run.
type operation struct {
	*graphql.OperationContext
	cost int
}

func (o *operation) is(kind ast.Operation) bool { return o.Operation.Operation == kind }

// name is the operation's first field, which unlike its own name is never
// chosen freely by a caller and so is safe in metrics and traces.
func (o *operation) name() string {
	if fields := graphql.CollectFields(o.OperationContext, o.Operation.SelectionSet, nil); len(fields) > 0 {
		return fields[0].Name
	}
	return ""
}

// prepare admits a request, or returns the errors that refuse it.
func (s *Server) prepare(ctx context.Context, params *graphql.RawParams) (*operation, gqlerror.List) {
	op, errs := s.examine(graphql.StartOperationTrace(ctx), params)
	cost := door.RefusalCost
	if errs == nil {
		cost = op.cost
	}
	if err := s.Door.Charge(ctx, cost); err != nil {
		errs = []error{err}
	}
	if errs != nil {
		return nil, s.presentAll(ctx, errs...)
	}
	return op, nil
}

func (s *Server) examine(ctx context.Context, params *graphql.RawParams) (op *operation, errs []error) {
	defer func() {
		if cause := recover(); cause != nil {
			op, errs = nil, []error{panicked(cause)}
		}
	}()
	params.Query = markInvalidStrings(params.Query, s.Limits.QueryTokens)
	if _, seen := s.queries.Get(ctx, params.Query); !seen {
		if err := checkShape(s.schema, params.Query, s.Limits); err != nil {
			return nil, []error{err}
		}
	}
	validated, invalid := s.executor.CreateOperationContext(ctx, params)
	if invalid != nil {
		return nil, requestErrors("GRAPHQL_VALIDATION_FAILED", invalid...)
	}
	validated.DisableIntrospection = false
	cost, err := price(s.schema, validated, s.Limits)
	if err != nil {
		return nil, []error{err}
	}
	return &operation{validated, cost}, nil
}

// execute runs a query or a mutation.
func (s *Server) execute(ctx context.Context, op *operation) *graphql.Response {
	name, began := op.name(), time.Now()
	ctx, cancel := door.WithTimeout(ctx, s.Limits.Timeout)
	defer cancel()
	ctx, span := s.Tracer.Start(ctx, string(op.Operation.Operation)+" "+name)
	defer span.End()
	defer func() { s.Metrics.OperationSeconds.WithLabelValues(name).Observe(time.Since(began).Seconds()) }()

	for response := range s.responses(ctx, op) {
		return response
	}
	return &graphql.Response{Errors: s.presentAll(ctx, ctx.Err())}
}

// responses starts the operation at once, and returns its replies. Each is valid
// until the next is asked for.
func (s *Server) responses(ctx context.Context, op *operation) iter.Seq[*graphql.Response] {
	if name := op.Extensions["context"]; name != nil {
		ctx = caller.Enter(ctx, fmt.Sprint(name))
	}
	next, ctx := s.executor.DispatchOperation(ctx, op.OperationContext)
	return func(yield func(*graphql.Response) bool) {
		for {
			// What one reply has loaded or been allowed must not serve the next.
			response := next(weighReply(access.Remember(cohort.Begin(ctx), op.is(ast.Mutation))))
			if response == nil {
				return
			}
			response.Extensions = map[string]any{"cost": op.cost}
			if !yield(response) {
				return
			}
		}
	}
}
