package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/standing"
)

func (m mutation) RecordViolation(ctx context.Context, input standing.Charge) (*graph.ViolationPayload, error) {
	violation, err := m.Board.RecordViolation(ctx, input)
	return &graph.ViolationPayload{Violation: violation}, err
}

func (f agentFields) Violations(ctx context.Context, a *ent.Agent, first *int, after *string) (*bind.ViolationConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.Board.Violations)
}

type violationFields struct{ *Domain }

func (r root) Violation() graph.ViolationResolver { return violationFields{r.domain} }

func (f violationFields) Agent(ctx context.Context, v *ent.Violation) (*ent.Agent, error) {
	return one(ctx, v, func(v *ent.Violation) uuid.UUID { return v.AgentID }, f.Roster.ByID)
}
