package disclosure

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/disclosuregrant"
	"github.com/exuvia-dev/exuvia/ent/endorsement"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	standardLifetime = 24 * time.Hour
	mostChosen       = 1000
)

// Grants holds the agents' choices of whom to show their records.
type Grants struct {
	DB     *store.DB
	Agents *agent.Registry
}

// Draft describes a grant.
type Draft struct {
	Verifier      string
	Level         disclosuregrant.Level
	CredentialIDs []uuid.UUID
	ExpiresAt     *time.Time
}

// Grant lets a verifier see the caller's record, in place of any earlier grant.
func (g *Grants) Grant(ctx context.Context, draft Draft) (*ent.DisclosureGrant, error) {
	now := g.DB.Now()
	expiry := *cmp.Or(draft.ExpiresAt, new(now.Add(standardLifetime)))
	switch {
	case draft.Level == disclosuregrant.LevelMinimal:
		return nil, fault.Invalid("level", "MINIMAL is public already; grant STANDARD or FULL")
	case !expiry.After(now):
		return nil, fault.Invalid("expiresAt", "expiresAt is in the past")
	}
	verifier, err := g.Agents.Require(ctx, "verifier", draft.Verifier)
	if err != nil {
		return nil, err
	}
	if err := exclusion.Check("verifier", verifier); err != nil {
		return nil, err
	}
	return store.InTx(ctx, g.DB, func(ctx context.Context) (*ent.DisclosureGrant, error) {
		me, _, err := g.Agents.HoldViewer(ctx)
		if err != nil {
			return nil, err
		}
		grants := g.DB.Ent(ctx).DisclosureGrant
		create := grants.Create().SetAgentID(me.ID).SetVerifierID(verifier.ID).SetLevel(draft.Level).SetCreatedAt(now).SetExpiresAt(expiry)
		if draft.CredentialIDs != nil {
			chosen, err := g.held(ctx, me.ID, draft.CredentialIDs)
			if err != nil {
				return nil, err
			}
			create.SetCredentialIds(chosen)
		}
		if _, err := grants.Delete().Where(disclosuregrant.AgentID(me.ID), disclosuregrant.VerifierID(verifier.ID)).Exec(ctx); err != nil {
			return nil, err
		}
		if err := audit.Write(ctx, g.DB, audit.Record{Action: audit.DisclosureGranted, Owner: me.ID, Object: &verifier.ID}); err != nil {
			return nil, err
		}
		return create.Save(ctx)
	})
}

// held returns the credentials that the ids name, each by itself or by its
// endorsement, if the agent holds them all.
func (g *Grants) held(ctx context.Context, agent uuid.UUID, ids []uuid.UUID) ([]uuid.UUID, error) {
	if ids = store.Pluck(ids, func(id uuid.UUID) uuid.UUID { return id }); len(ids) > mostChosen {
		return nil, fault.TooMuch("credentialIds", "a grant names at most %d credentials", mostChosen)
	}
	held, err := g.DB.Ent(ctx).Credential.Query().Where(credential.SubjectID(agent), store.AnyOf(credential.FieldID, ids)).IDs(ctx)
	if err != nil {
		return nil, err
	}
	endorsed, err := g.DB.Ent(ctx).Endorsement.Query().
		Where(endorsement.SubjectID(agent), store.AnyOf(endorsement.FieldID, ids)).QueryCredential().IDs(ctx)
	if err == nil && len(held)+len(endorsed) < len(ids) {
		return nil, fault.NotFound("credential").At("credentialIds")
	}
	return append(append([]uuid.UUID{}, held...), endorsed...), err
}

// Revoke ends the caller's grant to a verifier, and returns its id.
func (g *Grants) Revoke(ctx context.Context, verifierRef string) (uuid.UUID, error) {
	verifier, err := g.Agents.Require(ctx, "agent", verifierRef)
	if err != nil {
		return uuid.Nil, err
	}
	return store.InTx(ctx, g.DB, func(ctx context.Context) (uuid.UUID, error) {
		me, _, err := g.Agents.HoldViewer(ctx)
		if err != nil {
			return uuid.Nil, err
		}
		grants := g.DB.Ent(ctx).DisclosureGrant
		id, err := grants.Query().Where(disclosuregrant.AgentID(me.ID), disclosuregrant.VerifierID(verifier.ID)).OnlyID(ctx)
		if ent.IsNotFound(err) {
			return id, fault.NotFound("disclosure").At("agent")
		}
		if err == nil {
			err = grants.DeleteOneID(id).Exec(ctx)
		}
		if err != nil {
			return id, err
		}
		return id, audit.Write(ctx, g.DB, audit.Record{Action: audit.DisclosureRevoked, Owner: me.ID, Object: &verifier.ID})
	})
}

// List returns a page of the live grants that the caller gave or received.
func (g *Grants) List(ctx context.Context, request page.Request) (*page.Page[*ent.DisclosureGrant], error) {
	me := reader(ctx)
	return page.List[*ent.DisclosureGrant]{
		DB: g.DB, Table: disclosuregrant.Table,
		Where: disclosuregrant.And(
			disclosuregrant.Or(disclosuregrant.AgentID(me), disclosuregrant.VerifierID(me)), disclosuregrant.ExpiresAtGT(g.DB.Now())),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.DisclosureGrant, error) {
			return g.DB.Ent(ctx).DisclosureGrant.Query().Where(p).All(ctx)
		},
		Key: func(d *ent.DisclosureGrant) page.Key { return page.Key{CreatedAt: d.CreatedAt, ID: d.ID} },
	}.Page(ctx, request)
}

// Require returns nil if the caller may see the agent's record at this level.
func (g *Grants) Require(ctx context.Context, agent uuid.UUID, level disclosuregrant.Level) error {
	if level == disclosuregrant.LevelMinimal {
		return nil
	}
	me, err := caller.Agent(ctx)
	if err := cmp.Or(err, caller.From(ctx).Require(caller.TrustRead)); err != nil || me == agent {
		return err
	}
	granted, err := g.DB.Ent(ctx).DisclosureGrant.Query().Where(
		disclosuregrant.AgentID(agent), heldBy(me, g.DB.Now()), disclosuregrant.LevelIn(level, disclosuregrant.LevelFull)).Exist(ctx)
	if err == nil && !granted {
		return fault.Forbidden("this agent has not disclosed its record to you at %s; it can with grantDisclosure", level).Because("NOT_DISCLOSED")
	}
	return err
}
