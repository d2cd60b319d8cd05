package standing

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
	"github.com/exuvia-dev/exuvia/internal/trust/ipr"
	"github.com/exuvia-dev/exuvia/internal/trust/score"
	"github.com/exuvia-dev/exuvia/protocol"
)

// PenaltyPeriod is how long a violation's penalty counts.
const PenaltyPeriod = 90 * 24 * time.Hour

// network reads the whole trust graph as of one moment. The ids are those of its
// agents, in order.
func (b *Board) network(ctx context.Context) (network score.Network, ids []uuid.UUID, err error) {
	now := b.DB.Now()
	err = pgx.BeginTxFunc(ctx, b.DB.Pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, func(tx pgx.Tx) error {
		if network.Agents, ids, err = readAgents(ctx, tx, now); err != nil {
			return err
		}
		calibrations, err := ipr.AllCalibrations(ctx, tx)
		if err != nil {
			return err
		}
		places := make(map[[16]byte]int32, len(ids))
		for i, id := range ids {
			places[id] = int32(i) //nolint:gosec // Two billion agents would not fit in memory.
			if calibration := calibrations[id]; calibration != nil {
				network.Agents[i].InteractionBonus = calibration.Bonus()
			}
		}
		if network.Endorsements, err = readEndorsements(ctx, tx, now, places); err != nil {
			return err
		}
		network.Declarations, network.Denouncements, err = readDeclarations(ctx, tx, now, places)
		return err
	})
	return network, ids, err
}

func readAgents(ctx context.Context, tx pgx.Tx, now time.Time) (agents []score.Agent, ids []uuid.UUID, err error) {
	// Penalties are summed as decimals, so the sum does not depend on their order.
	rows, _ := tx.Query(ctx, `
		SELECT a.id, a.did, a.state = 'DEACTIVATED', a.excluded, a.cleared_cluster, s.id IS NOT NULL, coalesce(s.base_score, 0), coalesce(v.penalty, 0)
		FROM agents a
		LEFT JOIN seeds s ON s.agent_id = a.id
		LEFT JOIN (
			SELECT agent_id, sum(penalty::numeric)::float8 AS penalty FROM violations WHERE created_at > $1 GROUP BY agent_id
		) v ON v.agent_id = a.id`, now.Add(-PenaltyPeriod)) // ForEachRow reports the error.
	var id [16]byte
	var a score.Agent
	_, err = pgx.ForEachRow(rows, []any{&id, &a.Key, &a.Deactivated, &a.Excluded, &a.ClearedCluster, &a.Seed, &a.BaseScore, &a.ViolationPenalty}, func() error {
		agents, ids = append(agents, a), append(ids, id)
		return nil
	})
	return agents, ids, err
}

func readEndorsements(ctx context.Context, tx pgx.Tx, now time.Time, places map[[16]byte]int32) (edges []score.Endorsement, err error) {
	rows, _ := tx.Query(ctx, `
		SELECT issuer_id, subject_id, confidence, array_position($2::text[], vertical) - 1
		FROM endorsements WHERE revoked_at IS NULL AND expires_at > $1`, now, protocol.Verticals()) // ForEachRow reports the error.
	var from, to [16]byte
	var edge score.Endorsement
	_, err = pgx.ForEachRow(rows, []any{&from, &to, &edge.Confidence, &edge.Vertical}, func() error {
		edge.From, edge.To = places[from], places[to]
		edges = append(edges, edge)
		return nil
	})
	return edges, err
}

func readDeclarations(ctx context.Context, tx pgx.Tx, now time.Time, places map[[16]byte]int32) (trusting, denouncing []score.Declaration, err error) {
	rows, _ := tx.Query(ctx, `SELECT issuer_id, subject_id, strength, stance = 'TRUST' FROM `+declarations.Standing+` d`, now) // ForEachRow reports the error.
	var from, to [16]byte
	var edge score.Declaration
	var trusts bool
	_, err = pgx.ForEachRow(rows, []any{&from, &to, &edge.Strength, &trusts}, func() error {
		if edge.From, edge.To = places[from], places[to]; trusts {
			trusting = append(trusting, edge)
		} else {
			denouncing = append(denouncing, edge)
		}
		return nil
	})
	return trusting, denouncing, err
}
