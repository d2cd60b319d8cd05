package gql

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"
	"github.com/vektah/gqlparser/v2/ast"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
	"github.com/exuvia-dev/exuvia/internal/server/door"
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
func (s *Server) allow(ctx context.Context, _ any, next graphql.Resolver, callers []graph.Caller, scope *string, restricted, _ bool) (any, error) {
	if err := door.Allow(ctx, callers, scope); err != nil {
		return nil, err
	}
	if graphql.GetFieldContext(ctx).Object != s.schema.Mutation.Name {
		return next(ctx)
	}
	ctx, err := s.Lifecycle.Admit(ctx, restricted)
	if err != nil {
		return nil, err
	}
	return next(ctx)
}

// keto implements @keto.
func (s *Server) keto(ctx context.Context, parent any, next graphql.Resolver, namespace, permit string, object *string) (any, error) {
	var err error
	switch d, isDiary := parent.(*ent.Diary); {
	case namespace == keto.AgentNamespace:
		err = s.Gate.ActAs(ctx)
	case object != nil:
		err = s.checkArgument(ctx, access.Permit(permit), *object)
	case isDiary:
		err = s.checkParent(ctx, access.Permit(permit), d)
	default:
		err = fmt.Errorf("@keto on a field of %T names no object", parent)
	}
	if err == nil {
		return next(ctx)
	}
	if fault.Is(err, fault.CodeNotFound) && !graphql.GetFieldContext(ctx).Field.Definition.Type.NonNull {
		return nil, nil
	}
	return nil, err
}

// checkArgument lets an optional argument be left out, since the field then
// works on something of the caller's own.
func (s *Server) checkArgument(ctx context.Context, permit access.Permit, path string) error {
	arguments := graphql.GetFieldContext(ctx).Field.ArgumentMap(graphql.GetOperationContext(ctx).Variables)
	value := argumentAt(arguments, path)
	if value == nil {
		return nil
	}
	id, _ := bind.UnmarshalID(value)
	_, err := s.Gate.Require(ctx, permit, id)
	return err
}

func (s *Server) checkParent(ctx context.Context, permit access.Permit, d *ent.Diary) error {
	allowed, err := cohort.Load(ctx, d, func(d *ent.Diary) uuid.UUID { return d.ID }, permit,
		func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Diary, error) {
			return s.Gate.Load(ctx, permit, ids)
		})
	if err == nil && allowed == nil {
		return fault.NotFound("diary")
	}
	return err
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
