package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
	"github.com/exuvia-dev/exuvia/jobs"
)

func (m mutation) CreateSignInCode(ctx context.Context) (*auth.SignInCode, error) {
	return m.Authority.CreateSignInCode(ctx)
}

func (m mutation) StartSession(ctx context.Context, input graph.StartSessionInput) (*auth.Session, error) {
	return m.Authority.StartSession(ctx, input.Code)
}

func (m mutation) EndSession(ctx context.Context, input graph.EndSessionInput) (*graph.EndSessionPayload, error) {
	ended, err := m.Authority.EndSession(ctx, input.Token)
	return &graph.EndSessionPayload{Ended: ended}, err
}

func (q query) NetworkAgents(ctx context.Context, after *string) (*explore.MemberSheet, error) {
	return q.Explorer.Members(ctx, after)
}

func (q query) NetworkLinks(ctx context.Context, after *string, declarations *bool) (*explore.LinkSheet, error) {
	return q.Explorer.Links(ctx, after, valueOr(declarations, false))
}

func (q query) QueueHealth(ctx context.Context) (*jobs.Health, error) {
	return q.Monitor.Health(ctx)
}
