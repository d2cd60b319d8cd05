package verify

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"entgo.io/ent/dialect/sql"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/protocol"
)

// mostCandidates bounds the credentials that one verification tries.
const mostCandidates = 100

// Claim says that an agent may do something.
type Claim struct {
	Agent  string
	Action *Action
	// Credential is what the agent presents, if anything.
	Credential json.RawMessage
	// Principal, if given, must be at the root of the authorization.
	Principal *string
}

// authority is what allows an action.
type authority struct {
	principal string
	// envelopes bind the action, each with its minimum score and its quota.
	envelopes []*link
}

// Authorization is the flow of section 3.3.
func (v *Verifier) Authorization(ctx context.Context, claim Claim) (*Verdict, error) {
	action, err := claim.Action.parse()
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{}
	a, err := v.resolve(ctx, claim.Agent)
	if err == nil {
		_, err = v.authorize(ctx, a, claim, action, verdict)
	}
	return verdict.close(err)
}

// authorize needs one credential or envelope that allows the action. An envelope
// is the whole of what its agent may do, so if the agent has any, one of them
// must allow the action as well.
func (v *Verifier) authorize(ctx context.Context, a *ent.Agent, claim Claim, action protocol.Action, verdict *Verdict) (*authority, error) {
	if err := checkState(a); err != nil {
		return nil, err
	}
	candidates, err := v.candidates(ctx, a, claim.Credential)
	if err != nil {
		return nil, err
	}
	root, err := v.wantedRoot(ctx, claim.Principal)
	if err != nil {
		return nil, err
	}
	chains, err := v.try(ctx, candidates, action, root)
	if err != nil {
		return nil, err
	}
	chain := chains[0]
	envelopes, err := v.bindingEnvelopes(ctx, a, action, chain)
	if err != nil {
		return nil, err
	}
	found := &authority{principal: chain[len(chain)-1].Issuer, envelopes: envelopes}
	verdict.Principal = &found.principal
	return found, nil
}

func (v *Verifier) wantedRoot(ctx context.Context, ref *string) (did string, err error) {
	if ref == nil {
		return "", nil
	}
	principal, err := v.Agents.Require(ctx, "principal", *ref)
	if err != nil {
		return "", err
	}
	return principal.Did, nil
}

func (v *Verifier) candidates(ctx context.Context, a *ent.Agent, presented json.RawMessage) ([]*link, error) {
	if presented != nil {
		l, err := v.present(ctx, presented)
		if err == nil && (l.Subject != a.Did || l.Grant == nil) {
			err = fail(Credential, "no_credential", "the credential presented grants nothing to %s", a.Did)
		}
		return []*link{l}, err
	}
	held := v.DB.Ent(ctx).Credential.Query().Where(credential.SubjectID(a.ID), credential.Grants(true))
	// Those that have ended come last, and serve to say why there is no other.
	found, err := links(held.Clone().Where(credentials.FromPrincipal).
		Order(credential.ByRevokedAt(sql.OrderDesc(), sql.OrderNullsFirst()), credential.ByExpiresAt(sql.OrderDesc())).Limit(mostCandidates).All(ctx))
	if err != nil || len(found) > 0 {
		return found, err
	}
	if offered, err := held.Exist(ctx); err != nil || offered {
		return nil, cmp.Or(err, notAccepted(Credential))
	}
	return nil, fail(Credential, "no_credential", "%s holds no credential or envelope that grants anything", a.Did)
}

func links(rows []*ent.Credential, err error) ([]*link, error) {
	found := make([]*link, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		found[i], err = linkOf(rows[i])
	}
	return found, err
}

// try returns the chain of each candidate that allows the action. If none does,
// it reports on the first that names the permission, as the one that was meant.
func (v *Verifier) try(ctx context.Context, candidates []*link, action protocol.Action, root string) (chains [][]*link, refusal error) {
	meant := slices.DeleteFunc(slices.Clone(candidates), func(l *link) bool { return l.CheckPermission(action) != nil })
	if len(meant) == 0 {
		meant = candidates[:1]
	}
	for _, l := range meant {
		chain, err := v.allows(ctx, l, action, root)
		if _, failed := errors.AsType[*failure](err); err != nil && !failed {
			return nil, err
		}
		if refusal = cmp.Or(refusal, err); err == nil {
			chains = append(chains, chain)
		}
	}
	if len(chains) == 0 {
		return nil, refusal
	}
	return chains, nil
}

func (v *Verifier) allows(ctx context.Context, l *link, action protocol.Action, root string) ([]*link, error) {
	err := cmp.Or(v.checkLink(ctx, l), failIf(Permission, l.CheckPermission(action)), failIf(Scope, l.CheckScope(action, v.DB.Now())))
	if err != nil {
		return nil, err
	}
	if l.Constraints != nil && l.row == nil {
		return nil, fail(Authority, "not_recorded", "an envelope counts only once it is recorded, since its quota and policy are kept here")
	}
	chain, err := v.climb(ctx, l, &action)
	if err == nil && root != "" && chain[len(chain)-1].Issuer != root {
		return nil, fail(Delegation, "principal_mismatch", "the authorization does not come from %s", root)
	}
	return chain, err
}

// bindingEnvelopes returns the envelopes in the chain, and all of the agent's own
// that allow the action. All are charged, or a renewal would double a quota.
func (v *Verifier) bindingEnvelopes(ctx context.Context, a *ent.Agent, action protocol.Action, chain []*link) ([]*link, error) {
	envelopes := slices.DeleteFunc(slices.Clone(chain[1:]), func(l *link) bool { return l.Constraints == nil })
	own, err := links(v.DB.Ent(ctx).Credential.Query().
		Where(credential.SubjectID(a.ID), credential.Type(protocol.TypeEnvelope), credentials.InForce(v.DB.Now()), credentials.FromPrincipal).
		Order(credential.ByExpiresAt(sql.OrderDesc())).Limit(mostCandidates).All(ctx))
	if err != nil || len(own) == 0 {
		return envelopes, err
	}
	allowing, err := v.try(ctx, own, action, "")
	for _, chain := range allowing {
		envelopes = append(envelopes, chain[0])
	}
	return envelopes, err
}
