package client

import (
	"cmp"
	"context"
	"encoding/json"
	"iter"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A Declaration is one agent's signed word for or against another. All of it is public.
type Declaration struct {
	ID       string          `json:"id"`
	Issuer   AgentSummary    `json:"issuer"`
	Subject  AgentSummary    `json:"subject"`
	Stance   protocol.Stance `json:"stance"`
	Strength float64         `json:"strength"`
	Reason   string          `json:"reason,omitempty"`
	// Active says that it has not expired, and was neither withdrawn nor replaced.
	Active      bool            `json:"active"`
	CreatedAt   time.Time       `json:"createdAt"`
	ExpiresAt   time.Time       `json:"expiresAt,omitzero"`
	WithdrawnAt time.Time       `json:"withdrawnAt,omitzero"`
	Document    json.RawMessage `json:"document,omitempty"`
}

// Status says how things stand with it: ACTIVE, EXPIRED, or WITHDRAWN, which includes replaced.
func (d Declaration) Status() string {
	switch {
	case d.Active:
		return "ACTIVE"
	case d.WithdrawnAt.IsZero(), !d.ExpiresAt.IsZero() && d.ExpiresAt.Before(d.WithdrawnAt):
		return "EXPIRED"
	}
	return "WITHDRAWN"
}

// NewDeclaration describes a declaration to sign.
type NewDeclaration struct {
	Agent  string
	Stance protocol.Stance
	// Strength is above 0 and up to 1, which is the default.
	Strength *decimal.Decimal
	// Reason is public. A denouncement needs one.
	Reason string
	// ExpiresAt defaults to never.
	ExpiresAt time.Time
}

// DeclarationFilter narrows a list of declarations.
type DeclarationFilter struct {
	Stance protocol.Stance
	// IncludeInactive adds the expired, the withdrawn and the replaced.
	IncludeInactive bool
}

// A DeclarationEvent is a declaration that was made or withdrawn.
type DeclarationEvent struct {
	Cursor string `json:"cursor"`
	// Withdrawn is what this change did. On a replay, Declaration may be newer.
	Withdrawn   bool        `json:"withdrawn"`
	Declaration Declaration `json:"declaration"`
}

// Declare signs and submits a declaration of trust or a denouncement. It takes the place of the
// caller's earlier one about that agent.
func (c *Client) Declare(ctx context.Context, key protocol.PrivateKey, d NewDeclaration) (*Declaration, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	subject, err := c.did(ctx, d.Agent)
	if err != nil {
		return nil, err
	}
	signed, err := signer.Declare(protocol.Declaration{
		Subject: subject, Stance: d.Stance, Strength: valueOr(d.Strength, decimal.NewFromInt(1)), Reason: d.Reason,
		IssuedAt: time.Now(), ExpiresAt: optionalTime(d.ExpiresAt),
	})
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitDeclaration(ctx, signed.Bytes())
}

// SubmitDeclaration records a declaration that the caller has signed. A repeat returns the first,
// and never undoes a withdrawal.
func (c *Client) SubmitDeclaration(ctx context.Context, document []byte) (*Declaration, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.Declare(ctx, c.repeatable(), gql.DocumentInput{Document: text})
	if err != nil {
		return nil, err
	}
	return new(toDeclaration(resp.Declare.Declaration)), nil
}

// WithdrawDeclaration ends the caller's declaration or denouncement about an agent.
func (c *Client) WithdrawDeclaration(ctx context.Context, agent string) (*Declaration, error) {
	resp, err := gql.WithdrawDeclaration(ctx, c.repeatable(), gql.AgentInput{Agent: agent})
	if err != nil {
		return nil, err
	}
	return new(toDeclaration(resp.WithdrawDeclaration.Declaration)), nil
}

// Declaration looks a declaration up by its ID.
func (c *Client) Declaration(ctx context.Context, id string) (*Declaration, error) {
	resp, err := gql.GetDeclaration(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Declaration == nil {
		return nil, notFound("declaration", id)
	}
	return new(toDeclaration(*resp.Declaration)), nil
}

// DeclarationsGiven lists the declarations that an agent made.
func (c *Client) DeclarationsGiven(agent string, filter DeclarationFilter) List[Declaration] {
	return c.declarations(agent, true, filter)
}

// DeclarationsReceived lists the declarations about an agent.
func (c *Client) DeclarationsReceived(agent string, filter DeclarationFilter) List[Declaration] {
	return c.declarations(agent, false, filter)
}

func (c *Client) declarations(agent string, given bool, filter DeclarationFilter) List[Declaration] {
	return List[Declaration]{func(ctx context.Context, p PageOptions) (*Page[Declaration], error) {
		resp, err := gql.ListDeclarations(ctx, c.repeatable(), agent, given, string(filter.Stance), filter.IncludeInactive, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := valueOr(cmp.Or(resp.Agent.DeclarationsGiven, resp.Agent.DeclarationsReceived), gql.Declarations{})
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toDeclaration), nil
	}}
}

// WatchDeclarations streams the declarations about the caller, as they are made and withdrawn.
func (c *Client) WatchDeclarations(ctx context.Context, opts WatchOptions) iter.Seq2[DeclarationEvent, error] {
	return watch(ctx, c, subscription{query: gql.DeclarationChanges_Operation}, opts, func(e gql.DeclarationEvent) DeclarationEvent {
		return DeclarationEvent{Cursor: e.Cursor, Withdrawn: e.Withdrawn, Declaration: toDeclaration(e.Declaration)}
	})
}

func toDeclaration(d gql.Declaration) Declaration {
	return Declaration{
		ID: d.Id, Issuer: toAgentSummary(d.Issuer), Subject: toAgentSummary(d.Subject), Stance: protocol.Stance(d.Stance),
		Strength: d.Strength, Reason: d.Reason, Active: d.Active,
		CreatedAt: d.CreatedAt, ExpiresAt: d.ExpiresAt, WithdrawnAt: d.WithdrawnAt, Document: d.Document,
	}
}
