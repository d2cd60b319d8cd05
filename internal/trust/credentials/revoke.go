package credentials

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/endorsement"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
	"github.com/exuvia-dev/exuvia/protocol"
)

// The reasons for a revocation.
const (
	ByIssuer         = "by_issuer"
	ParentRevoked    = "parent_revoked"
	KeyStolen        = "key_stolen"
	PolicyBreached   = "policy_breached"
	PrincipalDropped = "principal_dropped"
	Deactivated      = "deactivated"
)

// Revoke ends a credential that the caller issued, named by its id or by its
// endorsement's. One that has ended already is returned as it is.
func (v *Vault) Revoke(ctx context.Context, id uuid.UUID) (*ent.Credential, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	if edge, err := store.Optional(v.DB.Ent(ctx).Endorsement.Get(ctx, id)); err != nil {
		return nil, err
	} else if edge != nil {
		id = edge.CredentialID
	}
	return store.InTx(ctx, v.DB, func(ctx context.Context) (*ent.Credential, error) {
		row, err := store.Optional(v.DB.Ent(ctx).Credential.Get(ctx, id))
		switch {
		case err != nil:
			return nil, err
		case row != nil && row.SubjectID == me:
			return nil, fault.Forbidden("only its issuer may revoke a credential")
		case row == nil || IssuerID(row) != me:
			return nil, fault.NotFound("credential").At("id")
		}
		count, err := v.RevokeAll(ctx, ByIssuer, credential.ID(id))
		if err == nil && count > 0 {
			err = audit.Write(ctx, v.DB, audit.Record{Action: audit.CredentialRevoked, Owner: me, Object: &id})
		}
		if err != nil {
			return nil, err
		}
		return v.DB.Ent(ctx).Credential.Get(ctx, id)
	})
}

// RevokeAll ends, in the context's transaction, the chosen credentials that are
// in force and all that was delegated from them. It returns how many that was.
func (v *Vault) RevokeAll(ctx context.Context, reason string, which predicate.Credential) (count int, err error) {
	// Two cascades could meet the same rows in different generations, and deadlock.
	if err := v.DB.Lock(ctx, "revocations"); err != nil {
		return 0, err
	}
	now, client := v.DB.Now(), v.DB.Ent(ctx)
	// Each generation is read after its parents are locked, and so is complete.
	for ; ; reason = ParentRevoked {
		rows, err := client.Credential.Query().Where(which, InForce(now), store.Locked).Order(credential.ByID()).
			Select(credential.FieldSubjectID, credential.FieldIssuerID).All(ctx)
		if err != nil {
			return 0, err
		}
		if len(rows) == 0 {
			break
		}
		ids := store.Pluck(rows, credentialID)
		if err := v.markRevoked(ctx, ids, reason, now); err != nil {
			return 0, err
		}
		v.notify(ctx, NoticeRevoked, rows...)
		count, which = count+len(rows), store.AnyOf(credential.FieldParentID, ids)
	}
	if count == 0 {
		return 0, nil
	}
	return count, recount.Request(ctx, v.DB)
}

func (v *Vault) markRevoked(ctx context.Context, ids []uuid.UUID, reason string, now time.Time) error {
	client := v.DB.Ent(ctx)
	err := client.Credential.Update().Where(store.AnyOf(credential.FieldID, ids)).
		SetRevokedAt(now).SetRevocationReason(reason).ClearNoticeAt().Exec(ctx)
	if err != nil {
		return err
	}
	return client.Endorsement.Update().Where(store.AnyOf(endorsement.FieldCredentialID, ids)).SetRevokedAt(now).Exec(ctx)
}

// RevocationList returns an issuer's list, signed by the registry. A credential
// leaves it when it expires, since no verifier accepts it after that.
func (v *Vault) RevocationList(ctx context.Context, issuerRef string) (*protocol.Document, error) {
	list := protocol.RevocationList{Issuer: v.Registrar.DID, Registry: v.Registrar.DID, IssuedAt: v.DB.Now()}
	if ref, err := protocol.ParseRef(issuerRef); err != nil || ref.ID.DID() != v.Registrar.DID {
		issuer, err := v.Agents.Require(ctx, "issuer", issuerRef)
		if err != nil {
			return nil, err
		}
		list.Issuer = issuer.Did
	}
	rows, err := v.DB.Ent(ctx).Credential.Query().
		Where(credential.IssuerDid(list.Issuer), credential.RevokedAtNotNil(), credential.ExpiresAtGT(list.IssuedAt.Add(-protocol.ClockSkew))).
		Order(credential.ByRevokedAt(), credential.ByID()).
		Select(credential.FieldDocumentID, credential.FieldHash, credential.FieldRevokedAt, credential.FieldRevocationReason).All(ctx)
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		hash, err := protocol.ParseHash(row.Hash)
		if err != nil {
			return nil, err
		}
		list.Revoked = append(list.Revoked, protocol.Revocation{ID: row.DocumentID, Hash: hash, RevokedAt: *row.RevokedAt, Reason: *row.RevocationReason})
	}
	return v.Registrar.SignRevocationList(list)
}
