package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
)

func (q query) Declaration(ctx context.Context, id uuid.UUID) (*ent.Declaration, error) {
	return q.Declarations.Get(ctx, id)
}

func (q query) DiscoverAgents(ctx context.Context, depth, first *int, after *string) (*bind.DiscoveryConnection, error) {
	found, err := list(ctx, q.paging(ctx, first, after), func(ctx context.Context, request page.Request) (*bind.DiscoveryConnection, error) {
		return q.Explorer.Discover(ctx, valueOr(depth, 2), request)
	})
	if err != nil {
		return nil, err
	}
	var agents []*ent.Agent
	for _, d := range found.Nodes() {
		if agents = append(agents, d.Agent); d.Via != nil {
			agents = append(agents, d.Via)
		}
	}
	cohort.Form(ctx, agents)
	return found, nil
}

func (m mutation) Declare(ctx context.Context, input graph.DocumentInput) (*graph.DeclarationPayload, error) {
	declaration, err := m.Declarations.Declare(ctx, input.Document)
	return &graph.DeclarationPayload{Declaration: declaration}, err
}

func (m mutation) WithdrawDeclaration(ctx context.Context, input graph.AgentInput) (*graph.DeclarationPayload, error) {
	declaration, err := m.Declarations.Withdraw(ctx, input.Agent)
	return &graph.DeclarationPayload{Declaration: declaration}, err
}

func (s subscription) DeclarationChanges(ctx context.Context, after *string) (<-chan *declarations.Event, error) {
	return s.Declarations.Watch(ctx, after)
}

func (f agentFields) DeclarationsGiven(ctx context.Context, a *ent.Agent, first *int, after *string, filter *declarations.Filter) (*bind.DeclarationConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), filteredPages(filter, f.Declarations.Given))
}

func (f agentFields) DeclarationsReceived(ctx context.Context, a *ent.Agent, first *int, after *string, filter *declarations.Filter) (*bind.DeclarationConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), filteredPages(filter, f.Declarations.Received))
}

func (f agentFields) Capacity(ctx context.Context, a *ent.Agent) (*agent.Capacity, error) {
	return one(ctx, a, agentID, f.Roster.Capacities)
}

type declarationFields struct{ *Domain }

func (r root) Declaration() graph.DeclarationResolver { return declarationFields{r.domain} }

func (f declarationFields) Issuer(ctx context.Context, d *ent.Declaration) (*ent.Agent, error) {
	return one(ctx, d, declarations.IssuerID, f.Roster.ByID)
}

func (f declarationFields) Subject(ctx context.Context, d *ent.Declaration) (*ent.Agent, error) {
	return one(ctx, d, declarations.SubjectID, f.Roster.ByID)
}

func (f declarationFields) Active(_ context.Context, d *ent.Declaration) (bool, error) {
	return f.Declarations.Stands(d), nil
}
