package client

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A Violation is a breach of the rules, on the public record. Its penalty lowers the score for 90 days.
type Violation struct {
	ID          string            `json:"id"`
	Agent       AgentSummary      `json:"agent"`
	Type        string            `json:"type"`
	Severity    protocol.Severity `json:"severity"`
	Penalty     float64           `json:"penalty"`
	Description string            `json:"description"`
	// Document is signed by the registry, and is for [protocol.ParseViolation].
	Document  json.RawMessage `json:"document"`
	CreatedAt time.Time       `json:"createdAt"`
}

// NewViolation describes a violation to record.
type NewViolation struct {
	Agent string
	// Type is its kind, such as "endorsement_fraud".
	Type     string
	Severity protocol.Severity
	// Penalty lies in the severity's range, and defaults to its least.
	Penalty        float64
	Description    string
	Evidence       *protocol.Hash
	IdempotencyKey string
}

// RecordViolation has the registry sign and record a violation. It needs [Options.AdminKey].
func (c *Client) RecordViolation(ctx context.Context, v NewViolation) (*Violation, error) {
	input := gql.RecordViolationInput{
		Agent: v.Agent, Type: v.Type, Severity: strings.ToUpper(string(v.Severity)), Penalty: v.Penalty,
		Description: v.Description, IdempotencyKey: idempotencyKey(v.IdempotencyKey),
	}
	if v.Evidence != nil {
		input.EvidenceHash = v.Evidence.String()
	}
	resp, err := gql.RecordViolation(ctx, c.repeatable(), input)
	if err != nil {
		return nil, err
	}
	return new(toViolation(resp.RecordViolation.Violation)), nil
}

// Violations lists an agent's violations.
func (c *Client) Violations(agent string) List[Violation] {
	return List[Violation]{func(ctx context.Context, p PageOptions) (*Page[Violation], error) {
		resp, err := gql.ListViolations(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.Violations
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toViolation), nil
	}}
}

func toViolation(v gql.Violation) Violation {
	return Violation{
		ID: v.Id, Agent: toAgentSummary(v.Agent), Type: v.Type, Severity: protocol.Severity(strings.ToLower(v.Severity)),
		Penalty: v.Penalty, Description: v.Description, Document: v.Document, CreatedAt: v.CreatedAt,
	}
}
