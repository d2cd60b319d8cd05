package resolvers

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (q query) Registry(context.Context) (*graph.Registry, error) {
	registrar := q.Vault.Registrar
	return &graph.Registry{Did: registrar.DID, PublicKey: registrar.Key.Public().String(), Verticals: protocol.Verticals()}, nil
}

func (q query) Credential(ctx context.Context, id uuid.UUID) (*ent.Credential, error) {
	return single(q.Vault.ByID)(ctx, id)
}

func (q query) RevocationList(ctx context.Context, issuer string) (json.RawMessage, error) {
	list, err := q.Vault.RevocationList(ctx, issuer)
	if err != nil {
		return nil, err
	}
	return list.Bytes(), nil
}

func (m mutation) IssueCredential(ctx context.Context, input graph.IssueCredentialInput) (*graph.CredentialPayload, error) {
	return credentialPayload(m.Vault.Issue(ctx, input.Document, input.Renews))
}

func (m mutation) RequestRenewal(ctx context.Context, input graph.RequestRenewalInput) (*graph.CredentialPayload, error) {
	return credentialPayload(m.Vault.RequestRenewal(ctx, input.ID))
}

func (m mutation) RevokeCredential(ctx context.Context, input graph.RevokeCredentialInput) (*graph.CredentialPayload, error) {
	return credentialPayload(m.Vault.Revoke(ctx, input.ID))
}

func credentialPayload(c *ent.Credential, err error) (*graph.CredentialPayload, error) {
	return &graph.CredentialPayload{Credential: c}, err
}

func (m mutation) ReportStolenKey(ctx context.Context, input graph.ReportStolenKeyInput) (*credentials.Cleanup, error) {
	return m.Vault.ReportStolen(ctx, input.PublicKey, input.Since)
}

func (m mutation) AcceptPrincipal(ctx context.Context, input graph.AgentInput) (*graph.AgentPayload, error) {
	return agentPayload(m.Vault.AcceptPrincipal(ctx, input.Agent))
}

func (m mutation) DropPrincipal(ctx context.Context, input graph.AgentInput) (*graph.AgentPayload, error) {
	return agentPayload(m.Vault.DropPrincipal(ctx, input.Agent))
}

func (s subscription) CredentialNotices(ctx context.Context, after *string) (<-chan *credentials.Notice, error) {
	return s.Vault.Watch(ctx, after)
}

func (f agentFields) Credentials(ctx context.Context, a *ent.Agent, first *int, after *string, filter *credentials.Filter) (*bind.CredentialConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), filteredPages(filter, f.Vault.HeldBy))
}

func (f agentFields) CredentialsIssued(ctx context.Context, a *ent.Agent, first *int, after *string, filter *credentials.Filter) (*bind.CredentialConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), filteredPages(filter, f.Vault.IssuedBy))
}

func (f agentFields) Principals(ctx context.Context, a *ent.Agent) ([]*ent.Agent, error) {
	return cohort.Load(ctx, a, agentID, nil, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]*ent.Agent, error) {
		principals, err := f.Vault.Principals(ctx, ids)
		cohort.Form(ctx, slices.Concat(slices.Collect(maps.Values(principals))...))
		return principals, err
	})
}

type credentialFields struct{ *Domain }

func (r root) Credential() graph.CredentialResolver { return credentialFields{r.domain} }

func (f credentialFields) Issuer(ctx context.Context, c *ent.Credential) (*ent.Agent, error) {
	return one(ctx, c, credentials.IssuerID, f.Roster.ByID)
}

func (f credentialFields) Subject(ctx context.Context, c *ent.Credential) (*ent.Agent, error) {
	return one(ctx, c, func(c *ent.Credential) uuid.UUID { return c.SubjectID }, f.Roster.ByID)
}

func (f credentialFields) Status(_ context.Context, c *ent.Credential) (credentials.Status, error) {
	return f.Vault.Status(c.RevokedAt, c.ExpiresAt), nil
}
