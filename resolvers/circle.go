package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) Context(ctx context.Context, name *string) (*ent.Circle, error) {
	if name == nil {
		return q.Privacy.Present(ctx)
	}
	return q.Privacy.Circle(ctx, privacy.Context, *name)
}

func (q query) Group(ctx context.Context, name string) (*ent.Circle, error) {
	return q.Privacy.Circle(ctx, privacy.Group, name)
}

func (q query) Contexts(ctx context.Context, first *int, after *string) (*bind.CircleConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(new(privacy.Context), q.Privacy.Circles))
}

func (q query) Groups(ctx context.Context, first *int, after *string) (*bind.CircleConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(new(privacy.Group), q.Privacy.Circles))
}

func (m mutation) SaveContext(ctx context.Context, input privacy.CircleChange) (*graph.CirclePayload, error) {
	saved, err := m.Privacy.SaveCircle(ctx, privacy.Context, input)
	return &graph.CirclePayload{Circle: saved}, err
}

func (m mutation) SaveGroup(ctx context.Context, input privacy.CircleChange) (*graph.CirclePayload, error) {
	saved, err := m.Privacy.SaveCircle(ctx, privacy.Group, input)
	return &graph.CirclePayload{Circle: saved}, err
}

func (m mutation) DeleteContext(ctx context.Context, input graph.DeleteCircleInput) (*graph.DeletePayload, error) {
	id, err := m.Privacy.DeleteCircle(ctx, privacy.Context, input.Name)
	return &graph.DeletePayload{DeletedID: id}, err
}

func (m mutation) DeleteGroup(ctx context.Context, input graph.DeleteCircleInput) (*graph.DeletePayload, error) {
	id, err := m.Privacy.DeleteCircle(ctx, privacy.Group, input.Name)
	return &graph.DeletePayload{DeletedID: id}, err
}

type circleFields struct{ *Domain }

func (r root) Circle() graph.CircleResolver { return circleFields{r.domain} }

func (f circleFields) Owner(ctx context.Context, c *ent.Circle) (*ent.Agent, error) {
	return one(ctx, c, func(c *ent.Circle) uuid.UUID { return c.OwnerID }, f.Roster.ByID)
}
