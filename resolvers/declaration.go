package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
	"github.com/google/uuid"
)

func (f agentFields) DeclarationsGiven(ctx context.Context, obj *ent.Agent, first *int, after *string, filter *declarations.Filter) (*page.Page[*ent.Declaration], error) {
	panic("unbuilt")
}

func (f agentFields) DeclarationsReceived(ctx context.Context, obj *ent.Agent, first *int, after *string, filter *declarations.Filter) (*page.Page[*ent.Declaration], error) {
	panic("unbuilt")
}

func (f agentFields) Capacity(ctx context.Context, obj *ent.Agent) (*agent.Capacity, error) {
	panic("unbuilt")
}

type declarationFields struct{ *Domain }

func (r root) Declaration() graph.DeclarationResolver { return declarationFields{r.domain} }

func (f declarationFields) Issuer(ctx context.Context, obj *ent.Declaration) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f declarationFields) Subject(ctx context.Context, obj *ent.Declaration) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f declarationFields) Active(ctx context.Context, obj *ent.Declaration) (bool, error) {
	panic("unbuilt")
}

func (m mutation) Declare(ctx context.Context, input graph.DocumentInput) (*graph.DeclarationPayload, error) {
	panic("unbuilt")
}

func (m mutation) WithdrawDeclaration(ctx context.Context, input graph.AgentInput) (*graph.DeclarationPayload, error) {
	panic("unbuilt")
}

func (q query) Declaration(ctx context.Context, id uuid.UUID) (*ent.Declaration, error) {
	panic("unbuilt")
}

func (q query) DiscoverAgents(ctx context.Context, depth *int, first *int, after *string) (*page.Page[*explore.Discovery], error) {
	panic("unbuilt")
}

func (s subscription) DeclarationChanges(ctx context.Context, after *string) (<-chan *declarations.Event, error) {
	panic("unbuilt")
}
