package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
)

func (m mutation) DeactivateAgent(ctx context.Context, input lifecycle.Request) (*graph.AgentPayload, error) {
	return agentPayload(m.Lifecycle.Deactivate(ctx, input))
}

func (m mutation) SuspendAgent(ctx context.Context, input lifecycle.Request) (*graph.AgentPayload, error) {
	return agentPayload(m.Lifecycle.Suspend(ctx, input))
}

func (m mutation) ReinstateAgent(ctx context.Context, input lifecycle.Request) (*graph.AgentPayload, error) {
	return agentPayload(m.Lifecycle.Reinstate(ctx, input))
}

func (m mutation) ReviewAgent(ctx context.Context, input graph.ReviewAgentInput) (*graph.AgentPayload, error) {
	request := lifecycle.Request{Agent: input.Agent, Note: input.Note}
	return agentPayload(m.Lifecycle.Review(ctx, request, input.Decision == graph.ReviewDecisionConfirm))
}

func (s subscription) AgentStateChanges(ctx context.Context, ref, after *string) (<-chan *lifecycle.Event, error) {
	return s.Lifecycle.Watch(ctx, ref, after)
}

func (f agentFields) StateChanges(ctx context.Context, a *ent.Agent, first *int, after *string) (*bind.StateChangeConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.Lifecycle.History)
}
