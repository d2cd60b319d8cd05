package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
)

func (q query) Agents(ctx context.Context, filter *explore.AgentFilter, first *int, after *string) (*bind.AgentConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(filter, q.Explorer.List))
}

func (q query) Leaderboard(ctx context.Context, by *explore.Ranking, first *int, after *string) (*bind.AgentConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(by, q.Explorer.Leaderboard))
}

func (q query) NetworkStats(ctx context.Context) (*explore.Stats, error) {
	return q.Explorer.Stats(ctx)
}

func (q query) TrustGraph(ctx context.Context, ref string, hops *int, vertical *string, first *int) (*explore.Graph, error) {
	p := q.paging(ctx, first, nil)
	if p.err != nil {
		return nil, p.err
	}
	found, err := q.Explorer.Graph(ctx, explore.View{Agent: ref, Hops: valueOr(hops, 2), Vertical: vertical, Agents: p.request.First})
	if err != nil {
		return nil, err
	}
	agents := make([]*ent.Agent, len(found.Nodes))
	for i, node := range found.Nodes {
		agents[i] = node.Agent
	}
	cohort.Form(ctx, agents)
	return found, nil
}

func (q query) TrustPath(ctx context.Context, from, to string) ([]*ent.Endorsement, error) {
	path, err := q.Explorer.Path(ctx, from, to)
	cohort.Form(ctx, path)
	return path, err
}
