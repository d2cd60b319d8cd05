package client

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// InteractionStatus is the state of an [Interaction].
type InteractionStatus string

// The states of an interaction.
const (
	InteractionPending  InteractionStatus = "PENDING"  // Waits for the second signature.
	InteractionComplete InteractionStatus = "COMPLETE" // Only this is evidence.
	InteractionExpired  InteractionStatus = "EXPIRED"  // Got no second signature within 72 hours.
	InteractionVoid     InteractionStatus = "VOID"     // Signed with a stolen key.
)

// An Interaction is a record, signed by both, that two agents dealt with each other.
type Interaction struct {
	ID string `json:"id"`
	// Hash is that of the signed payload, and EvidenceHash that of the evidence which the parties
	// keep. An endorsement may name either.
	Hash         protocol.Hash     `json:"hash"`
	EvidenceHash protocol.Hash     `json:"evidenceHash"`
	Participants []AgentSummary    `json:"participants"`
	Type         string            `json:"type"`
	Vertical     string            `json:"vertical"`
	Status       InteractionStatus `json:"status"`
	// Document has the signatures so far, and is for [protocol.ParseInteraction].
	Document   json.RawMessage `json:"document"`
	OccurredAt time.Time       `json:"occurredAt"`
	CreatedAt  time.Time       `json:"createdAt"`
}

// InteractionFilter narrows a list of interactions.
type InteractionFilter struct {
	Status InteractionStatus
}

// ProposeInteraction signs and submits a proof, which then waits for the other participant. A
// participant with no DID is the caller.
func (c *Client) ProposeInteraction(ctx context.Context, key protocol.PrivateKey, draft protocol.InteractionDraft) (*Interaction, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	for i, p := range draft.Participants {
		if p.DID == "" {
			draft.Participants[i].DID = signer.DID
		} else if draft.Participants[i].DID, err = c.did(ctx, p.DID); err != nil {
			return nil, err
		}
	}
	proof, err := signer.Propose(draft, time.Now())
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitInteraction(ctx, proof.Bytes())
}

// CosignInteraction completes a proof that waits for the caller. It derives the bytes to sign from
// the document, and signs only an interaction proof that names the caller.
func (c *Client) CosignInteraction(ctx context.Context, key protocol.PrivateKey, id string) (*Interaction, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	pending, err := c.Interaction(ctx, id)
	if err != nil {
		return nil, err
	}
	proof, err := protocol.ParseInteraction(pending.Document)
	if err != nil {
		return nil, fmt.Errorf("the server sent something other than an interaction proof, so it was not signed: %w", err)
	}
	if !slices.ContainsFunc(proof.Participants[:], func(p protocol.Participant) bool { return p.DID == signer.DID }) {
		return nil, &Error{Code: CodeForbidden, Message: "this proof is between two other agents, so it was not signed"}
	}
	if _, signed := proof.SignatureOf(signer.DID); signed {
		return nil, &Error{Code: CodeConflict, Message: "you have already signed this proof; it is " + strings.ToLower(string(pending.Status))}
	}
	return c.SubmitCosignature(ctx, id, key.Sign(proof.Payload()))
}

// SubmitInteraction records a proof that the caller has signed. Sending a pending one again with the
// second signature completes it.
func (c *Client) SubmitInteraction(ctx context.Context, document []byte) (*Interaction, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.SubmitInteraction(ctx, c.once(), gql.DocumentInput{Document: text})
	if err != nil {
		return nil, err
	}
	return new(toInteraction(resp.SubmitInteraction.Interaction)), nil
}

// SubmitCosignature completes a proof with the caller's signature of its [protocol.Interaction.Payload].
func (c *Client) SubmitCosignature(ctx context.Context, id string, signature protocol.Signature) (*Interaction, error) {
	resp, err := gql.CosignInteraction(ctx, c.once(), gql.CosignInteractionInput{Id: id, Signature: signature.String()})
	if err != nil {
		return nil, err
	}
	return new(toInteraction(resp.CosignInteraction.Interaction)), nil
}

// Interaction returns one that the caller took part in, or that was disclosed to it.
func (c *Client) Interaction(ctx context.Context, id string) (*Interaction, error) {
	resp, err := gql.GetInteraction(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Interaction == nil {
		return nil, notFound("interaction", id)
	}
	return new(toInteraction(*resp.Interaction)), nil
}

// Interactions lists those of an agent that the caller may see: its own, another's with the caller,
// or all that a full disclosure shows.
func (c *Client) Interactions(agent string, filter InteractionFilter) List[Interaction] {
	return List[Interaction]{func(ctx context.Context, p PageOptions) (*Page[Interaction], error) {
		resp, err := gql.ListInteractions(ctx, c.repeatable(), agent, string(filter.Status), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.Interactions
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toInteraction), nil
	}}
}

func toInteraction(i gql.Interaction) Interaction {
	return Interaction{
		ID: i.Id, Hash: i.Hash, EvidenceHash: i.EvidenceHash, Participants: convertAll(i.Participants, toAgentSummary),
		Type: i.Type, Vertical: i.Vertical, Status: InteractionStatus(i.Status), Document: i.Document,
		OccurredAt: i.OccurredAt, CreatedAt: i.CreatedAt,
	}
}
