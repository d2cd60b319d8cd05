package verify

import (
	"cmp"
	"context"
	"errors"

	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/protocol"
)

// bindingEnvelopes returns the envelopes whose minimums and quotas an action
// must keep to.
//
// An envelope is the whole of what its principal allows its agent. So once a
// principal has given an agent any, nothing else that it grants that agent counts
// without one that is in force and allows the action. This holds at every link
// of a chain, and another principal's envelope is no substitute. Otherwise an
// agent could get out through a puppet, and an envelope's end would set it free.
func (v *Verifier) bindingEnvelopes(ctx context.Context, chain []*link, action protocol.Action) (binding []*link, err error) {
	for i, l := range chain {
		envelopes, err := v.envelopesOver(ctx, l, action, i > 0)
		if err != nil {
			return nil, err
		}
		binding = append(binding, envelopes...)
	}
	return binding, nil
}

// envelopesOver returns all that allow the action, so that a renewal, which
// overlaps its predecessor, does not double a quota.
func (v *Verifier) envelopesOver(ctx context.Context, l *link, action protocol.Action, delegated bool) (allowing []*link, refusal error) {
	given, err := likeliestFirst(ctx, v.DB.Ent(ctx).Credential.Query().
		Where(credential.SubjectID(l.subject.ID), credential.IssuerDid(l.Issuer), credential.Type(protocol.TypeEnvelope)))
	if err != nil || len(given) == 0 {
		return nil, err
	}
	for _, envelope := range meantFor(action, given) {
		err := v.permits(ctx, envelope, action)
		if err == nil && delegated && envelope.Grant.DelegationDepth == 0 {
			err = fail(Delegation, "delegation_invalid", "it does not allow delegation")
		}
		failed, ok := errors.AsType[*failure](err)
		switch {
		case err == nil:
			allowing = append(allowing, envelope)
		case ok:
			refusal = cmp.Or(refusal, fail(failed.step, failed.reason, "under the envelope of %s: %s", l.Subject, failed.message))
		default:
			return nil, err
		}
	}
	if len(allowing) > 0 {
		return allowing, nil
	}
	return nil, refusal
}
