// Package credentials keeps signed credentials, from issue to expiry.
//
// An authorization envelope and an endorsement are credentials here too, since
// they are recorded, renewed, revoked and expire in the same way. The registry
// signs only its own: tier credentials and revocation lists. All others arrive
// signed by their issuers.
package credentials

import (
	"context"
	"time"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
	"github.com/exuvia-dev/exuvia/internal/trust/disclosure"
	"github.com/exuvia-dev/exuvia/internal/trust/interactions"
	"github.com/exuvia-dev/exuvia/internal/trust/ipr"
	"github.com/exuvia-dev/exuvia/protocol"
)

const day = 24 * time.Hour

// Status says whether a credential is in force.
type Status string

// The states of a credential.
const (
	Active  Status = "ACTIVE"
	Expired Status = "EXPIRED"
	Revoked Status = "REVOKED"
)

// Page is a page of credentials.
type Page = page.Page[*ent.Credential]

// Vault holds the credentials.
type Vault struct {
	DB           *store.DB
	Agents       *agent.Registry
	Interactions *interactions.Book
	IPRs         *ipr.Archive
	Declarations *declarations.Register
	Events       *events.Log
	Registrar    protocol.Signer
	// RevokeConsents ends those that an agent has given since a moment.
	RevokeConsents func(ctx context.Context, agent uuid.UUID, since time.Time) error
}

// Filter narrows a list of credentials. Endorsements have lists of their own,
// and are left out unless Type names them.
type Filter struct {
	Type            *string
	IncludeInactive bool
}

// Status reads the state of a credential or an endorsement off the clock.
func (v *Vault) Status(revokedAt *time.Time, expiresAt time.Time) Status {
	switch {
	case revokedAt != nil:
		return Revoked
	case expiresAt.After(v.DB.Now()):
		return Active
	}
	return Expired
}

// InForce selects the rows of credentials, or of endorsements, that are neither
// revoked nor expired.
func InForce(now time.Time) func(*sql.Selector) {
	return sql.AndPredicates(sql.FieldIsNull(credential.FieldRevokedAt), sql.FieldGT(credential.FieldExpiresAt, now))
}

// ByID returns those of the credentials that the caller may see.
func (v *Vault) ByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Credential, error) {
	rows, err := v.DB.Ent(ctx).Credential.Query().
		Where(store.AnyOf(credential.FieldID, ids), disclosure.Credentials(ctx, v.DB.Now())).All(ctx)
	return store.Keyed(rows, credentialID), err
}

// HeldBy returns, for each agent, a page of what it holds that the caller may see.
func (v *Vault) HeldBy(ctx context.Context, agents []uuid.UUID, filter Filter, request page.Request) (map[uuid.UUID]*Page, error) {
	return v.list(ctx, filter, func(c *ent.Credential) uuid.UUID { return c.SubjectID }).Pages(ctx, credential.FieldSubjectID, agents, request)
}

// IssuedBy is [Vault.HeldBy] for what each agent issued.
func (v *Vault) IssuedBy(ctx context.Context, agents []uuid.UUID, filter Filter, request page.Request) (map[uuid.UUID]*Page, error) {
	return v.list(ctx, filter, IssuerID).Pages(ctx, credential.FieldIssuerID, agents, request)
}

func (v *Vault) list(ctx context.Context, filter Filter, parent func(*ent.Credential) uuid.UUID) page.List[*ent.Credential] {
	now := v.DB.Now()
	where := []predicate.Credential{credential.TypeNEQ(protocol.TypeEndorsement), disclosure.Credentials(ctx, now)}
	if filter.Type != nil {
		where[0] = credential.Type(*filter.Type)
	}
	if !filter.IncludeInactive {
		where = append(where, InForce(now))
	}
	return page.List[*ent.Credential]{
		DB: v.DB, Table: credential.Table, Where: credential.And(where...),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Credential, error) {
			return v.DB.Ent(ctx).Credential.Query().Where(p).All(ctx)
		},
		Key: func(c *ent.Credential) page.Key { return page.Key{CreatedAt: c.CreatedAt, ID: c.ID, Parent: parent(c)} },
	}
}

// IssuerID returns the id of a credential's issuer, or the nil id for the registry.
func IssuerID(c *ent.Credential) uuid.UUID {
	if c.IssuerID == nil {
		return uuid.Nil
	}
	return *c.IssuerID
}

func credentialID(c *ent.Credential) uuid.UUID { return c.ID }
