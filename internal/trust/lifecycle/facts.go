package lifecycle

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/trust/standing"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Facts returns what the rules know of an agent.
func (k *Keeper) Facts(ctx context.Context, agent uuid.UUID) (facts Facts, err error) {
	err = k.eachFacts(ctx, func(_ uuid.UUID, f Facts) { facts = f }, "a.id = $5", agent)
	return facts, err
}

func (k *Keeper) eachFacts(ctx context.Context, visit func(uuid.UUID, Facts), where string, args ...any) error {
	now := k.DB.Now()
	var id uuid.UUID
	var f Facts
	return k.DB.Each(ctx, `
		SELECT a.id, a.state, coalesce(a.state_since, a.created_at), a.activated, a.held,
			EXISTS (SELECT FROM seeds WHERE agent_id = a.id),
			coalesce(s.score, 0), coalesce(s.endorser_count, 0),
			coalesce(s.sybil_flag AND s.cluster <> a.cleared_cluster, false),
			coalesce((
				SELECT sum(penalty::numeric) > $3 AND max(created_at) > coalesce(a.cleared_at, '-infinity')
				FROM violations WHERE agent_id = a.id AND created_at > $2
			), false),
			a.activated AND a.id IN (
				SELECT c.subject_id FROM access_policies p
				JOIN credentials c ON c.id = p.envelope_id AND c.revoked_at IS NULL AND c.expires_at > $1
				JOIN principals ON principals.agent_id = c.subject_id AND principals.principal_id = c.issuer_id
				WHERE p.breached AND p.action = $4
			)
		FROM agents a LEFT JOIN standings s ON s.id = a.id WHERE `+where,
		append([]any{now, now.Add(-standing.PenaltyPeriod), MostPenalties, protocol.ActionSuspend}, args...),
		[]any{&id, &f.State, &f.Since, &f.Activated, &f.Held, &f.Seed, &f.Score, &f.Endorsers, &f.Flagged, &f.Penalised, &f.Breached},
		func() { visit(id, f) })
}
