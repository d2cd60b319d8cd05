package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// AcceptPrincipal lets an agent's envelopes and credentials for the caller count. That agent can then
// also suspend or deactivate the caller.
func (c *Client) AcceptPrincipal(ctx context.Context, principal string) error {
	_, err := gql.AcceptPrincipal(ctx, c.once(), gql.AgentInput{Agent: principal})
	return err
}

// DropPrincipal undoes [Client.AcceptPrincipal].
func (c *Client) DropPrincipal(ctx context.Context, principal string) error {
	_, err := gql.DropPrincipal(ctx, c.once(), gql.AgentInput{Agent: principal})
	return err
}

// Principals returns those that an agent accepted: all of them to that agent, and to a principal, itself.
func (c *Client) Principals(ctx context.Context, agent string) ([]AgentSummary, error) {
	resp, err := gql.Principals(ctx, c.repeatable(), agent)
	if err != nil {
		return nil, err
	}
	if resp.Agent == nil {
		return nil, notFound("agent", agent)
	}
	return convertAll(resp.Agent.Principals, toAgentSummary), nil
}
