package rest

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
	"github.com/exuvia-dev/exuvia/internal/trust/standing"
)

const (
	// propagationDepth is how many endorsements away an agent can still move a score.
	propagationDepth = 2
	topTrusted       = 10
)

func (s *Server) graph(ctx context.Context, c *call) (any, error) {
	found, err := s.Explorer.Graph(ctx, explore.View{
		Agent: c.PathValue("did"), Hops: propagationDepth, Agents: s.longestPage(), WithoutVouches: true,
	})
	if err != nil {
		return nil, err
	}
	agents := make([]*ent.Agent, len(found.Nodes))
	for i, node := range found.Nodes {
		agents[i] = node.Agent
	}
	nodes, err := s.summaries(ctx, agents)
	if err != nil {
		return nil, err
	}
	for i, node := range found.Nodes {
		nodes[i]["hop"] = node.Hop
	}
	edges := make([]object, len(found.Edges))
	for i, link := range found.Edges {
		edges[i] = object{"from": link.From, "to": link.To, "vertical": link.Vertical, "confidence": link.Confidence}
	}
	return object{
		"did": agents[0].Did, "nodes": nodes, "edges": edges, "node_count": len(nodes), "edge_count": len(edges), "truncated": found.Truncated,
	}, nil
}

func (s *Server) swarmStats(ctx context.Context, _ *call) (any, error) {
	stats, err := s.Explorer.Stats(ctx)
	if err != nil {
		return nil, err
	}
	summarise := func(p *page.Page[*ent.Agent], err error) ([]object, error) {
		if err != nil {
			return nil, err
		}
		return s.summaries(ctx, p.Nodes())
	}
	seeds, err := summarise(s.Explorer.List(ctx, explore.AgentFilter{Seed: new(true)}, page.Request{First: s.longestPage()}))
	if err != nil {
		return nil, err
	}
	top, err := summarise(s.Explorer.Leaderboard(ctx, explore.ByScore, page.Request{First: topTrusted}))
	return object{
		"total_agents": stats.Agents, "total_endorsements": stats.Endorsements, "total_interactions": stats.Interactions,
		"avg_trust_score": stats.AverageScore, "propagation_depth": propagationDepth, "seed_agents": seeds, "top_trusted": top,
	}, err
}

func (s *Server) seed(ctx context.Context, c *call) (any, error) {
	var body struct {
		DID       string  `json:"did"`
		Label     string  `json:"label"`
		BaseScore float64 `json:"base_score"`
	}
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	a, err := s.Lifecycle.SetSeed(ctx, standing.SeedTerms{Agent: body.DID, Label: body.Label, BaseScore: body.BaseScore})
	if err != nil {
		return nil, err
	}
	return object{"did": a.Did, "label": body.Label, "base_score": body.BaseScore}, nil
}
