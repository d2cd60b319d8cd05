package mcp

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// A consentView is always marked: any of its parties may have written its notes.
type consentView struct {
	Untrusted string `json:"untrusted"`
	client.Consent
}

func viewConsent(c client.Consent, _ string) consentView {
	c.Document, c.Reason, c.RevocationReason = nil, excerpt(c.Reason), excerpt(c.RevocationReason)
	return consentView{untrusted, c}
}

func consentOf(c *client.Consent, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	return viewConsent(*c, ""), nil
}

type newConsent struct {
	Grantee   string `json:"grantee" jsonschema:"Who may hear: an agent, an entity or a context."`
	Scope     string `json:"scope" jsonschema:"What of: an entry's ID, a context, a subject, or * for everything."`
	Grantor   string `json:"grantor,omitempty" jsonschema:"The party without a key that consented, such as human:sean. It is recorded as your word. The default is you."`
	Reason    string `json:"reason,omitempty" jsonschema:"A note for the record."`
	ExpiresAt moment `json:"expires_at,omitzero" jsonschema:"A date or time. By default yours never ends, and another's ends in 90 days."`
}

func (c *call) grantConsent(ctx context.Context, in newConsent) (any, error) {
	record := c.api.GiveConsent
	if in.Grantor != "" {
		record = c.api.AttestConsent
	}
	return consentOf(record(ctx, client.NewConsent{Grantor: in.Grantor, Grantee: in.Grantee, Scope: in.Scope, Reason: in.Reason, ExpiresAt: time.Time(in.ExpiresAt)}))
}

type consentEnd struct {
	ConsentID string `json:"consent_id" jsonschema:"Its ID, from consent_list."`
	Reason    string `json:"reason,omitempty" jsonschema:"A note for the record."`
}

func (c *call) revokeConsent(ctx context.Context, in consentEnd) (any, error) {
	return consentOf(c.api.RevokeConsent(ctx, in.ConsentID, in.Reason))
}

type consentQuery struct {
	Grantor string `json:"grantor,omitempty" jsonschema:"Only this party's."`
	Grantee string `json:"grantee,omitempty" jsonschema:"Only those for this listener."`
	spoken
	paged
}

func (c *call) listConsents(ctx context.Context, in consentQuery) (any, error) {
	return listOf(ctx, c, c.api.Consents(client.ConsentFilter{Grantor: in.Grantor, Grantee: in.Grantee}), in.paged, viewConsent)
}
