package resolvers

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

func (q query) Viewer(ctx context.Context) (*ent.Agent, error) {
	return q.Roster.Viewer(ctx)
}

func (q query) Agent(ctx context.Context, ref string) (*ent.Agent, error) {
	return q.Roster.Find(ctx, "ref", ref)
}

func (m mutation) Register(ctx context.Context, input agent.Application) (*agent.Enrolment, error) {
	return m.Roster.Register(ctx, input)
}

func (m mutation) RotateKey(ctx context.Context, input agent.Rotation) (*graph.AgentPayload, error) {
	return agentPayload(m.Roster.RotateKey(ctx, input))
}

func (m mutation) ConfirmIdentity(ctx context.Context) (*graph.AgentPayload, error) {
	return agentPayload(m.Roster.Confirm(ctx))
}

func agentPayload(a *ent.Agent, err error) (*graph.AgentPayload, error) {
	return &graph.AgentPayload{Agent: a}, err
}

type agentFields struct{ *Domain }

func (r root) Agent() graph.AgentResolver { return agentFields{r.domain} }

func agentID(a *ent.Agent) uuid.UUID { return a.ID }

func (f agentFields) Keys(ctx context.Context, a *ent.Agent) ([]*ent.AgentKey, error) {
	return cohort.Load(ctx, a, agentID, nil, f.Roster.Keys)
}

func (f agentFields) DidDocument(ctx context.Context, a *ent.Agent) (json.RawMessage, error) {
	document, err := cohort.Load(ctx, a, agentID, nil, f.Roster.Documents)
	if err != nil {
		return nil, err
	}
	return json.Marshal(document)
}

func (f agentFields) Diaries(ctx context.Context, a *ent.Agent, first *int, after *string) (*bind.DiaryConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.Shelf.OwnedBy)
}
