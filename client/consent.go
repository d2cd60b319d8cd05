package client

import (
	"context"
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// ConsentBasis says how a [Consent] is known.
type ConsentBasis string

// The bases of a consent.
const (
	ConsentGiven    ConsentBasis = "GIVEN"    // Its grantor, or a delegate, was signed in.
	ConsentSigned   ConsentBasis = "SIGNED"   // It carries its grantor's signature.
	ConsentAttested ConsentBasis = "ATTESTED" // It rests on the holder's word alone.
)

// ConsentStatus is the state of a [Consent].
type ConsentStatus string

// The states of a consent.
const (
	ConsentActive  ConsentStatus = "ACTIVE"
	ConsentExpired ConsentStatus = "EXPIRED"
	ConsentRevoked ConsentStatus = "REVOKED"
)

// A Consent is a party's leave for a grantee to hear the entries that it told or is a subject of.
type Consent struct {
	ID      string `json:"id"`
	Grantor string `json:"grantor"`
	Grantee string `json:"grantee"`
	Scope   string `json:"scope"`
	// Holder is the DID of the only agent whose entries it covers, or empty for any.
	Holder string       `json:"holder,omitempty"`
	Basis  ConsentBasis `json:"basis"`
	// Delegation says that the grantee may consent in the grantor's name, instead of hearing.
	// Delegate is the agent that did so, for a consent that came about that way.
	Delegation bool          `json:"delegation"`
	Delegate   string        `json:"delegate,omitempty"`
	Status     ConsentStatus `json:"status"`
	// Document is what the grantor signed, if it did.
	Document         json.RawMessage `json:"document,omitempty"`
	Reason           string          `json:"reason,omitempty"`
	CreatedAt        time.Time       `json:"createdAt"`
	ExpiresAt        time.Time       `json:"expiresAt,omitzero"`
	RevokedAt        time.Time       `json:"revokedAt,omitzero"`
	RevocationReason string          `json:"revocationReason,omitempty"`
}

// ReasonConsentMissing is the [Error.Reason] of a grant that lacks the consents in [Error.Missing].
const ReasonConsentMissing = "CONSENT_MISSING"

// A MissingConsent is one that a grant would take.
type MissingConsent struct {
	Grantor string `json:"grantor"`
	Grantee string `json:"grantee"`
}

// ConsentFilter narrows a list of consents.
type ConsentFilter struct {
	Grantor string
	Grantee string
	Scope   string
	// IncludeInactive adds the expired and the revoked.
	IncludeInactive bool
}

// Consents lists those that the caller gave, recorded or holds, and the delegations to it.
func (c *Client) Consents(filter ConsentFilter) List[Consent] {
	return List[Consent]{func(ctx context.Context, p PageOptions) (*Page[Consent], error) {
		resp, err := gql.Consents(ctx, c.repeatable(), gql.ConsentFilter(filter), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return newPage(resp.Consents.Nodes, resp.Consents.PageInfo, resp.Consents.TotalCount, toConsent), nil
	}}
}

// RevokeConsent ends a consent at once, with all that a delegate gave under it. The reason may be empty.
func (c *Client) RevokeConsent(ctx context.Context, id, reason string) (*Consent, error) {
	resp, err := gql.RevokeConsent(ctx, c.repeatable(), gql.RevokeConsentInput{Id: id, Reason: reason})
	if err != nil {
		return nil, err
	}
	return new(toConsent(resp.RevokeConsent.Consent)), nil
}

func toConsent(c gql.Consent) Consent {
	if string(c.Document) == "null" {
		c.Document = nil
	}
	return Consent{
		ID: c.Id, Grantor: c.Grantor, Grantee: c.Grantee, Scope: c.Scope, Holder: c.Holder.Did,
		Basis: ConsentBasis(c.Basis), Delegation: c.Delegation, Delegate: c.Delegate, Status: ConsentStatus(c.Status),
		Document: c.Document, Reason: c.Reason, CreatedAt: c.CreatedAt, ExpiresAt: c.ExpiresAt,
		RevokedAt: c.RevokedAt, RevocationReason: c.RevocationReason,
	}
}
