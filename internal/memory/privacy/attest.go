package privacy

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/consent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// An attestation is only its agent's word, so it has to be repeated now and then.
const (
	attestedFor    = 90 * 24 * time.Hour
	attestedAtMost = 365 * 24 * time.Hour
)

// mostAttested bounds the consents that one write can attest.
const mostAttested = 100

// Attestation is an agent's word that a party without a key has consented.
type Attestation struct {
	Leave
	Grantor string
}

// Attest records an attestation. It covers the caller's own entries alone.
func (s *Steward) Attest(ctx context.Context, a Attestation) (*ent.Consent, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	c, err := me.attestation(ctx, "grantor", a)
	if err != nil {
		return nil, err
	}
	return me.recorded(ctx, func(ctx context.Context) (*ent.Consent, error) {
		recorded, err := s.record(ctx, c)
		if err != nil {
			return nil, err
		}
		// Only now is an entry that it names in a compartment with that scope.
		return recorded, me.mayOpen(ctx, me.awaiting(c))
	})
}

// attestFor attests each grantor's consent to each grantee, for an entry that has
// a compartment of its own.
func (me *speaker) attestFor(ctx context.Context, entry uuid.UUID, grantors, grantees []string) error {
	switch {
	case len(grantors) == 0:
		return nil
	case len(grantees) == 0:
		return fault.Invalid("consentFrom", "consentFrom attests consent to the entry's grants, and it has none")
	case len(grantors)*len(grantees) > mostAttested:
		return fault.TooMuch("consentFrom", "that attests %d consents, and the limit is %d; grant to a group", len(grantors)*len(grantees), mostAttested)
	}
	if err := mayWiden(ctx); err != nil {
		return err
	}
	for _, grantor := range grantors {
		for _, to := range grantees {
			c, err := me.attestation(ctx, "consentFrom", Attestation{Leave{Grantee: to, Scope: entry.String()}, grantor})
			if err == nil {
				_, err = me.save(ctx, c)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (me *speaker) attestation(ctx context.Context, field string, a Attestation) (c *ent.Consent, err error) {
	now := me.DB.Now()
	c = &ent.Consent{Basis: consent.BasisAttested, HolderID: &me.ID, RecorderID: me.ID}
	if c.Grantor, err = me.parse(ctx, field, a.Grantor, individual); err != nil {
		return nil, err
	}
	if hasKey(c.Grantor) {
		return nil, fault.Forbidden("%s has a key, so only it can consent: signed in, or by signature", c.Grantor).At(field).Because("GRANTOR_HAS_KEY")
	}
	if a.ExpiresAt = cmp.Or(a.ExpiresAt, new(now.Add(attestedFor))); a.ExpiresAt.After(now.Add(attestedAtMost)) {
		return nil, fault.Invalid("expiresAt", "attested consent lasts 365 days at most")
	}
	return c, me.fill(ctx, c, a.Leave)
}

// Submit records a consent that its grantor has signed. One that is known is
// returned as it now is, so handing it in again never undoes a revocation.
func (s *Steward) Submit(ctx context.Context, document []byte) (*ent.Consent, error) {
	signed, err := agent.ParseDocument("document", document, protocol.ParseConsent)
	if err != nil {
		return nil, err
	}
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	c := &ent.Consent{Basis: consent.BasisSigned, RecorderID: me.ID, Document: signed.Bytes(), Hash: new(signed.Hash().String())}
	return me.recorded(ctx, func(ctx context.Context) (*ent.Consent, error) {
		if err := s.DB.Lock(ctx, *c.Hash); err != nil {
			return nil, err
		}
		grantor, err := s.Agents.Require(ctx, "document.grantor", signed.Grantor)
		if err != nil {
			return nil, err
		}
		if known, err := store.Optional(s.DB.Ent(ctx).Consent.Query().Where(consent.Hash(*c.Hash)).Only(ctx)); known != nil || err != nil {
			return known, err
		}
		if err := s.as(grantor).accept(ctx, c, signed); err != nil {
			return nil, fault.Under("document", err)
		}
		return s.save(ctx, c)
	})
}

func (me *speaker) accept(ctx context.Context, c *ent.Consent, signed *protocol.Consent) error {
	key, err := protocol.ParsePublicKey(me.PublicKey)
	switch {
	case err != nil:
		return err
	case !signed.SignedBy(key):
		return fault.Invalid("signature", "this is not the grantor's current key's signature of the consent in JCS without it").Because("WRONG_SIGNATURE")
	case signed.IssuedAt.After(me.DB.Now().Add(protocol.ClockSkew)):
		return fault.Invalid("issued_at", "issued_at is in the future")
	case agent.IsRestricted(me.Agent):
		return fault.Conflict("%s is %s, and can give no new consent", me.Did, me.State).Because("AGENT_RESTRICTED")
	case me.Excluded:
		return exclusion.Check("grantor", me.Agent)
	}
	var holder *string
	if signed.Holder != "" {
		holder = &signed.Holder
	}
	c.Grantor = me.entity
	if err := me.fillFor(ctx, c, Leave{Grantee: signed.Grantee, Scope: signed.Scope, Delegation: signed.Delegation, ExpiresAt: signed.ExpiresAt}, holder); err != nil {
		return err
	}
	if err := me.isolate(ctx, c); err != nil {
		return err
	}
	// A holder could have kept a second signature back, to hand in after a revocation.
	revoked, err := me.DB.Ent(ctx).Consent.Query().Where(twins(c), consent.RevokedAtGTE(signed.IssuedAt)).Exist(ctx)
	if err == nil && revoked {
		return fault.Conflict("the grantor has revoked this consent since it signed").Because("CONSENT_REVOKED")
	}
	return err
}
