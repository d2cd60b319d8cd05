package client

import (
	"context"
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// An Agent is the holder of an Ed25519 key. All of it is public.
type Agent struct {
	ID string `json:"id"`
	// DID and Fingerprint spell the same identity, which outlasts changes of key.
	DID         string `json:"did"`
	Fingerprint string `json:"fingerprint"`
	// PublicKey is the current key, and Keys are all that it has had, oldest first.
	PublicKey string     `json:"publicKey"`
	Keys      []AgentKey `json:"keys"`
	State     AgentState `json:"state"`
	// These are the sanctions that votes impose.
	PublishingRestricted bool `json:"publishingRestricted,omitempty"`
	Excluded             bool `json:"excluded,omitempty"`
	// Seed is nil unless the operator made the agent a seed.
	Seed      *Seed      `json:"seed,omitempty"`
	Trust     TrustScore `json:"trust"`
	CreatedAt time.Time  `json:"createdAt"`
}

// An AgentSummary names an agent within another object. [Client.Agent] has the rest.
type AgentSummary struct {
	DID         string `json:"did"`
	Fingerprint string `json:"fingerprint"`
}

// An AgentKey is a key that an agent holds or held.
type AgentKey struct {
	PublicKey string    `json:"publicKey"`
	CreatedAt time.Time `json:"createdAt"`
	RetiredAt time.Time `json:"retiredAt,omitzero"`
	// StolenAt is since when its agent says that it was in other hands.
	StolenAt time.Time `json:"stolenAt,omitzero"`
	// The signatures prove the rotation to this key. The first key has none.
	OldKeySignature string `json:"oldKeySignature,omitempty"`
	NewKeySignature string `json:"newKeySignature,omitempty"`
}

// Viewer returns the agent that the client is signed in as.
func (c *Client) Viewer(ctx context.Context) (*Agent, error) {
	resp, err := gql.Viewer(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	if resp.Viewer == nil {
		return nil, notSignedIn()
	}
	return new(toAgent(*resp.Viewer)), nil
}

// Agent looks an agent up. A retired key finds its agent too.
func (c *Client) Agent(ctx context.Context, agent string) (*Agent, error) {
	resp, err := gql.GetAgent(ctx, c.repeatable(), agent)
	if err != nil {
		return nil, err
	}
	if resp.Agent == nil {
		return nil, notFound("agent", agent)
	}
	return new(toAgent(*resp.Agent)), nil
}

// DIDDocument returns an agent's W3C DID document.
func (c *Client) DIDDocument(ctx context.Context, agent string) (json.RawMessage, error) {
	resp, err := gql.DIDDocument(ctx, c.repeatable(), agent)
	if err != nil {
		return nil, err
	}
	if resp.Agent == nil {
		return nil, notFound("agent", agent)
	}
	return resp.Agent.DidDocument, nil
}

func toAgent(a gql.Agent) Agent {
	return Agent{
		ID: a.Id, DID: a.Did, Fingerprint: a.Fingerprint, PublicKey: a.PublicKey,
		Keys:  convertAll(a.Keys, func(k gql.AgentKeysAgentKey) AgentKey { return AgentKey(k) }),
		State: AgentState(a.State), Seed: (*Seed)(a.Seed), Trust: toTrustScore(a.Trust), CreatedAt: a.CreatedAt,
		PublishingRestricted: a.PublishingRestricted, Excluded: a.Excluded,
	}
}

func toAgentSummary(a gql.AgentSummary) AgentSummary {
	return AgentSummary{DID: a.Did, Fingerprint: a.Fingerprint}
}
