package credentials

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agentkey"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/disclosuregrant"
	"github.com/exuvia-dev/exuvia/ent/principal"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Cleanup counts what a report of a stolen key undid.
type Cleanup struct {
	CredentialsRevoked    int
	InteractionsVoided    int
	IPRsVoided            int
	DeclarationsWithdrawn int
}

// ReportStolen undoes what one of the caller's retired keys signed since a
// moment. It goes by when the registry received each document, since a thief
// can write any date into one.
//
// What others signed stands, even on the evidence of a proof that this voids.
// Otherwise a false report would let an agent shed endorsements that it dislikes.
func (v *Vault) ReportStolen(ctx context.Context, publicKey string, since time.Time) (*Cleanup, error) {
	if since.After(v.DB.Now()) {
		return nil, fault.Invalid("since", "since is in the future")
	}
	return store.InTx(ctx, v.DB, func(ctx context.Context) (*Cleanup, error) {
		key, err := v.markStolen(ctx, publicKey, since)
		if err != nil {
			return nil, err
		}
		cleanup := &Cleanup{}
		if cleanup.InteractionsVoided, err = v.Interactions.VoidSignedBy(ctx, key, since); err != nil {
			return nil, err
		}
		if cleanup.IPRsVoided, err = v.IPRs.VoidSignedBy(ctx, key, since); err != nil {
			return nil, err
		}
		if cleanup.DeclarationsWithdrawn, err = v.Declarations.WithdrawSignedBy(ctx, key, since); err != nil {
			return nil, err
		}
		signed := credential.And(credential.IssuerID(key.AgentID), credential.KeyID(key.ID), credential.CreatedAtGTE(since))
		if cleanup.CredentialsRevoked, err = v.RevokeAll(ctx, KeyStolen, signed); err != nil {
			return nil, err
		}
		if err := v.closeBackDoors(ctx, key.AgentID, since); err != nil {
			return nil, err
		}
		return cleanup, audit.Write(ctx, v.DB, audit.Record{Action: audit.KeyReportedStolen, Owner: key.AgentID})
	})
}

// closeBackDoors ends the principals, disclosures and consents made since the theft. The
// key lets a thief sign in, and a principal of its own could deactivate the agent.
func (v *Vault) closeBackDoors(ctx context.Context, agent uuid.UUID, since time.Time) error {
	if _, err := v.dropPrincipals(ctx, agent, principal.CreatedAtGTE(since)); err != nil {
		return err
	}
	if err := v.RevokeConsents(ctx, agent, since); err != nil {
		return err
	}
	_, err := v.DB.Ent(ctx).DisclosureGrant.Delete().Where(disclosuregrant.AgentID(agent), disclosuregrant.CreatedAtGTE(since)).Exec(ctx)
	return err
}

func (v *Vault) markStolen(ctx context.Context, publicKey string, since time.Time) (*ent.AgentKey, error) {
	parsed, err := protocol.ParsePublicKey(publicKey)
	if err != nil {
		return nil, fault.Invalid("publicKey", "publicKey: %v", err)
	}
	me, _, err := v.Agents.HoldViewer(ctx)
	if err != nil {
		return nil, err
	}
	key, err := store.Optional(v.DB.Ent(ctx).AgentKey.Query().Where(agentkey.AgentID(me.ID), agentkey.PublicKey(parsed.String())).Only(ctx))
	switch {
	case err != nil:
		return nil, err
	case key == nil:
		return nil, fault.Invalid("publicKey", "you never had this key")
	case key.RetiredAt == nil:
		return nil, fault.Conflict("rotate this key out first, or the thief could simply sign again").At("publicKey").Because("KEY_CURRENT")
	case key.StolenAt != nil && key.StolenAt.Before(since):
		return key, nil
	}
	return v.DB.Ent(ctx).AgentKey.UpdateOne(key).SetStolenAt(since).Save(ctx)
}
