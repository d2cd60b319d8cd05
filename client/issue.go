package client

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// IssueCredential signs and submits a Verifiable Credential.
func (c *Client) IssueCredential(ctx context.Context, key protocol.PrivateKey, draft protocol.CredentialDraft) (*Credential, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	if draft.Subject, err = c.did(ctx, draft.Subject); err != nil {
		return nil, err
	}
	signed, err := signer.Issue(draft)
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitCredential(ctx, signed.Bytes(), SubmitOptions{})
}

// Authorize signs and submits an envelope, with the caller as its principal. It counts once its
// agent has accepted that principal.
func (c *Client) Authorize(ctx context.Context, key protocol.PrivateKey, draft protocol.EnvelopeDraft) (*Credential, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	if draft.Subject, err = c.did(ctx, draft.Subject); err != nil {
		return nil, err
	}
	signed, err := signer.Authorize(draft)
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitCredential(ctx, signed.Bytes(), SubmitOptions{})
}

// A Delegation hands on some of what a credential or an envelope allows the caller.
type Delegation struct {
	// ParentID names that credential.
	ParentID string
	Agent    string
	// Its Parent is filled in, and its MaxValue and Currency default to the parent's.
	Grant protocol.Grant
	// ExpiresAt defaults to the standard lifetime, or the parent's end if that comes first.
	ExpiresAt time.Time
}

// Delegate signs and submits a delegation, as an AgentAuthorizationCredential.
func (c *Client) Delegate(ctx context.Context, key protocol.PrivateKey, d Delegation) (*Credential, error) {
	record, err := c.Credential(ctx, d.ParentID)
	if err != nil {
		return nil, err
	}
	parent, err := protocol.ParseCredential(record.Document)
	if err != nil {
		return nil, fmt.Errorf("read the parent: %w", err)
	}
	if parent.Grant == nil {
		return nil, badInput("parent", "grants no permissions, so it has nothing to delegate")
	}
	d.Grant.Parent = new(parent.Hash())
	d.Grant.MaxValue = cmp.Or(d.Grant.MaxValue, parent.Grant.MaxValue)
	d.Grant.Currency = cmp.Or(d.Grant.Currency, parent.Grant.Currency)
	if standard, _, _ := protocol.Lifetime(protocol.TypeAuthorization); d.ExpiresAt.IsZero() && time.Until(parent.ExpiresAt) < standard {
		d.ExpiresAt = parent.ExpiresAt
	}
	return c.IssueCredential(ctx, key, protocol.CredentialDraft{
		Type: protocol.TypeAuthorization, Subject: d.Agent, ExpiresAt: d.ExpiresAt, Claims: d.Grant.Claims(),
	})
}

// SubmitOptions configure [Client.SubmitCredential].
type SubmitOptions struct {
	// Renews is the ID of the caller's credential, of the same type and subject, that this one renews.
	Renews string
}

// SubmitCredential records a credential or an envelope that the caller has signed. A repeat returns
// the first.
func (c *Client) SubmitCredential(ctx context.Context, document []byte, opts SubmitOptions) (*Credential, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.IssueCredential(ctx, c.repeatable(), gql.IssueCredentialInput{Document: text, Renews: opts.Renews})
	if err != nil {
		return nil, err
	}
	return new(toCredential(resp.IssueCredential.Credential)), nil
}
