package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// AgentFilter narrows a list of agents.
type AgentFilter struct {
	State AgentState
	// Seed is true for the seeds, and false for the others.
	Seed *bool
}

// Ranking is what a leaderboard ranks by.
type Ranking string

// The rankings.
const (
	ByRootedScore Ranking = "ROOTED_SCORE"
	ByScore       Ranking = "SCORE"
)

// NetworkStats are the network in figures. Endorsements are the active ones, and Interactions the complete.
type NetworkStats struct {
	Agents        int     `json:"agents"`
	ActiveAgents  int     `json:"activeAgents"`
	Seeds         int     `json:"seeds"`
	RootedAgents  int     `json:"rootedAgents"`
	FlaggedAgents int     `json:"flaggedAgents"`
	Endorsements  int     `json:"endorsements"`
	Interactions  int     `json:"interactions"`
	Vouches       int     `json:"vouches"`
	AverageScore  float64 `json:"averageScore"`
}

// Agents lists all agents.
func (c *Client) Agents(filter AgentFilter) List[Agent] {
	return List[Agent]{func(ctx context.Context, p PageOptions) (*Page[Agent], error) {
		resp, err := gql.ListAgents(ctx, c.repeatable(), gql.AgentFilter{State: string(filter.State), Seed: filter.Seed}, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.Agents
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toAgent), nil
	}}
}

// Leaderboard lists the agents with a score above 0, best first.
func (c *Client) Leaderboard(by Ranking) List[Agent] {
	return List[Agent]{func(ctx context.Context, p PageOptions) (*Page[Agent], error) {
		resp, err := gql.Leaderboard(ctx, c.repeatable(), string(by), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.Leaderboard
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toAgent), nil
	}}
}

// NetworkStats counts what the network holds.
func (c *Client) NetworkStats(ctx context.Context) (*NetworkStats, error) {
	resp, err := gql.NetworkStats(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	return new(NetworkStats(resp.NetworkStats)), nil
}
