package credentials

import (
	"cmp"
	"context"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
	"github.com/exuvia-dev/exuvia/protocol"
)

// filing is a credential on its way into the vault.
type filing struct {
	*protocol.Credential
	// issuer is nil for the registry.
	issuer         *agent.Held
	subject        uuid.UUID
	parent, renews *uuid.UUID
}

// Issue records a credential that the caller has signed, held to the rules of its
// type. One that is already recorded is returned as it now is.
func (v *Vault) Issue(ctx context.Context, document []byte, renews *uuid.UUID) (*ent.Credential, error) {
	parsed, err := agent.ParseDocument("document", document, protocol.ParseCredential)
	if err != nil {
		return nil, err
	}
	return v.issue(ctx, parsed, renews)
}

func (v *Vault) issue(ctx context.Context, parsed *protocol.Credential, renews *uuid.UUID) (*ent.Credential, error) {
	if IsTier(parsed.Type) {
		return nil, fault.Forbidden("only the registry issues tier credentials")
	}
	return store.InTx(ctx, v.DB, func(ctx context.Context) (*ent.Credential, error) {
		parties, err := v.Agents.Hold(ctx, "document", parsed.Issuer, parsed.Subject)
		if err != nil {
			return nil, err
		}
		f := &filing{Credential: parsed, issuer: parties[0], subject: parties[1].ID, renews: renews}
		if f.issuer.ID != caller.From(ctx).AgentID {
			return nil, fault.Forbidden("only its issuer may record a credential")
		}
		known, err := store.Optional(v.DB.Ent(ctx).Credential.Query().Where(credential.Hash(parsed.Hash().String())).Only(ctx))
		if err != nil || known != nil {
			return known, err
		}
		if err := v.check(ctx, f); err != nil {
			return nil, err
		}
		row, err := v.file(ctx, f)
		if err != nil {
			return nil, err
		}
		if err := v.apply(ctx, f, row); err != nil {
			return nil, err
		}
		return row, audit.Write(ctx, v.DB, audit.Record{Action: audit.CredentialIssued, Owner: f.issuer.ID, Object: &row.ID})
	})
}

func (v *Vault) check(ctx context.Context, f *filing) error {
	if !f.SignedBy(f.issuer.Key) {
		return fault.Invalid("document.proof", "the proof is not your current key's signature of the document in JCS without its proof").
			Because("WRONG_SIGNATURE")
	}
	if f.subject == f.issuer.ID {
		return fault.Invalid("document", "an agent can't issue a credential to itself").Because("SELF_ISSUED")
	}
	if refusal := f.CheckTime(v.DB.Now()); refusal != nil {
		return refused(refusal)
	}
	if err := v.checkVolume(ctx, f); err != nil {
		return err
	}
	if f.renews != nil {
		renewable, err := v.DB.Ent(ctx).Credential.Query().
			Where(credential.ID(*f.renews), credential.IssuerID(f.issuer.ID), credential.SubjectID(f.subject), credential.Type(f.Type)).Exist(ctx)
		if err != nil || !renewable {
			return cmp.Or(err, error(fault.Invalid("renews", "renews must be a credential of the same type that you issued to the same agent")))
		}
	}
	if f.Grant != nil && f.Grant.Parent != nil {
		return v.checkParent(ctx, f)
	}
	return nil
}

// checkParent locks the parent, so that a revocation of it either comes first
// or finds this child to cascade to.
func (v *Vault) checkParent(ctx context.Context, f *filing) error {
	row, err := v.DB.Ent(ctx).Credential.Query().
		Where(credential.Hash(f.Grant.Parent.String()), credential.SubjectID(f.issuer.ID), InForce(v.DB.Now())).ForShare().Only(ctx)
	if ent.IsNotFound(err) {
		return fault.Invalid("document.credentialSubject.parent_hash", "parent_hash must name an active credential that you hold here").
			Because("DELEGATION_INVALID")
	}
	if err != nil {
		return err
	}
	parent, err := protocol.ParseCredential(row.Document)
	if err != nil {
		return err
	}
	if refusal := f.CheckDelegation(parent); refusal != nil {
		return refused(refusal)
	}
	f.parent = &row.ID
	return nil
}

func (v *Vault) file(ctx context.Context, f *filing) (*ent.Credential, error) {
	now := v.DB.Now()
	create := v.DB.Ent(ctx).Credential.Create().
		SetDocument(f.Bytes()).SetDocumentID(f.ID).SetHash(f.Hash().String()).SetType(f.Type).SetGrants(f.Grant != nil).
		SetIssuerDid(f.Issuer).SetSubjectID(f.subject).SetNillableParentID(f.parent).SetNillableRenewsID(f.renews).
		SetIssuedAt(f.IssuedAt).SetExpiresAt(f.ExpiresAt).SetCreatedAt(now).SetNoticeAt(f.ExpiresAt.Add(-noticePeriod))
	if f.issuer != nil {
		create.SetIssuerID(f.issuer.ID).SetKeyID(f.issuer.KeyID)
	} else {
		create.SetNoticeAt(f.ExpiresAt) // The registry renews its own, so nobody needs warning.
	}
	row, err := create.Save(ctx)
	if store.Duplicate(err, credential.FieldDocumentID) {
		return nil, fault.Conflict("you have already issued another credential with this id; give each its own").At("document.id")
	}
	if err != nil {
		return nil, err
	}
	v.notify(ctx, NoticeIssued, row)
	return row, anchor.Add(ctx, v.DB, leaf.KindCredential, row.ID, f.Hash())
}

// apply gives an endorsement its edge, and an envelope's policy its row.
func (v *Vault) apply(ctx context.Context, f *filing, row *ent.Credential) (err error) {
	switch {
	case f.Endorsement != nil:
		err = v.link(ctx, f, row)
	case f.Policy != nil:
		err = v.DB.Ent(ctx).AccessPolicy.Create().
			SetEnvelopeID(row.ID).SetMinimum(f.Policy.MinimumScore.InexactFloat64()).SetAction(f.Policy.Action).
			SetOnScore(f.Policy.OnScoreChange).SetOnViolation(f.Policy.OnViolation).SetSince(row.CreatedAt).Exec(ctx)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	return recount.Request(ctx, v.DB, row.ExpiresAt)
}

func refused(refusal *protocol.Refusal) error {
	return fault.Invalid("document", "%s", refusal.Message).Because(strings.ToUpper(refusal.Reason))
}
