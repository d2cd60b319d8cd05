package client

import (
	"context"
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// CredentialStatus is the state of a [Credential] or an [Endorsement].
type CredentialStatus string

// The states of a credential.
const (
	CredentialActive  CredentialStatus = "ACTIVE"
	CredentialExpired CredentialStatus = "EXPIRED"
	CredentialRevoked CredentialStatus = "REVOKED"
)

// A Credential is the registry's record of a Verifiable Credential or an authorization envelope. It
// has nothing to do with the [Credentials] that sign an agent in.
type Credential struct {
	ID string `json:"id"`
	// DocumentID is the document's own id, or else its hash.
	DocumentID string        `json:"documentId"`
	Hash       protocol.Hash `json:"hash"`
	Type       string        `json:"type"`
	IssuerDID  string        `json:"issuerDid"`
	// Issuer is nil if the registry issued it.
	Issuer  *AgentSummary    `json:"issuer,omitempty"`
	Subject AgentSummary     `json:"subject"`
	Status  CredentialStatus `json:"status"`
	// Document is for [protocol.ParseCredential].
	Document json.RawMessage `json:"document"`
	// ParentID is the credential that it was delegated from, and RenewsID the one that it renews.
	ParentID         string    `json:"parentId,omitempty"`
	RenewsID         string    `json:"renewsId,omitempty"`
	IssuedAt         time.Time `json:"issuedAt"`
	ExpiresAt        time.Time `json:"expiresAt"`
	CreatedAt        time.Time `json:"createdAt"`
	RevokedAt        time.Time `json:"revokedAt,omitzero"`
	RevocationReason string    `json:"revocationReason,omitempty"`
}

// CredentialFilter narrows a list of credentials.
type CredentialFilter struct {
	Type string
	// IncludeInactive adds the expired and the revoked.
	IncludeInactive bool
}

// Credential returns one that the caller issued or holds, or that was disclosed to it.
func (c *Client) Credential(ctx context.Context, id string) (*Credential, error) {
	resp, err := gql.GetCredential(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Credential == nil {
		return nil, notFound("credential", id)
	}
	return new(toCredential(*resp.Credential)), nil
}

// CredentialsHeld lists the credentials that an agent holds and the caller may see.
func (c *Client) CredentialsHeld(agent string, filter CredentialFilter) List[Credential] {
	return List[Credential]{func(ctx context.Context, p PageOptions) (*Page[Credential], error) {
		resp, err := gql.CredentialsHeld(ctx, c.repeatable(), agent, gql.CredentialFilter(filter), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.Credentials
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toCredential), nil
	}}
}

// CredentialsIssued lists the credentials that an agent issued and the caller may see.
func (c *Client) CredentialsIssued(agent string, filter CredentialFilter) List[Credential] {
	return List[Credential]{func(ctx context.Context, p PageOptions) (*Page[Credential], error) {
		resp, err := gql.CredentialsIssued(ctx, c.repeatable(), agent, gql.CredentialFilter(filter), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.CredentialsIssued
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toCredential), nil
	}}
}

// RequestRenewal asks the issuer of a credential that the caller holds to renew it.
func (c *Client) RequestRenewal(ctx context.Context, id string) (*Credential, error) {
	resp, err := gql.RequestRenewal(ctx, c.once(), gql.RequestRenewalInput{Id: id})
	if err != nil {
		return nil, err
	}
	return new(toCredential(resp.RequestRenewal.Credential)), nil
}

// RevokeCredential ends a credential, envelope or endorsement that the caller issued, and all that
// was delegated from it.
func (c *Client) RevokeCredential(ctx context.Context, id string) (*Credential, error) {
	resp, err := gql.RevokeCredential(ctx, c.once(), gql.RevokeCredentialInput{Id: id})
	if err != nil {
		return nil, err
	}
	return new(toCredential(resp.RevokeCredential.Credential)), nil
}

func toCredential(c gql.Credential) Credential {
	credential := Credential{
		ID: c.Id, DocumentID: c.DocumentId, Hash: c.Hash, Type: c.Type, IssuerDID: c.IssuerDid, Subject: toAgentSummary(c.Subject),
		Status: CredentialStatus(c.Status), Document: c.Document, ParentID: c.ParentId, RenewsID: c.RenewsId,
		IssuedAt: c.IssuedAt, ExpiresAt: c.ExpiresAt, CreatedAt: c.CreatedAt, RevokedAt: c.RevokedAt, RevocationReason: c.RevocationReason,
	}
	if c.Issuer != nil {
		credential.Issuer = new(toAgentSummary(*c.Issuer))
	}
	return credential
}
