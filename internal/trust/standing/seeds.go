package standing

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/seed"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

// SeedTerms describe a seed.
type SeedTerms struct {
	Agent     string
	Label     string
	BaseScore float64
}

// PutSeed makes an agent a seed or changes its terms. The context's transaction
// must hold the agent.
func (b *Board) PutSeed(ctx context.Context, agent uuid.UUID, terms SeedTerms) error {
	if err := limit.Text("label", terms.Label, limit.NameLength); err != nil {
		return err
	}
	if inRange := terms.BaseScore > 0 && terms.BaseScore <= 100; !inRange {
		return fault.Invalid("baseScore", "baseScore must be above 0 and at most 100")
	}
	seeds := b.DB.Ent(ctx).Seed
	if _, err := seeds.Delete().Where(seed.AgentID(agent)).Exec(ctx); err != nil {
		return err
	}
	if err := seeds.Create().SetAgentID(agent).SetLabel(terms.Label).SetBaseScore(terms.BaseScore).Exec(ctx); err != nil {
		return err
	}
	return recount.Request(ctx, b.DB)
}

// RemoveSeed makes a seed an ordinary agent. It stays active.
func (b *Board) RemoveSeed(ctx context.Context, ref string) (*ent.Agent, error) {
	a, err := b.Agents.Require(ctx, "agent", ref)
	if err != nil {
		return nil, err
	}
	return a, b.DB.Tx(ctx, func(ctx context.Context) error {
		if removed, err := b.DB.Ent(ctx).Seed.Delete().Where(seed.AgentID(a.ID)).Exec(ctx); err != nil || removed == 0 {
			return err
		}
		return recount.Request(ctx, b.DB)
	})
}

// Seeds returns the terms of those of the agents that are seeds.
func (b *Board) Seeds(ctx context.Context, agents []uuid.UUID) (map[uuid.UUID]*ent.Seed, error) {
	rows, err := b.DB.Ent(ctx).Seed.Query().Where(store.AnyOf(seed.FieldAgentID, agents)).All(ctx)
	return store.Keyed(rows, func(s *ent.Seed) uuid.UUID { return s.AgentID }), err
}
