package client

import (
	"context"
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// An IPR (Interaction Proof Record) is an agent's signed word that it produced an output. It is public.
type IPR struct {
	ID    string       `json:"id"`
	Agent AgentSummary `json:"agent"`
	// Hash is that of the signed payload, and is what is anchored.
	Hash       protocol.Hash `json:"hash"`
	OutputHash protocol.Hash `json:"outputHash"`
	OutputType string        `json:"outputType"`
	Confidence float64       `json:"confidence"`
	// Document is for [protocol.ParseIPR], which has the other fields.
	Document   json.RawMessage `json:"document"`
	ProducedAt time.Time       `json:"producedAt"`
	CreatedAt  time.Time       `json:"createdAt"`
	// VoidedAt is when the key that signed it was reported stolen.
	VoidedAt time.Time `json:"voidedAt,omitzero"`
	Outcome  *Outcome  `json:"selfReportedOutcome,omitempty"`
	Anchor   *Anchor   `json:"anchor,omitempty"`
	// Duplicate is set by a submission that found an earlier record of the same output, which this is.
	Duplicate bool `json:"duplicate,omitempty"`
}

// An Outcome is how an output turned out, by its agent's own word.
type Outcome struct {
	Hash       protocol.Hash `json:"hash"`
	Correct    bool          `json:"correct"`
	ReportedAt time.Time     `json:"reportedAt"`
}

// An IPRVerdict says whether an agent signed a record of an output that the blockchain confirms.
type IPRVerdict struct {
	Verified bool `json:"verified"`
	// Reason is no_matching_ipr, signature_invalid, key_stolen, anchor_mismatch or anchor_not_confirmed.
	Reason  string `json:"reason,omitempty"`
	Message string `json:"message,omitempty"`
	IPR     *IPR   `json:"ipr,omitempty"`
}

// Attest signs and submits an IPR. ProducedAt defaults to now.
func (c *Client) Attest(ctx context.Context, key protocol.PrivateKey, record protocol.IPR) (*IPR, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	if record.ProducedAt.IsZero() {
		record.ProducedAt = time.Now()
	}
	signed, err := signer.Attest(record)
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitIPR(ctx, signed.Bytes())
}

// SubmitIPR records an IPR that the caller signed elsewhere.
func (c *Client) SubmitIPR(ctx context.Context, document []byte) (*IPR, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.SubmitIPR(ctx, c.repeatable(), gql.DocumentInput{Document: text})
	if err != nil {
		return nil, err
	}
	record := toIPR(resp.SubmitIpr.Ipr)
	record.Duplicate = resp.SubmitIpr.Duplicate
	return &record, nil
}

// ReportOutcome says, once, how the output of one of the caller's IPRs turned out.
func (c *Client) ReportOutcome(ctx context.Context, id string, outcome protocol.Hash, correct bool) (*IPR, error) {
	resp, err := gql.ReportOutcome(ctx, c.once(), gql.ReportOutcomeInput{Id: id, OutcomeHash: outcome.String(), Correct: correct})
	if err != nil {
		return nil, err
	}
	return new(toIPR(resp.ReportOutcome.Ipr)), nil
}

// IPR returns a record.
func (c *Client) IPR(ctx context.Context, id string) (*IPR, error) {
	resp, err := gql.GetIPR(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Ipr == nil {
		return nil, notFound("IPR", id)
	}
	return new(toIPR(*resp.Ipr)), nil
}

// IPRs lists an agent's records.
func (c *Client) IPRs(agent string) List[IPR] {
	return List[IPR]{func(ctx context.Context, p PageOptions) (*Page[IPR], error) {
		resp, err := gql.ListIPRs(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.Iprs
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toIPR), nil
	}}
}

// VerifyIPR has the server check that an agent attested an output. A failure is a verdict, not an error.
func (c *Client) VerifyIPR(ctx context.Context, agent string, output protocol.Hash) (*IPRVerdict, error) {
	resp, err := gql.VerifyIPR(ctx, c.repeatable(), agent, output.String())
	if err != nil {
		return nil, err
	}
	v := resp.VerifyIpr
	verdict := &IPRVerdict{Verified: v.Verified, Reason: v.Reason, Message: v.Message}
	if v.Ipr != nil {
		verdict.IPR = new(toIPR(*v.Ipr))
	}
	return verdict, nil
}

func toIPR(r gql.IPR) IPR {
	return IPR{
		ID: r.Id, Agent: toAgentSummary(r.Agent), Hash: r.Hash, OutputHash: r.OutputHash, OutputType: r.OutputType,
		Confidence: r.Confidence, Document: r.Document, ProducedAt: r.ProducedAt, CreatedAt: r.CreatedAt, VoidedAt: r.VoidedAt,
		Outcome: (*Outcome)(r.SelfReportedOutcome), Anchor: optionalAnchor(r.Anchor),
	}
}
