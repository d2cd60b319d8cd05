package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
	"github.com/exuvia-dev/exuvia/internal/trust/standing"
)

func (m mutation) SetSeed(ctx context.Context, input standing.SeedTerms) (*graph.AgentPayload, error) {
	return agentPayload(m.Lifecycle.SetSeed(ctx, input))
}

func (m mutation) RemoveSeed(ctx context.Context, input graph.AgentInput) (*graph.AgentPayload, error) {
	return agentPayload(m.Board.RemoveSeed(ctx, input.Agent))
}

func (s subscription) TrustScoreChanges(ctx context.Context, ref, after *string) (<-chan *standing.Event, error) {
	return s.Board.Watch(ctx, ref, after)
}

func (f agentFields) Trust(ctx context.Context, a *ent.Agent) (*ent.Standing, error) {
	return one(ctx, a, agentID, f.Board.Of)
}

func (f agentFields) Seed(ctx context.Context, a *ent.Agent) (*ent.Seed, error) {
	return one(ctx, a, agentID, f.Board.Seeds)
}

type scoreFields struct{ *Domain }

func (r root) TrustScore() graph.TrustScoreResolver { return scoreFields{r.domain} }

func standingID(s *ent.Standing) uuid.UUID { return s.ID }

// Breakdown is another view of the same row.
func (scoreFields) Breakdown(_ context.Context, s *ent.Standing) (*ent.Standing, error) {
	return s, nil
}

func (f scoreFields) Paths(ctx context.Context, s *ent.Standing) ([]*standing.Path, error) {
	return cohort.Load(ctx, s, standingID, nil, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]*standing.Path, error) {
		paths, err := f.Board.Paths(ctx, ids)
		var agents []*ent.Agent
		for _, ofAgent := range paths {
			for _, path := range ofAgent {
				agents = append(agents, path.Agents...)
			}
		}
		cohort.Form(ctx, agents)
		return paths, err
	})
}

func (f scoreFields) History(ctx context.Context, s *ent.Standing, first *int, after *string) (*bind.ScoreChangeConnection, error) {
	return many(ctx, s, standingID, f.paging(ctx, first, after), f.Board.History)
}
