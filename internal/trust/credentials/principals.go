package credentials

import (
	"context"
	"slices"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/principal"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

const mostPrincipals = 20

// FromPrincipal selects the credentials whose holders have accepted their
// issuers. Without that, a stranger's envelope could suspend anyone.
func FromPrincipal(s *sql.Selector) {
	s.Where(sql.ExprP("EXISTS (SELECT FROM principals WHERE agent_id = " + s.C(credential.FieldSubjectID) +
		" AND principal_id = " + s.C(credential.FieldIssuerID) + ")"))
}

// IsPrincipal reports whether an agent has accepted another as its principal.
func (v *Vault) IsPrincipal(ctx context.Context, agent, of uuid.UUID) (bool, error) {
	return v.DB.Ent(ctx).Principal.Query().Where(principal.AgentID(of), principal.PrincipalID(agent)).Exist(ctx)
}

// AcceptPrincipal lets an agent's envelopes and credentials for the caller count.
func (v *Vault) AcceptPrincipal(ctx context.Context, ref string) (*ent.Agent, error) {
	return v.changePrincipal(ctx, ref, audit.PrincipalAccepted, func(ctx context.Context, me, other *ent.Agent, accepted []uuid.UUID) (bool, error) {
		switch {
		case me.ID == other.ID:
			return false, fault.Invalid("agent", "an agent can't be its own principal")
		case slices.Contains(accepted, other.ID):
			return false, nil
		case other.Excluded:
			return false, exclusion.Check("agent", other)
		case len(accepted) >= mostPrincipals:
			return false, fault.TooMuch("agent", "an agent has at most %d principals; drop one first", mostPrincipals)
		}
		return true, v.DB.Ent(ctx).Principal.Create().SetAgentID(me.ID).SetPrincipalID(other.ID).SetCreatedAt(v.DB.Now()).Exec(ctx)
	})
}

// DropPrincipal undoes [Vault.AcceptPrincipal], and revokes what that principal
// granted the caller. So the principal hears of it, and an agent can't step out
// from under a policy for a while and then take up its powers again.
func (v *Vault) DropPrincipal(ctx context.Context, ref string) (*ent.Agent, error) {
	return v.changePrincipal(ctx, ref, audit.PrincipalDropped, func(ctx context.Context, me, other *ent.Agent, _ []uuid.UUID) (bool, error) {
		dropped, err := v.dropPrincipals(ctx, me.ID, principal.PrincipalID(other.ID))
		return dropped > 0, err
	})
}

func (v *Vault) dropPrincipals(ctx context.Context, agent uuid.UUID, which predicate.Principal) (int, error) {
	principals := v.DB.Ent(ctx).Principal
	ids, err := principals.Query().Where(principal.AgentID(agent), which).QueryPrincipal().IDs(ctx)
	if err != nil || len(ids) == 0 {
		return 0, err
	}
	granted := credential.And(credential.SubjectID(agent), credential.Grants(true), store.AnyOf(credential.FieldIssuerID, ids))
	if _, err := v.RevokeAll(ctx, PrincipalDropped, granted); err != nil {
		return 0, err
	}
	return principals.Delete().Where(principal.AgentID(agent), which).Exec(ctx)
}

type principalChange func(ctx context.Context, me, other *ent.Agent, accepted []uuid.UUID) (changed bool, err error)

// changePrincipal returns the caller.
func (v *Vault) changePrincipal(ctx context.Context, ref, action string, change principalChange) (*ent.Agent, error) {
	other, err := v.Agents.Require(ctx, "agent", ref)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, v.DB, func(ctx context.Context) (*ent.Agent, error) {
		me, _, err := v.Agents.HoldViewer(ctx)
		if err != nil {
			return nil, err
		}
		accepted, err := v.DB.Ent(ctx).Principal.Query().Where(principal.AgentID(me.ID)).QueryPrincipal().IDs(ctx)
		if err != nil {
			return nil, err
		}
		if changed, err := change(ctx, me, other, accepted); err != nil || !changed {
			return me, err
		}
		if err := recount.Request(ctx, v.DB); err != nil {
			return nil, err
		}
		return me, audit.Write(ctx, v.DB, audit.Record{Action: action, Owner: me.ID, Object: &other.ID})
	})
}

// Principals returns each agent's principals, as far as the caller is one of the two.
func (v *Vault) Principals(ctx context.Context, agents []uuid.UUID) (map[uuid.UUID][]*ent.Agent, error) {
	me := caller.From(ctx).AgentID
	rows, err := v.DB.Ent(ctx).Principal.Query().
		Where(store.AnyOf(principal.FieldAgentID, agents), principal.Or(principal.AgentID(me), principal.PrincipalID(me))).
		Order(principal.ByID()).WithPrincipal().All(ctx)
	grouped := map[uuid.UUID][]*ent.Agent{}
	for _, row := range rows {
		grouped[row.AgentID] = append(grouped[row.AgentID], row.Edges.Principal)
	}
	return grouped, err
}
