package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// DisclosureLevel is how much of its record an agent shows.
type DisclosureLevel string

// The levels.
const (
	DisclosureMinimal  DisclosureLevel = "MINIMAL"  // DID, score and grade. It is public.
	DisclosureStandard DisclosureLevel = "STANDARD" // Also active credentials and the number of endorsements.
	DisclosureFull     DisclosureLevel = "FULL"     // Also past credentials, endorsements with comments, and interactions.
)

// A Disclosure is an agent's record at one level. The Disclosed methods have its lists.
type Disclosure struct {
	Level DisclosureLevel `json:"level"`
	DID   string          `json:"did"`
	Score float64         `json:"score"`
	Grade string          `json:"grade"`
	// EndorsementCount is nil at the minimal level.
	EndorsementCount *int `json:"endorsementCount,omitempty"`
}

// A DisclosureGrant is one agent's leave for another to see its record.
type DisclosureGrant struct {
	ID       string          `json:"id"`
	Agent    AgentSummary    `json:"agent"`
	Verifier AgentSummary    `json:"verifier"`
	Level    DisclosureLevel `json:"level"`
	// CredentialIDs are the only credentials that it shows, or nil for all.
	CredentialIDs []string  `json:"credentialIds,omitzero"`
	CreatedAt     time.Time `json:"createdAt"`
	ExpiresAt     time.Time `json:"expiresAt"`
}

// NewDisclosure describes a grant to make.
type NewDisclosure struct {
	Verifier string
	// Level is standard or full.
	Level DisclosureLevel
	// CredentialIDs, unless nil, are the only credentials and endorsements to show.
	CredentialIDs []string
	// ExpiresAt defaults to 24 hours from now.
	ExpiresAt time.Time
}

// GrantDisclosure lets one agent see the caller's record, in place of any earlier grant to it.
func (c *Client) GrantDisclosure(ctx context.Context, d NewDisclosure) (*DisclosureGrant, error) {
	input := gql.GrantDisclosureInput{Verifier: d.Verifier, Level: string(d.Level), ExpiresAt: optionalTime(d.ExpiresAt)}
	if d.CredentialIDs != nil {
		input.CredentialIds = &d.CredentialIDs
	}
	resp, err := gql.GrantDisclosure(ctx, c.once(), input)
	if err != nil {
		return nil, err
	}
	return new(toDisclosureGrant(resp.GrantDisclosure.Grant)), nil
}

// RevokeDisclosure ends the caller's grant to an agent, and returns the ID that it had.
func (c *Client) RevokeDisclosure(ctx context.Context, verifier string) (string, error) {
	resp, err := gql.RevokeDisclosure(ctx, c.once(), gql.AgentInput{Agent: verifier})
	return resp.RevokeDisclosure.DeletedId, err
}

// DisclosureGrants lists those that the caller granted or was granted.
func (c *Client) DisclosureGrants() List[DisclosureGrant] {
	return List[DisclosureGrant]{func(ctx context.Context, p PageOptions) (*Page[DisclosureGrant], error) {
		resp, err := gql.ListDisclosureGrants(ctx, c.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.DisclosureGrants
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toDisclosureGrant), nil
	}}
}

// Disclosure returns an agent's record at a level. Above the minimal one, the caller is that agent or
// holds its grant.
func (c *Client) Disclosure(ctx context.Context, agent string, level DisclosureLevel) (*Disclosure, error) {
	resp, err := gql.Disclosure(ctx, c.repeatable(), agent, string(level))
	if err != nil {
		return nil, err
	}
	d := resp.Disclosure
	return &Disclosure{Level: DisclosureLevel(d.Level), DID: d.Did, Score: d.Score, Grade: d.Grade, EndorsementCount: d.EndorsementCount}, nil
}

// DisclosedCredentials lists an agent's active credentials at the standard level, and all at the full one.
func (c *Client) DisclosedCredentials(agent string, level DisclosureLevel) List[Credential] {
	return List[Credential]{func(ctx context.Context, p PageOptions) (*Page[Credential], error) {
		resp, err := gql.DisclosedCredentials(ctx, c.repeatable(), agent, string(level), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.Disclosure.Credentials
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toCredential), nil
	}}
}

// DisclosedEndorsements lists the endorsements that an agent received. It takes the full level.
func (c *Client) DisclosedEndorsements(agent string) List[Endorsement] {
	return List[Endorsement]{func(ctx context.Context, p PageOptions) (*Page[Endorsement], error) {
		resp, err := gql.DisclosedEndorsements(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.Disclosure.Endorsements
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toEndorsement), nil
	}}
}

// DisclosedInteractions lists an agent's interactions. It takes the full level.
func (c *Client) DisclosedInteractions(agent string) List[Interaction] {
	return List[Interaction]{func(ctx context.Context, p PageOptions) (*Page[Interaction], error) {
		resp, err := gql.DisclosedInteractions(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.Disclosure.Interactions
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toInteraction), nil
	}}
}

func toDisclosureGrant(g gql.DisclosureGrant) DisclosureGrant {
	return DisclosureGrant{
		ID: g.Id, Agent: toAgentSummary(g.Agent), Verifier: toAgentSummary(g.Verifier), Level: DisclosureLevel(g.Level),
		CredentialIDs: g.CredentialIds, CreatedAt: g.CreatedAt, ExpiresAt: g.ExpiresAt,
	}
}
