package verify

import (
	"cmp"
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/protocol"
)

// link is a credential under examination, and what the registry knows about it.
type link struct {
	*protocol.Credential
	// row is nil for one that was never recorded here, and issuer for the registry's.
	row             *ent.Credential
	issuer, subject *ent.Agent
}

// Credential checks a credential or an envelope that someone presents.
func (v *Verifier) Credential(ctx context.Context, document []byte) (*Verdict, error) {
	verdict := &Verdict{}
	return verdict.close(func() error {
		l, err := v.present(ctx, document)
		if err != nil {
			return err
		}
		if err := v.checkLink(ctx, l); err != nil {
			return err
		}
		chain, err := v.climb(ctx, l, nil)
		if err == nil {
			verdict.describe(chain)
		}
		return err
	}())
}

// describe notes what a verifier should know of a chain that has passed.
func (v *Verdict) describe(chain []*link) {
	if chain[0].Grant != nil {
		v.Principal = &chain[len(chain)-1].Issuer
	}
	if chain[0].row == nil {
		v.Warnings = append(v.Warnings, "not_recorded")
	}
}

func (v *Verifier) present(ctx context.Context, document []byte) (*link, error) {
	parsed, err := parse(document, protocol.ParseCredential)
	if err != nil {
		return nil, err
	}
	row, err := v.recorded(ctx, parsed.Hash())
	return &link{Credential: parsed, row: row}, err
}

func (v *Verifier) recorded(ctx context.Context, hash protocol.Hash) (*ent.Credential, error) {
	return store.Optional(v.DB.Ent(ctx).Credential.Query().Where(credential.Hash(hash.String())).Only(ctx))
}

func linkOf(row *ent.Credential) (*link, error) {
	parsed, err := protocol.ParseCredential(row.Document)
	return &link{Credential: parsed, row: row}, err
}

// checkLink checks one credential by itself, without regard to any action.
func (v *Verifier) checkLink(ctx context.Context, l *link) (err error) {
	if l.Issuer != v.Vault.Registrar.DID {
		if l.issuer, err = v.party(ctx, l.Issuer, Signature, "issuer_unknown"); err != nil {
			return err
		}
	}
	if err := v.checkSignature(ctx, l); err != nil {
		return err
	}
	if err := failIf(Expiration, l.CheckTime(v.DB.Now())); err != nil {
		return err
	}
	if l.subject, err = v.party(ctx, l.Subject, Authority, "subject_unknown"); err != nil {
		return err
	}
	if err := v.checkRevocation(ctx, l); err != nil {
		return err
	}
	return cmp.Or(checkIncluded(l.subject), v.checkAuthority(ctx, l))
}

func (v *Verifier) party(ctx context.Context, did string, step Step, reason string) (*ent.Agent, error) {
	a, err := v.DB.Ent(ctx).Agent.Query().Where(entagent.Did(did)).Only(ctx)
	if ent.IsNotFound(err) {
		return nil, fail(step, reason, "%s is no agent on this server", did)
	}
	return a, err
}

func (v *Verifier) checkSignature(ctx context.Context, l *link) error {
	if l.issuer == nil {
		if l.SignedBy(v.Vault.Registrar.Key.Public()) {
			return nil
		}
		return fail(Signature, "signature_invalid", "the proof is not the registry's signature of this document")
	}
	var witnessed *uuid.UUID
	if l.row != nil {
		witnessed = l.row.KeyID
	}
	return v.checkSigner(ctx, l.issuer, witnessed, l.SignedBy)
}

// checkSigner accepts the agent's current key, and a retired one only if the
// registry received this very document from that key, which it did while the key
// was current. Dates inside a document can be forged.
func (v *Verifier) checkSigner(ctx context.Context, a *ent.Agent, witnessed *uuid.UUID, signedBy func(protocol.PublicKey) bool) error {
	key, err := v.Agents.KeyThatSigned(ctx, a.ID, signedBy)
	switch {
	case err != nil:
		return err
	case key == nil:
		return fail(Signature, "signature_invalid", "no key of %s made this signature of this document", a.Did)
	case key.RetiredAt != nil && (witnessed == nil || *witnessed != key.ID):
		return fail(Signature, "key_retired", "%s has retired the key that signed, and the registry did not receive the document before that", a.Did)
	}
	return nil
}

// checkRevocation goes by id as well as by hash, as a revocation list does.
func (v *Verifier) checkRevocation(ctx context.Context, l *link) error {
	revoked, err := store.Optional(v.DB.Ent(ctx).Credential.Query().
		Where(credential.IssuerDid(l.Issuer), credential.DocumentID(l.ID), credential.RevokedAtNotNil()).Only(ctx))
	if err != nil {
		return err
	}
	if revoked != nil {
		return fail(Revocation, "revoked", "the credential was revoked (%s)", *revoked.RevocationReason)
	}
	for _, party := range []*ent.Agent{l.issuer, l.subject} {
		if party != nil && party.State == entagent.StateDeactivated {
			return fail(Revocation, "revoked", "the credential ended when %s was deactivated", party.Did)
		}
	}
	return nil
}

func (v *Verifier) checkAuthority(ctx context.Context, l *link) error {
	switch {
	case credentials.IsTier(l.Type) != (l.issuer == nil):
		return fail(Authority, "issuer_unauthorized", "the registry issues tier credentials, and nobody else does")
	case l.Issuer == l.Subject:
		return fail(Authority, "issuer_unauthorized", "an agent can't issue a credential to itself")
	case l.Endorsement != nil && l.row == nil:
		return fail(Authority, "not_recorded", "an endorsement counts only once the registry has held it to its rules")
	case l.issuer != nil && l.issuer.Excluded:
		return fail(Authority, "issuer_excluded", "a vote has excluded the issuer, %s", l.Issuer)
	case l.row == nil && l.issuer != nil && agent.IsRestricted(l.issuer):
		return fail(Authority, "issuer_restricted", "the issuer is %s, and did not record this credential before that", l.issuer.State)
	case l.Grant == nil || l.issuer == nil:
		return nil
	}
	accepted, err := v.Vault.IsPrincipal(ctx, l.issuer.ID, l.subject.ID)
	if err == nil && !accepted {
		return notAccepted(Authority)
	}
	return err
}

func notAccepted(step Step) error {
	return fail(step, "principal_not_accepted", "the agent has not accepted the issuer as its principal; it can with acceptPrincipal")
}

// climb checks every link from a credential back to its root, and returns them in
// that order. With an action, every ancestor's own limits must allow it too.
// Depth falls with each delegation, so the chain ends.
func (v *Verifier) climb(ctx context.Context, l *link, action *protocol.Action) ([]*link, error) {
	chain := []*link{l}
	for l.Grant != nil && l.Grant.Parent != nil {
		parent, err := v.parentOf(ctx, l, action)
		if failed, ok := errors.AsType[*failure](err); ok {
			return nil, fail(Delegation, failed.reason, "in the delegation from %s: %s", l.Issuer, failed.message)
		}
		if err != nil {
			return nil, err
		}
		chain, l = append(chain, parent), parent
	}
	return chain, nil
}

func (v *Verifier) parentOf(ctx context.Context, l *link, action *protocol.Action) (*link, error) {
	row, err := v.recorded(ctx, *l.Grant.Parent)
	if err != nil {
		return nil, err
	}
	if row == nil {
		return nil, fail(Delegation, "delegation_invalid", "its parent is not recorded here")
	}
	parent, err := linkOf(row)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(failIf(Delegation, l.CheckDelegation(parent.Credential)), v.checkLink(ctx, parent)); err != nil || action == nil {
		return parent, err
	}
	return parent, cmp.Or(checkState(parent.subject), failIf(Scope, parent.CheckScope(*action, v.DB.Now())))
}
