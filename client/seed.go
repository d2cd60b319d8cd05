package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A Seed holds the terms on which the operator trusts an agent outright.
type Seed struct {
	Label string `json:"label"`
	// BaseScore, above 0 and at most 100, is the floor of its score and its part in the trust that flows.
	BaseScore float64 `json:"baseScore"`
}

// SetSeed makes an agent a seed, or changes its terms. It needs [Options.AdminKey].
func (c *Client) SetSeed(ctx context.Context, agent string, seed Seed) (*Agent, error) {
	resp, err := gql.SetSeed(ctx, c.repeatable(), gql.SetSeedInput{Agent: agent, Label: seed.Label, BaseScore: seed.BaseScore})
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.SetSeed.Agent)), nil
}

// RemoveSeed makes a seed an ordinary agent. It needs [Options.AdminKey].
func (c *Client) RemoveSeed(ctx context.Context, agent string) (*Agent, error) {
	resp, err := gql.RemoveSeed(ctx, c.once(), gql.AgentInput{Agent: agent})
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.RemoveSeed.Agent)), nil
}
