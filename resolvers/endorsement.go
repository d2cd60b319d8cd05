package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (m mutation) Endorse(ctx context.Context, input graph.DocumentInput) (*graph.EndorsementPayload, error) {
	endorsement, err := m.Vault.Endorse(ctx, input.Document)
	return &graph.EndorsementPayload{Endorsement: endorsement}, err
}

func (f agentFields) EndorsementsGiven(ctx context.Context, a *ent.Agent, first *int, after *string, inactive *bool) (*bind.EndorsementConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.endorsements(explore.Given, valueOr(inactive, false)))
}

func (f agentFields) EndorsementsReceived(ctx context.Context, a *ent.Agent, first *int, after *string, inactive *bool) (*bind.EndorsementConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.endorsements(explore.Received, valueOr(inactive, false)))
}

func (d *Domain) endorsements(direction explore.Direction, inactive bool) fetchPages[ent.Endorsement] {
	return func(ctx context.Context, ids []uuid.UUID, request page.Request) (map[uuid.UUID]*bind.EndorsementConnection, error) {
		return d.Explorer.Endorsements(ctx, ids, direction, inactive, request)
	}
}

type endorsementFields struct{ *Domain }

func (r root) Endorsement() graph.EndorsementResolver { return endorsementFields{r.domain} }

func (f endorsementFields) Issuer(ctx context.Context, e *ent.Endorsement) (*ent.Agent, error) {
	return one(ctx, e, func(e *ent.Endorsement) uuid.UUID { return e.IssuerID }, f.Roster.ByID)
}

func (f endorsementFields) Subject(ctx context.Context, e *ent.Endorsement) (*ent.Agent, error) {
	return one(ctx, e, func(e *ent.Endorsement) uuid.UUID { return e.SubjectID }, f.Roster.ByID)
}

func (f endorsementFields) Status(_ context.Context, e *ent.Endorsement) (credentials.Status, error) {
	return f.Vault.Status(e.RevokedAt, e.ExpiresAt), nil
}

func (f endorsementFields) Credential(ctx context.Context, e *ent.Endorsement) (*ent.Credential, error) {
	return one(ctx, e, func(e *ent.Endorsement) uuid.UUID { return e.CredentialID }, f.Vault.ByID)
}

// Comment and Evidence are part of the credential, and are seen when it is.
func (f endorsementFields) Comment(ctx context.Context, e *ent.Endorsement) (*string, error) {
	row, err := f.Credential(ctx, e)
	if row == nil {
		return nil, err
	}
	signed, err := protocol.ParseCredential(row.Document)
	if err != nil || signed.Endorsement.Comment == "" {
		return nil, err
	}
	return &signed.Endorsement.Comment, nil
}

func (f endorsementFields) Evidence(ctx context.Context, e *ent.Endorsement) (*ent.Interaction, error) {
	if row, err := f.Credential(ctx, e); row == nil {
		return nil, err
	}
	return oneOf(ctx, e, func(e *ent.Endorsement) uuid.UUID { return e.InteractionID }, "interaction", f.Book.ByID)
}
