package credentials

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/accesspolicy"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/protocol"
)

// EnforcePolicies acts on every envelope whose holder's score has crossed its
// minimum, in either direction. A breached policy that says "suspend" takes
// effect when the lifecycle next looks at the holder.
//
// A breach begins only on an occasion that the policy names. An agent that has
// never been active starts at 0 through no fault of its own, so for it the score
// must also have changed since the envelope came.
func (v *Vault) EnforcePolicies(ctx context.Context) error {
	var crossed []uuid.UUID
	var id uuid.UUID
	err := v.DB.Each(ctx, `
		SELECT p.id FROM access_policies p
		JOIN credentials c ON c.id = p.envelope_id AND c.revoked_at IS NULL AND c.expires_at > $1
		JOIN principals ON principals.agent_id = c.subject_id AND principals.principal_id = c.issuer_id
		JOIN agents a ON a.id = c.subject_id
		LEFT JOIN standings s ON s.id = a.id
		WHERE CASE WHEN p.breached THEN coalesce(s.score, 0) >= p.minimum ELSE coalesce(s.score, 0) < p.minimum AND (
			p.on_score AND (a.activated OR EXISTS (SELECT FROM score_changes WHERE agent_id = a.id AND created_at >= p.since))
			OR p.on_violation AND EXISTS (SELECT FROM violations WHERE agent_id = a.id AND created_at >= p.since)
		) END`, []any{v.DB.Now()}, []any{&id}, func() { crossed = append(crossed, id) })
	for _, id := range crossed {
		err = errors.Join(err, v.DB.Tx(ctx, func(ctx context.Context) error { return v.cross(ctx, id) }))
	}
	return err
}

func (v *Vault) cross(ctx context.Context, policyID uuid.UUID) error {
	p, err := v.DB.Ent(ctx).AccessPolicy.Query().Where(accesspolicy.ID(policyID)).WithEnvelope().Only(ctx)
	if err != nil {
		return err
	}
	if err := v.DB.Ent(ctx).AccessPolicy.UpdateOne(p).SetBreached(!p.Breached).SetSince(v.DB.Now()).Exec(ctx); err != nil {
		return err
	}
	if p.Breached {
		v.notify(ctx, NoticePolicyMet, p.Edges.Envelope)
		return nil
	}
	v.notify(ctx, NoticePolicyBreached, p.Edges.Envelope)
	if p.Action == protocol.ActionRevoke {
		_, err = v.RevokeAll(ctx, PolicyBreached, credential.ID(p.EnvelopeID))
	}
	return err
}
