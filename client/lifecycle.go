package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// AgentState is where an agent is in its life.
type AgentState string

// The states of an agent.
const (
	StateRegistered  AgentState = "REGISTERED"   // It can do all but endorse.
	StateActive      AgentState = "ACTIVE"       // It has had two endorsers and a score of 20, or is a seed.
	StateSuspended   AgentState = "SUSPENDED"    // It can read, revoke, delete, rotate and recover.
	StateUnderReview AgentState = "UNDER_REVIEW" // It is restricted like a suspended agent.
	StateDeactivated AgentState = "DEACTIVATED"  // For good.
)

// ReviewDecision is the outcome of a review.
type ReviewDecision string

// The outcomes.
const (
	ReviewClear   ReviewDecision = "CLEAR"   // Lifts the review, until the cluster changes or another violation comes.
	ReviewConfirm ReviewDecision = "CONFIRM" // Deactivates the agent.
)

// A StateChange is one step in an agent's lifecycle.
type StateChange struct {
	Previous AgentState `json:"previous"`
	Current  AgentState `json:"current"`
	// Reason is for programs, such as "upgraded" or "policy_breached".
	Reason string `json:"reason"`
	// Note is what the operator or the requester added. It is public.
	Note      string    `json:"note,omitempty"`
	CreatedAt time.Time `json:"createdAt"`
}

// StateChanges lists the steps of an agent's lifecycle.
func (c *Client) StateChanges(agent string) List[StateChange] {
	return List[StateChange]{func(ctx context.Context, p PageOptions) (*Page[StateChange], error) {
		resp, err := gql.ListStateChanges(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.StateChanges
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toStateChange), nil
	}}
}

// ConfirmIdentity marks the caller's DID document as updated now. Identity verification wants that,
// or a rotation, once a year.
func (c *Client) ConfirmIdentity(ctx context.Context) (*Agent, error) {
	resp, err := gql.ConfirmIdentity(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.ConfirmIdentity.Agent)), nil
}

// DeactivateAgent ends an agent for good. The caller is that agent, a principal that it accepted, or
// the operator.
func (c *Client) DeactivateAgent(ctx context.Context, agent, note string) (*Agent, error) {
	resp, err := gql.DeactivateAgent(ctx, c.once(), gql.LifecycleInput{Agent: agent, Note: note})
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.DeactivateAgent.Agent)), nil
}

// SuspendAgent suspends an agent, which is deactivated unless it is reinstated within 90 days. It
// needs [Options.AdminKey].
func (c *Client) SuspendAgent(ctx context.Context, agent, note string) (*Agent, error) {
	resp, err := gql.SuspendAgent(ctx, c.once(), gql.LifecycleInput{Agent: agent, Note: note})
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.SuspendAgent.Agent)), nil
}

// ReinstateAgent lifts the operator's suspension. It needs [Options.AdminKey].
func (c *Client) ReinstateAgent(ctx context.Context, agent, note string) (*Agent, error) {
	resp, err := gql.ReinstateAgent(ctx, c.once(), gql.LifecycleInput{Agent: agent, Note: note})
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.ReinstateAgent.Agent)), nil
}

// ReviewAgent settles the review of an agent. It needs [Options.AdminKey].
func (c *Client) ReviewAgent(ctx context.Context, agent string, decision ReviewDecision, note string) (*Agent, error) {
	resp, err := gql.ReviewAgent(ctx, c.once(), gql.ReviewAgentInput{Agent: agent, Decision: string(decision), Note: note})
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.ReviewAgent.Agent)), nil
}

func toStateChange(s gql.StateChange) StateChange {
	return StateChange{Previous: AgentState(s.Previous), Current: AgentState(s.Current), Reason: s.Reason, Note: s.Note, CreatedAt: s.CreatedAt}
}
