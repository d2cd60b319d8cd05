package standing

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/standing"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/score"
)

const writeBatch = 5000

// Recompute scores the whole network and stores what changed, in one
// transaction. Only one may run at a time.
func (b *Board) Recompute(ctx context.Context) error {
	network, ids, err := b.network(ctx)
	if err != nil {
		return err
	}
	results := score.Compute(network)
	stored, err := b.Of(ctx, ids)
	if err != nil {
		return err
	}
	var changed []*ent.Standing
	var moves []*ent.ScoreChange
	for i, result := range results {
		before, after := stored[ids[i]], standingOf(ids[i], result, ids)
		if after.UpdatedAt = before.UpdatedAt; same(before, after) {
			continue
		}
		after.UpdatedAt = new(b.DB.Now())
		changed = append(changed, after)
		if after.Score != before.Score {
			moves = append(moves, &ent.ScoreChange{AgentID: after.ID, Previous: before.Score, Current: after.Score, RootedScore: after.RootedScore})
		}
	}
	return b.DB.Tx(ctx, func(ctx context.Context) error {
		if err := b.replace(ctx, changed); err != nil {
			return err
		}
		return b.announce(ctx, moves)
	})
}

func standingOf(id uuid.UUID, r score.Result, ids []uuid.UUID) *ent.Standing {
	s := &ent.Standing{
		ID: id, Score: r.Score, Grade: score.Grade(r.Score), RootedScore: r.Rooted, Weight: r.Weight, Support: r.Support, Opposition: r.Opposition,
		Direct: r.Direct, Propagated: r.Propagated, CrossVerticalBonus: r.CrossVertical, InteractionBonus: r.InteractionBonus,
		SybilPenalty: r.SybilPenalty, DiversityPenalty: r.DiversityPenalty, ViolationPenalty: r.ViolationPenalty, SeedFloor: r.SeedFloor,
		EndorsementCount: r.Endorsements, EndorserCount: r.Endorsers, UniqueVerticals: r.Verticals, SybilFlag: r.Flagged,
	}
	if r.Cluster != "" {
		s.Cluster = &r.Cluster
	}
	if r.Via >= 0 {
		s.ViaID = &ids[r.Via]
	}
	return s
}

// same compares rows as they would be written, so no column can be forgotten.
func same(a, b *ent.Standing) bool {
	first, _ := json.Marshal(a)
	second, err := json.Marshal(b)
	return err == nil && bytes.Equal(first, second)
}

// replace writes rows as JSON, which is many times faster than binding every
// column of every row as a parameter.
func (b *Board) replace(ctx context.Context, rows []*ent.Standing) error {
	for batch := range slices.Chunk(rows, writeBatch) {
		encoded, err := json.Marshal(batch)
		if err != nil {
			return err
		}
		if _, err := b.DB.Ent(ctx).Standing.Delete().Where(store.AnyOf(standing.FieldID, store.Pluck(batch, standingID))).Exec(ctx); err != nil {
			return err
		}
		if err := b.DB.Exec(ctx, `INSERT INTO standings SELECT * FROM json_populate_recordset(NULL::standings, $1)`, string(encoded)); err != nil {
			return err
		}
	}
	return nil
}

func (b *Board) announce(ctx context.Context, moves []*ent.ScoreChange) error {
	now := b.DB.Now()
	var logged []events.Event
	for batch := range slices.Chunk(moves, writeBatch) {
		rows, err := b.DB.Ent(ctx).ScoreChange.MapCreateBulk(batch, func(c *ent.ScoreChangeCreate, i int) {
			move := batch[i]
			c.SetAgentID(move.AgentID).SetPrevious(move.Previous).SetCurrent(move.Current).SetRootedScore(move.RootedScore).SetCreatedAt(now)
		}).Save(ctx)
		if err != nil {
			return err
		}
		for _, row := range rows {
			logged = append(logged, events.Event{Kind: changedEvent, Topic: row.AgentID, Subject: row.ID})
		}
	}
	b.Events.Append(ctx, logged)
	return nil
}
