package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) Consents(ctx context.Context, filter *privacy.ConsentFilter, first *int, after *string) (*bind.ConsentConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(filter, q.Privacy.Consents))
}

func (q query) Acquaintances(ctx context.Context, first *int, after *string) (*bind.AcquaintanceConnection, error) {
	return list(ctx, q.paging(ctx, first, after), q.Privacy.Acquaintances)
}

func (m mutation) DescribeEntity(ctx context.Context, input privacy.Description) (*graph.AcquaintancePayload, error) {
	described, err := m.Privacy.Describe(ctx, input)
	return &graph.AcquaintancePayload{Acquaintance: described}, err
}

func (m mutation) GiveConsent(ctx context.Context, input privacy.Gift) (*graph.ConsentPayload, error) {
	return consentPayload(m.Privacy.Give(ctx, input))
}

func (m mutation) AttestConsent(ctx context.Context, input privacy.Attestation) (*graph.ConsentPayload, error) {
	return consentPayload(m.Privacy.Attest(ctx, input))
}

func (m mutation) SubmitConsent(ctx context.Context, input graph.DocumentInput) (*graph.ConsentPayload, error) {
	return consentPayload(m.Privacy.Submit(ctx, input.Document))
}

func (m mutation) RevokeConsent(ctx context.Context, input graph.RevokeConsentInput) (*graph.ConsentPayload, error) {
	return consentPayload(m.Privacy.Revoke(ctx, input.ID, input.Reason))
}

func consentPayload(c *ent.Consent, err error) (*graph.ConsentPayload, error) {
	return &graph.ConsentPayload{Consent: c}, err
}

type consentFields struct{ *Domain }

func (r root) Consent() graph.ConsentResolver { return consentFields{r.domain} }

func (f consentFields) Holder(ctx context.Context, c *ent.Consent) (*ent.Agent, error) {
	return one(ctx, c, func(c *ent.Consent) uuid.UUID { return valueOr(c.HolderID, uuid.Nil) }, f.Roster.ByID)
}

func (f consentFields) Status(_ context.Context, c *ent.Consent) (privacy.Status, error) {
	return f.Privacy.Status(c), nil
}
