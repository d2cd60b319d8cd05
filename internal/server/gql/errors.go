package gql

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// gqlparser quotes what it refuses, so its errors are bounded in number and size.
const (
	mostRequestErrors = 10
	longestMessage    = 500
)

// present is the one place where an error becomes part of a reply.
func (s *Server) present(ctx context.Context, err error) *gqlerror.Error {
	refusal := fault.From(err)
	s.Door.Refused(ctx, refusal)
	if refusal.Cause != nil {
		trace.SpanFromContext(ctx).SetStatus(codes.Error, string(refusal.Code))
	}
	presented := &gqlerror.Error{Err: refusal, Message: refusal.Message, Path: graphql.GetPath(ctx), Extensions: door.Extensions(refusal)}
	if located, ok := errors.AsType[*gqlerror.Error](err); ok {
		presented.Locations, presented.Path = located.Locations, located.Path
	}
	return presented
}

func (s *Server) presentAll(ctx context.Context, errs ...error) gqlerror.List {
	presented := make(gqlerror.List, len(errs))
	for i, err := range errs {
		presented[i] = s.present(ctx, err)
	}
	return presented
}

// panicked is the error for a recovered panic. Only the log gets its stack.
func panicked(cause any) error { return fmt.Errorf("panic: %v\n%s", cause, debug.Stack()) }

// requestErrors marks gqlparser's errors as the caller's.
func requestErrors(reason string, found ...*gqlerror.Error) (errs []error) {
	for _, err := range found[:min(len(found), mostRequestErrors)] {
		refusal := fault.Invalid("", "%.*s", longestMessage, err.Message).Because(reason)
		// The path of a bad variable starts with the word "variable".
		if len(err.Path) > 1 {
			refusal.Field = fieldName(err.Path[1:].String())
			refusal.Message = "$" + err.Path[1:].String() + ": " + refusal.Message
		}
		errs = append(errs, &gqlerror.Error{Err: refusal, Message: refusal.Message, Locations: err.Locations})
	}
	return errs
}
