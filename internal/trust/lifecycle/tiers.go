package lifecycle

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
)

// RenewTiers gives a new tier credential to every agent whose own is near its
// end, and Tier 1 to an active one that has earned it back. An active agent that
// no longer earns Tier 1 gets Tier 0, and stays active.
func (k *Keeper) RenewTiers(ctx context.Context) error {
	var due []uuid.UUID
	err := k.eachDue(ctx, func(id uuid.UUID) { due = append(due, id) }, nil)
	return errors.Join(err, k.changeEach(ctx, due, k.renewTier))
}

func (k *Keeper) renewTier(ctx context.Context, a *ent.Agent, f Facts) (*step, error) {
	stillDue := false
	if err := k.eachDue(ctx, func(uuid.UUID) { stillDue = true }, &a.ID); err != nil || !stillDue {
		return nil, err
	}
	tier := 0
	if f.State == agent.StateActive && f.earnsTier1() {
		tier = 1
	}
	return nil, k.Vault.IssueTier(ctx, a, tier, f.Score)
}

func (k *Keeper) eachDue(ctx context.Context, visit func(uuid.UUID), only *uuid.UUID) error {
	var id uuid.UUID
	return k.DB.Each(ctx, `
		SELECT a.id FROM agents a LEFT JOIN standings s ON s.id = a.id LEFT JOIN seeds ON seeds.agent_id = a.id
		WHERE a.state <> 'DEACTIVATED' AND ($1::uuid IS NULL OR a.id = $1) AND NOT EXISTS (
			SELECT FROM credentials c WHERE c.subject_id = a.id AND c.revoked_at IS NULL AND c.expires_at > $2 AND (
				c.type = $4 OR c.type = $3 AND NOT (
					a.state = 'ACTIVE' AND (seeds.id IS NOT NULL OR coalesce(s.endorser_count >= $5 AND s.score >= $6, false))
				)
			)
		)`,
		[]any{only, k.DB.Now().Add(credentials.TierRenewal), credentials.TierTypes[0], credentials.TierTypes[1], leastEndorsers, leastScore},
		[]any{&id}, func() { visit(id) })
}
