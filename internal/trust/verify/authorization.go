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

// authorize needs one credential or envelope that allows the action. If none
// does, it reports on the first that names the permission, as the one meant.
func (v *Verifier) authorize(ctx context.Context, a *ent.Agent, claim Claim, action protocol.Action, verdict *Verdict) (envelopes []*link, err error) {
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
	var refusal error
	for _, l := range meantFor(action, candidates) {
		chain, err := v.allows(ctx, l, action, root)
		if err == nil {
			envelopes, err = v.bindingEnvelopes(ctx, chain, action)
		}
		if err == nil {
			verdict.describe(chain)
			return envelopes, nil
		}
		if _, failed := errors.AsType[*failure](err); !failed {
			return nil, err
		}
		refusal = cmp.Or(refusal, err)
	}
	return nil, refusal
}

// meantFor returns the candidates that name the action's permission, or else the
// first, to be refused for lacking it.
func meantFor(action protocol.Action, candidates []*link) []*link {
	meant := slices.DeleteFunc(slices.Clone(candidates), func(l *link) bool { return l.CheckPermission(action) != nil })
	if len(meant) == 0 {
		return candidates[:1]
	}
	return meant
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
	found, err := likeliestFirst(ctx, held.Clone().Where(credentials.FromPrincipal))
	if err != nil || len(found) > 0 {
		return found, err
	}
	if offered, err := held.Exist(ctx); err != nil || offered {
		return nil, cmp.Or(err, notAccepted(Credential))
	}
	return nil, fail(Credential, "no_credential", "%s holds no credential or envelope that grants anything", a.Did)
}

// likeliestFirst puts those that have ended last, where they serve to say why
// there is no other.
func likeliestFirst(ctx context.Context, query *ent.CredentialQuery) ([]*link, error) {
	rows, err := query.Order(credential.ByRevokedAt(sql.OrderDesc(), sql.OrderNullsFirst()), credential.ByExpiresAt(sql.OrderDesc())).
		Limit(mostCandidates).All(ctx)
	found := make([]*link, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		found[i], err = linkOf(rows[i])
	}
	return found, err
}

func (v *Verifier) allows(ctx context.Context, l *link, action protocol.Action, root string) ([]*link, error) {
	if err := v.permits(ctx, l, action); err != nil {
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

func (v *Verifier) permits(ctx context.Context, l *link, action protocol.Action) error {
	return cmp.Or(v.checkLink(ctx, l), failIf(Permission, l.CheckPermission(action)), failIf(Scope, l.CheckScope(action, v.DB.Now())))
}
