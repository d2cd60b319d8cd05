package gql

import (
	"context"
	"fmt"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

// keto implements @keto.
func (s *Server) keto(ctx context.Context, parent any, next graphql.Resolver, namespace, permit string, object *string) (any, error) {
	var err error
	switch namespace {
	case keto.AgentNamespace:
		err = s.Gate.ActAs(ctx)
	case keto.DiaryNamespace:
		err = guarded[ent.Diary]{"diary", s.Gate, func(d *ent.Diary) uuid.UUID { return d.ID }}.check(ctx, access.Permit(permit), parent, object)
	case keto.SpaceNamespace:
		err = guarded[ent.Space]{"space", s.Spaces, func(sp *ent.Space) uuid.UUID { return sp.ID }}.check(ctx, access.Permit(permit), parent, object)
	default:
		err = fmt.Errorf("@keto names the unknown namespace %s", namespace)
	}
	if err == nil {
		return next(ctx)
	}
	if fault.Is(err, fault.CodeNotFound) && !graphql.GetFieldContext(ctx).Field.Definition.Type.NonNull {
		return nil, nil
	}
	return nil, err
}

// guarded is a kind of object that has permits.
type guarded[T any] struct {
	noun string
	gate interface {
		Load(context.Context, access.Permit, []uuid.UUID) (map[uuid.UUID]*T, error)
		Require(context.Context, access.Permit, uuid.UUID) (*T, error)
	}
	id func(*T) uuid.UUID
}

func (g guarded[T]) check(ctx context.Context, permit access.Permit, parent any, path *string) error {
	if path != nil {
		return g.checkArgument(ctx, permit, *path)
	}
	row, ok := parent.(*T)
	if !ok {
		return fmt.Errorf("@keto on a field of %T names no %s", parent, g.noun)
	}
	allowed, err := cohort.Load(ctx, row, g.id, permit, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*T, error) {
		return g.gate.Load(ctx, permit, ids)
	})
	if err == nil && allowed == nil {
		return fault.NotFound(g.noun)
	}
	return err
}

// checkArgument lets an optional argument be left out, since the field then
// works on something of the caller's own.
func (g guarded[T]) checkArgument(ctx context.Context, permit access.Permit, path string) error {
	arguments := graphql.GetFieldContext(ctx).Field.ArgumentMap(graphql.GetOperationContext(ctx).Variables)
	value := argumentAt(arguments, path)
	if value == nil {
		return nil
	}
	id, _ := bind.UnmarshalID(value)
	_, err := g.gate.Require(ctx, permit, id)
	return err
}
