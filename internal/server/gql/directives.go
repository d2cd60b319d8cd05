package gql

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
)

// checkRules denies by default: no root field is served without @allow.
func checkRules(schema *ast.Schema) error {
	for _, root := range []*ast.Definition{schema.Query, schema.Mutation, schema.Subscription} {
		for _, field := range root.Fields {
			if !isIntrospection(field.Name) && field.Directives.ForName("allow") == nil {
				return fmt.Errorf("%s.%s does not say who may use it; add @allow", root.Name, field.Name)
			}
		}
	}
	return nil
}

func isIntrospection(name string) bool { return strings.HasPrefix(name, "__") }

// allow implements @allow.
func (s *Server) allow(ctx context.Context, _ any, next graphql.Resolver, callers []graph.Caller, scope *string, restricted, excluded bool) (any, error) {
	if err := door.Allow(ctx, callers, scope); err != nil {
		return nil, err
	}
	if graphql.GetFieldContext(ctx).Object != s.schema.Mutation.Name {
		return next(ctx)
	}
	ctx, err := s.Lifecycle.Admit(ctx, lifecycle.OpenTo{Restricted: restricted, Excluded: excluded})
	if err != nil {
		return nil, err
	}
	return next(ctx)
}

func argumentAt(arguments map[string]any, path string) any {
	var value any = arguments
	for name := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		value = object[name]
	}
	return value
}

type replyBytesKey struct{}

func weighReply(ctx context.Context) context.Context {
	return context.WithValue(ctx, replyBytesKey{}, &atomic.Int64{})
}

// bulky implements @bulky. Cost counts nodes, and a few cheap nodes can hold a
// great deal of text.
func (s *Server) bulky(ctx context.Context, _ any, next graphql.Resolver) (any, error) {
	value, err := next(ctx)
	if ctx.Value(replyBytesKey{}).(*atomic.Int64).Add(int64(bytesOf(value))) > int64(s.Limits.ReplyBytes) {
		return nil, fault.TooMuch("", "the reply holds more than %d bytes of text; ask for smaller pages", s.Limits.ReplyBytes).
			Because("REPLY_SIZE")
	}
	return value, err
}

func bytesOf(value any) (n int) {
	switch value := value.(type) {
	case string:
		return len(value)
	case json.RawMessage:
		return len(value)
	case *string:
		if value != nil {
			return len(*value)
		}
	case []string:
		for _, item := range value {
			n += len(item)
		}
	}
	return n
}
