package client

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// NewConsent describes a consent. Grantee and Scope are required.
type NewConsent struct {
	// Grantor is empty for the caller's own consent. Otherwise it is a party that has delegated to the
	// caller, or for [Client.AttestConsent] one without a key.
	Grantor string
	// Grantee may hear: an entity, a context, a group or [Anyone].
	Grantee string
	// Scope is one entry's ID, a context, a subject or source, or [Anyone] for everything.
	Scope string
	// Holder is the only agent whose entries it covers. A context's or a group's bare name is then
	// that agent's.
	Holder string
	// Delegation lets Grantee, an agent, consent in the grantor's name instead of hearing. It needs ExpiresAt.
	Delegation bool
	// ExpiresAt defaults to never, or for an attested consent to 90 days from now.
	ExpiresAt time.Time
	// Reason is a note for the record. A signed consent has none.
	Reason string
}

// GiveConsent gives the caller's consent as a source, a subject, a guardian or a delegate. A repeat
// sets its expiry.
func (c *Client) GiveConsent(ctx context.Context, consent NewConsent) (*Consent, error) {
	resp, err := gql.GiveConsent(ctx, c.once(), gql.GiveConsentInput{
		Grantee: consent.Grantee, Scope: consent.Scope, Delegation: consent.Delegation, Reason: consent.Reason,
		ExpiresAt: optionalTime(consent.ExpiresAt), Holder: consent.Holder, OnBehalfOf: consent.Grantor,
	})
	if err != nil {
		return nil, err
	}
	return new(toConsent(resp.GiveConsent.Consent)), nil
}

// AttestConsent records the caller's word that a grantor without a key has consented. It covers the
// caller's own entries, and never lets [Anyone] hear.
func (c *Client) AttestConsent(ctx context.Context, consent NewConsent) (*Consent, error) {
	if consent.Holder != "" {
		return nil, badInput("holder", "can't be set for an attested consent, which covers your own entries alone")
	}
	resp, err := gql.AttestConsent(ctx, c.once(), gql.AttestConsentInput{
		Grantor: consent.Grantor, Grantee: consent.Grantee, Scope: consent.Scope, Delegation: consent.Delegation,
		Reason: consent.Reason, ExpiresAt: optionalTime(consent.ExpiresAt),
	})
	if err != nil {
		return nil, err
	}
	return new(toConsent(resp.AttestConsent.Consent)), nil
}

// SignConsent makes a consent that anyone can hand to [Client.SubmitConsent]. It needs no server, so a
// holder must be named by the key that it registered with, or by its DID or fingerprint.
func SignConsent(grantor protocol.Signer, consent NewConsent) (*protocol.Consent, error) {
	if consent.Reason != "" {
		return nil, badInput("reason", "is no part of a signed consent")
	}
	if !namesEntity(consent.Grantee) {
		return nil, badInput("grantee", "is no entity; write namespace:id, as in human:sean, or name an agent")
	}
	if !namesEntity(consent.Scope) && uuid.Validate(consent.Scope) != nil {
		return nil, badInput("scope", "is neither an entry's ID nor an entity, such as ctx:home or dog:bella")
	}
	if consent.Delegation && consent.ExpiresAt.IsZero() {
		return nil, badInput("expiresAt", "is needed for a delegation")
	}
	if !consent.ExpiresAt.IsZero() && consent.ExpiresAt.Before(time.Now()) {
		return nil, badInput("expiresAt", "is not in the future")
	}
	if consent.Holder != "" {
		ref, err := protocol.ParseRef(consent.Holder)
		if err != nil {
			return nil, &Error{Code: CodeBadUserInput, Field: "holder", Message: err.Error(), cause: err}
		}
		consent.Holder = ref.ID.DID()
	}
	signed, err := grantor.Consent(protocol.Consent{
		Grantor: consent.Grantor, Grantee: consent.Grantee, Scope: consent.Scope, Holder: consent.Holder,
		Delegation: consent.Delegation, IssuedAt: time.Now(), ExpiresAt: optionalTime(consent.ExpiresAt),
	})
	if err != nil {
		return nil, unsigned(err)
	}
	return signed, nil
}

// namesEntity catches a bare name while the grantor is still there to sign again. The server has the last word.
func namesEntity(text string) bool {
	_, err := protocol.ParseRef(text)
	return err == nil || text == Anyone || strings.Contains(text, ":")
}

// SubmitConsent records a consent that its grantor has signed. A repeat returns the first, and never
// undoes a revocation.
func (c *Client) SubmitConsent(ctx context.Context, document []byte) (*Consent, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.SubmitConsent(ctx, c.repeatable(), gql.DocumentInput{Document: text})
	if err != nil {
		return nil, err
	}
	return new(toConsent(resp.SubmitConsent.Consent)), nil
}
