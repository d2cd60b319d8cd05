package verify

import (
	"context"
	"strings"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/party"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/internal/trust/interactions"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
	"github.com/exuvia-dev/exuvia/protocol"
)

// endorsementsChecked bounds the signatures that one verification checks again.
// Each was checked when it was received.
const endorsementsChecked = 100

// History is the flow of section 3.4.
func (v *Verifier) History(ctx context.Context, ref string, leastInteractions int) (*Verdict, error) {
	verdict := &Verdict{}
	a, err := v.resolve(ctx, ref)
	if err == nil {
		err = v.checkHistory(ctx, a, leastInteractions, verdict)
	}
	return verdict.close(err)
}

func (v *Verifier) checkHistory(ctx context.Context, a *ent.Agent, leastInteractions int, verdict *Verdict) error {
	// Interactions are not public, so the failure does not say how many there are.
	count, err := v.DB.Ent(ctx).Party.Query().Where(party.AgentID(a.ID), party.HasInteractionWith(interactions.Evidence)).Count(ctx)
	if err != nil {
		return err
	}
	if count < leastInteractions {
		return fail(Interactions, "interactions_insufficient", "the agent has fewer than %d complete interactions", leastInteractions)
	}
	if err := v.checkEndorsements(ctx, a); err != nil {
		return err
	}
	facts, err := v.Lifecycle.Facts(ctx, a.ID)
	if err != nil {
		return err
	}
	if facts.Penalised {
		return fail(Violations, "violations_exceeded", "the agent has over %d points of penalties in the last 90 days", lifecycle.MostPenalties)
	}
	if facts.Flagged {
		verdict.Warnings = append(verdict.Warnings, "sybil_cluster")
	}
	if agent.IsRestricted(a) {
		verdict.Warnings = append(verdict.Warnings, strings.ToLower(string(a.State)))
	}
	return nil
}

func (v *Verifier) checkEndorsements(ctx context.Context, a *ent.Agent) error {
	rows, err := v.DB.Ent(ctx).Credential.Query().
		Where(credential.SubjectID(a.ID), credential.Type(protocol.TypeEndorsement), credentials.InForce(v.DB.Now())).
		Order(ent.Desc(credential.FieldCreatedAt)).Limit(endorsementsChecked).WithKey().All(ctx)
	for _, row := range rows {
		signed, parseErr := protocol.ParseCredential(row.Document)
		key, keyErr := protocol.ParsePublicKey(row.Edges.Key.PublicKey)
		if parseErr != nil || keyErr != nil || signed.Subject != a.Did || !signed.SignedBy(key) {
			return fail(Endorsements, "signature_invalid", "a stored endorsement by %s does not bear its signature", row.IssuerDid)
		}
	}
	return err
}
