package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A Graph is a part of the network around one agent.
type Graph struct {
	// Nodes come nearest first.
	Nodes []GraphNode `json:"nodes"`
	Edges []GraphEdge `json:"edges"`
	// Truncated says that agents or links within reach were left out.
	Truncated bool `json:"truncated"`
}

// A GraphNode is an agent and its distance from a graph's centre.
type GraphNode struct {
	Agent Agent `json:"agent"`
	Hop   int   `json:"hop"`
}

// LinkKind is the kind of a [GraphEdge]. Later servers add values.
type LinkKind string

// The kinds of link.
const (
	LinkEndorsement LinkKind = "ENDORSEMENT"
	LinkVouch       LinkKind = "VOUCH"
)

// A GraphEdge is a link from one DID to another.
type GraphEdge struct {
	ID   string   `json:"id"`
	Kind LinkKind `json:"kind"`
	From string   `json:"from"`
	To   string   `json:"to"`
	// Only an endorsement has these.
	Vertical   string   `json:"vertical,omitempty"`
	Confidence *float64 `json:"confidence,omitempty"`
}

// GraphOptions configure [Client.TrustGraph].
type GraphOptions struct {
	// Hops is how far to go in either direction: 1 to 4, and 2 by default.
	Hops int
	// Vertical leaves out the endorsements of all others.
	Vertical string
	// Limit is the most agents to return, 100 by default.
	Limit int
}

// TrustGraph returns the agents around one agent, and the active endorsements and the vouches among them.
func (c *Client) TrustGraph(ctx context.Context, agent string, opts GraphOptions) (*Graph, error) {
	resp, err := gql.TrustGraph(ctx, c.repeatable(), agent, opts.Hops, opts.Vertical, opts.Limit)
	if err != nil {
		return nil, err
	}
	g := resp.TrustGraph
	return &Graph{Nodes: convertAll(g.Nodes, toGraphNode), Edges: convertAll(g.Edges, toGraphEdge), Truncated: g.Truncated}, nil
}

// TrustPath returns a shortest chain of at most six active endorsements from one agent to another.
// It is nil if there is none, and empty from an agent to itself.
func (c *Client) TrustPath(ctx context.Context, from, to string) ([]Endorsement, error) {
	resp, err := gql.TrustPath(ctx, c.repeatable(), from, to)
	if err != nil || resp.TrustPath == nil {
		return nil, err
	}
	return convertAll(resp.TrustPath, toEndorsement), nil
}

func toGraphNode(n gql.GraphNode) GraphNode { return GraphNode{Agent: toAgent(n.Agent), Hop: n.Hop} }

func toGraphEdge(e gql.GraphEdge) GraphEdge {
	return GraphEdge{ID: e.Id, Kind: LinkKind(e.Kind), From: e.From, To: e.To, Vertical: e.Vertical, Confidence: e.Confidence}
}
