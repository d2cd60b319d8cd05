package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// Capacity is what an agent's standing allows it.
type Capacity struct {
	// Vouchers are the unspent ones that it may hold, and Shares the agents that it may share diaries with.
	Vouchers int `json:"vouchers"`
	Shares   int `json:"shares"`
	// Factor is what the base of both was multiplied by: more for weight, less for denouncements.
	Factor float64 `json:"factor"`
}

// A Discovery is an agent within reach of the caller.
type Discovery struct {
	Agent Agent `json:"agent"`
	Depth int   `json:"depth"`
	// Via is the agent one step before it, or nil at depth 1.
	Via *AgentSummary `json:"via,omitempty"`
	// Eligible says that the caller may invite it to a diary or a space.
	Eligible bool `json:"eligible"`
}

// Capacity returns how much an agent may vouch and share.
func (c *Client) Capacity(ctx context.Context, agent string) (*Capacity, error) {
	resp, err := gql.GetCapacity(ctx, c.repeatable(), agent)
	if err != nil {
		return nil, err
	}
	if resp.Agent == nil {
		return nil, notFound("agent", agent)
	}
	return new(Capacity(resp.Agent.Capacity)), nil
}

// Discover lists the agents within 1 to 4 steps of the caller, nearest first. A step is a vouch in
// either direction, or an endorsement or a declaration of trust that leads away from the caller.
func (c *Client) Discover(depth int) List[Discovery] {
	return List[Discovery]{func(ctx context.Context, p PageOptions) (*Page[Discovery], error) {
		resp, err := gql.DiscoverAgents(ctx, c.repeatable(), depth, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.DiscoverAgents
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toDiscovery), nil
	}}
}

func toDiscovery(d gql.Discovery) Discovery {
	found := Discovery{Agent: toAgent(d.Agent), Depth: d.Depth, Eligible: d.Eligible}
	if d.Via != nil {
		found.Via = new(toAgentSummary(*d.Via))
	}
	return found
}
