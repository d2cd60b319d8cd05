package client

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// An Endorsement is one agent's signed word for another's skill.
type Endorsement struct {
	// ID is for [Client.RevokeCredential].
	ID         string           `json:"id"`
	Issuer     AgentSummary     `json:"issuer"`
	Subject    AgentSummary     `json:"subject"`
	Skill      string           `json:"skill"`
	Vertical   string           `json:"vertical"`
	Confidence float64          `json:"confidence"`
	Status     CredentialStatus `json:"status"`
	CreatedAt  time.Time        `json:"createdAt"`
	ExpiresAt  time.Time        `json:"expiresAt"`

	// The rest is empty unless the caller is a party, or has the subject's full disclosure.
	Comment       string          `json:"comment,omitempty"`
	InteractionID string          `json:"interactionId,omitempty"`
	CredentialID  string          `json:"credentialId,omitempty"`
	Document      json.RawMessage `json:"document,omitempty"`
}

// NewEndorsement describes an endorsement to sign.
type NewEndorsement struct {
	Agent string
	// Its Evidence defaults to the latest complete interaction between the caller and Agent.
	protocol.Endorsement
	// ExpiresAt defaults to the standard [protocol.Lifetime] from now.
	ExpiresAt time.Time
}

// EndorsementFilter narrows a list of endorsements.
type EndorsementFilter struct {
	// IncludeInactive adds the expired and the revoked.
	IncludeInactive bool
}

// Endorse signs and submits an endorsement. The caller must be active.
func (c *Client) Endorse(ctx context.Context, key protocol.PrivateKey, e NewEndorsement) (*Endorsement, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	subject, err := c.did(ctx, e.Agent)
	if err != nil {
		return nil, err
	}
	if e.Evidence == (protocol.Hash{}) && subject != signer.DID {
		if e.Evidence, err = c.latestEvidence(ctx, signer.DID, subject); err != nil {
			return nil, err
		}
	}
	signed, err := signer.Issue(protocol.CredentialDraft{Type: protocol.TypeEndorsement, Subject: subject, ExpiresAt: e.ExpiresAt, Claims: e.Claims()})
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitEndorsement(ctx, signed.Bytes())
}

// latestEvidence reads the subject's list, which for most callers holds nothing but their own dealings.
func (c *Client) latestEvidence(ctx context.Context, caller, subject string) (protocol.Hash, error) {
	for i, err := range c.Interactions(subject, InteractionFilter{Status: InteractionComplete}).All(ctx) {
		if err != nil {
			return protocol.Hash{}, err
		}
		if slices.ContainsFunc(i.Participants, func(a AgentSummary) bool { return a.DID == caller }) {
			return i.Hash, nil
		}
	}
	return protocol.Hash{}, badInput("evidence", "is missing: you have no complete interaction with this agent; propose one, and have it co-signed")
}

// SubmitEndorsement records a SkillEndorsementCredential that the caller has signed.
func (c *Client) SubmitEndorsement(ctx context.Context, document []byte) (*Endorsement, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.Endorse(ctx, c.once(), gql.DocumentInput{Document: text})
	if err != nil {
		return nil, err
	}
	return new(toEndorsement(resp.Endorse.Endorsement)), nil
}

// EndorsementsGiven lists the endorsements that an agent gave.
func (c *Client) EndorsementsGiven(agent string, filter EndorsementFilter) List[Endorsement] {
	return List[Endorsement]{func(ctx context.Context, p PageOptions) (*Page[Endorsement], error) {
		resp, err := gql.EndorsementsGiven(ctx, c.repeatable(), agent, filter.IncludeInactive, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.EndorsementsGiven
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toEndorsement), nil
	}}
}

// EndorsementsReceived lists the endorsements that an agent received.
func (c *Client) EndorsementsReceived(agent string, filter EndorsementFilter) List[Endorsement] {
	return List[Endorsement]{func(ctx context.Context, p PageOptions) (*Page[Endorsement], error) {
		resp, err := gql.EndorsementsReceived(ctx, c.repeatable(), agent, filter.IncludeInactive, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.EndorsementsReceived
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toEndorsement), nil
	}}
}

func toEndorsement(e gql.Endorsement) Endorsement {
	return Endorsement{
		ID: e.Id, Issuer: toAgentSummary(e.Issuer), Subject: toAgentSummary(e.Subject),
		Skill: e.Skill, Vertical: e.Vertical, Confidence: e.Confidence,
		Status: CredentialStatus(e.Status), CreatedAt: e.CreatedAt, ExpiresAt: e.ExpiresAt,
		Comment: e.Comment, InteractionID: e.Evidence.Id, CredentialID: e.Credential.Id, Document: e.Credential.Document,
	}
}
