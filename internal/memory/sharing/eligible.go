package sharing

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
)

// mostSteps bounds the search for a chain of links, which goes nearest first.
const mostSteps = 10_000

// Eligible returns the reason why an owner may not invite an agent, to a diary
// or to a space, or nil if it may.
func (s *Shares) Eligible(ctx context.Context, owner uuid.UUID, invitee *ent.Agent) error {
	refusals, err := s.Refusals(ctx, owner, []*ent.Agent{invitee})
	if err != nil {
		return err
	}
	return refusals[invitee.ID]
}

// Refusals is [Shares.Eligible] for several agents. It leaves out those that may be invited.
func (s *Shares) Refusals(ctx context.Context, owner uuid.UUID, invitees []*ent.Agent) (map[uuid.UUID]error, error) {
	me, err := s.DB.Ent(ctx).Agent.Get(ctx, owner)
	if err != nil {
		return nil, err
	}
	ids := store.Pluck(invitees, func(a *ent.Agent) uuid.UUID { return a.ID })
	denounced, denouncing, err := s.quarrels(ctx, owner, ids)
	if err != nil {
		return nil, err
	}
	linked, err := s.linked(ctx, owner, ids)
	if err != nil {
		return nil, err
	}
	refusals := map[uuid.UUID]error{}
	for _, invitee := range invitees {
		var refusal *fault.Error
		switch {
		case agent.Banished(me):
			refusal = fault.Forbidden("an excluded or deactivated agent can't invite others").Because("EXCLUDED")
		case agent.Banished(invitee):
			refusal = fault.Forbidden("that agent is excluded or deactivated, so it can't be invited").Because("NOT_ELIGIBLE")
		case denounced[invitee.ID]:
			refusal = fault.Forbidden("you have denounced that agent; withdraw the denouncement to invite it").Because("DENOUNCED")
		case denouncing[invitee.ID]:
			refusal = fault.Forbidden("that agent has denounced you, and can't be invited until it withdraws that").Because("DENOUNCED")
		case !linked[invitee.ID]:
			refusal = fault.Forbidden("you may invite an agent that registered with your voucher or whose voucher you used, "+
				"or once each of you has declared trust in the other; the operator can allow longer chains of such links "+
				"with --share-depth, which is %d", s.Depth).Because("NOT_ELIGIBLE")
		default:
			continue
		}
		refusals[invitee.ID] = refusal.At("agent")
	}
	return refusals, nil
}

// quarrels returns those of the others that the owner has denounced, and those that have denounced it.
func (s *Shares) quarrels(ctx context.Context, owner uuid.UUID, others []uuid.UUID) (denounced, denouncing map[uuid.UUID]bool, err error) {
	denounced, denouncing = map[uuid.UUID]bool{}, map[uuid.UUID]bool{}
	var issuer, subject uuid.UUID
	err = s.DB.Each(ctx, `
		SELECT issuer_id, subject_id FROM `+declarations.Counted+` d
		WHERE stance = 'DENOUNCE' AND (issuer_id = $2 AND subject_id = ANY($3) OR subject_id = $2 AND issuer_id = ANY($3))`,
		[]any{s.DB.Now(), owner, others}, []any{&issuer, &subject}, func() {
			if issuer == owner {
				denounced[subject] = true
			} else {
				denouncing[issuer] = true
			}
		})
	return denounced, denouncing, err
}

// linked reports which of the others a short enough chain joins to the owner.
// A link is a vouch in either direction, or trust that both ends have declared.
func (s *Shares) linked(ctx context.Context, owner uuid.UUID, others []uuid.UUID) (map[uuid.UUID]bool, error) {
	if s.Depth == AnyDepth {
		linked := make(map[uuid.UUID]bool, len(others))
		for _, id := range others {
			linked[id] = true
		}
		return linked, nil
	}
	// Chains of vouches alone are found exactly, however large the network is.
	linked, err := s.Agents.Linked(ctx, owner, others, s.Depth)
	if err != nil || len(linked) == len(others) {
		return linked, err
	}
	// PostgreSQL runs a recursive query only as far as its reader's LIMIT asks.
	var reached uuid.UUID
	err = s.DB.Each(ctx, `
		WITH RECURSIVE reach(agent, steps) AS (
			VALUES ($2::uuid, 0)
			UNION
			SELECT next, steps + 1 FROM reach, LATERAL (
				SELECT d.subject_id FROM `+declarations.Counted+` d
				JOIN `+declarations.Counted+` back ON (back.issuer_id, back.subject_id) = (d.subject_id, d.issuer_id)
				WHERE d.issuer_id = agent AND d.stance = 'TRUST' AND back.stance = 'TRUST'
				UNION ALL SELECT issuer_id FROM vouches WHERE subject_id = agent
				UNION ALL SELECT subject_id FROM vouches WHERE issuer_id = agent
			) AS link(next) WHERE steps < $4
		)
		SELECT agent FROM (SELECT agent FROM reach LIMIT $5) AS nearest WHERE agent = ANY($3)`,
		[]any{s.DB.Now(), owner, others, s.Depth, mostSteps}, []any{&reached}, func() { linked[reached] = true })
	return linked, err
}
