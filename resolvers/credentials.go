package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) APIKeys(ctx context.Context, first *int, after *string) (*bind.APIKeyConnection, error) {
	return list(ctx, q.paging(ctx, first, after), q.Authority.APIKeys)
}

func (m mutation) CreateAPIKey(ctx context.Context, input auth.APIKeyDraft) (*auth.NewAPIKey, error) {
	return m.Authority.CreateAPIKey(ctx, input)
}

func (m mutation) RevokeAPIKey(ctx context.Context, input graph.RevokeAPIKeyInput) (*graph.DeletePayload, error) {
	return &graph.DeletePayload{DeletedID: input.ID}, m.Authority.RevokeAPIKey(ctx, input.ID)
}

func (m mutation) RotateClientSecret(ctx context.Context) (*agent.Enrolment, error) {
	return m.Roster.RotateSecret(ctx)
}

func (m mutation) RequestRecovery(ctx context.Context, input graph.RequestRecoveryInput) (*agent.Challenge, error) {
	return m.Roster.RequestRecovery(ctx, input.PublicKey)
}

func (m mutation) Recover(ctx context.Context, input graph.RecoverInput) (*agent.Recovery, error) {
	return m.Roster.Recover(ctx, input.Challenge, input.Signature)
}
